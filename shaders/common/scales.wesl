// The scales that BC6H and BC7 share.

// An index stands for an interpolation weight, which runs from 0 to 64, as in the specification.
const FULL_WEIGHT = f32(1u << INDEX_WEIGHT_BITS);
const INDEX_WEIGHT_BITS: u32 = constants::INDEX_WEIGHT_BITS;

// An estimated error is a sum of squared differences of bytes, in quarters.
const ESTIMATE_BITS: u32 = constants::ESTIMATE_BITS;

// The share of the scatter along a line that its indices leave as error is in 1024ths.
const INDEX_SHARE_UNIT = 1.0 / f32(1u << INDEX_SHARE_BITS);
const INDEX_SHARE_BITS: u32 = constants::INDEX_SHARE_BITS;
