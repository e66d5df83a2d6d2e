# Leaves out what the reader does not use, which is most of libktx's build.

set(KTX_FEATURE_TOOLS OFF CACHE BOOL "")
set(KTX_FEATURE_TESTS OFF CACHE BOOL "")
set(CMAKE_C_FLAGS_DEBUG "" CACHE STRING "")
set(CMAKE_CXX_FLAGS_DEBUG "" CACHE STRING "")
