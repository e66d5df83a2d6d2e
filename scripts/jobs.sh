# Runs jobs side by side, so that no core waits. Source it in the repository's root.
#
# A job's output goes to a file in target/logs, and is printed whole once the job has ended.
# shellcheck shell=bash

mkdir -p target/logs
running=()

# start NAME COMMAND...
start() {
    local name=$1
    shift
    ("$@") >"target/logs/$name.log" 2>&1 &
    running+=("$!:$name")
}

# Waits for the named job, or with no name for all that are left. Fails if one of them did.
finish() {
    local job name failure status=0 left=()
    for job in ${running[@]+"${running[@]}"}; do
        name=${job#*:}
        if [[ $name != "${1:-$name}" ]]; then
            left+=("$job")
            continue
        fi
        failure=
        wait "${job%%:*}" || failure="error: $name failed"
        printf '\n== %s\n' "$name"
        cat "target/logs/$name.log"
        [[ -z $failure ]] || { echo "$failure" >&2; status=1; }
    done
    running=(${left[@]+"${left[@]}"})
    return "$status"
}

# A script that fails early still reports its jobs, and leaves none behind.
trap 'finish || exit 1' EXIT
