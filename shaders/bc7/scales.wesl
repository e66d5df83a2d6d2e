// The fixed-point scales that only BC7 has. The rest are in `common::scales`.

// An ideal endpoint has 4 fraction bits, so IDEAL_ONE, 16, is one step of a byte.
const IDEAL_BITS: u32 = constants::IDEAL_BITS;
const IDEAL_ONE = f32(1u << IDEAL_BITS);

// Where channels count differently, their weights are in 32nds of the heaviest, and the roots of
// those weights are in 256ths.
const CHANNEL_WEIGHT_BITS: u32 = constants::CHANNEL_WEIGHT_BITS;
const ROOT_BITS: u32 = constants::ROOT_BITS;

// How much of a texel's error counts is in 256ths.
const IMPORTANCE_BITS: u32 = constants::IMPORTANCE_BITS;
const FULL_IMPORTANCE = f32(1u << IMPORTANCE_BITS);

// The share of an estimate that is trusted, and the temperature of annealing, are in 16ths.
const TRUST_BITS: u32 = constants::TRUST_BITS;
const TEMPERATURE_BITS: u32 = constants::TEMPERATURE_BITS;

// A candidate is its mode above 6 bits of choice. A key is an estimated error above those 9 bits.
const MODE_SHIFT: u32 = constants::MODE_SHIFT;
const CHOICE_MASK = (1i << MODE_SHIFT) - 1;
const CANDIDATE_BITS = MODE_SHIFT + 3;
const CANDIDATE_MASK = (1i << CANDIDATE_BITS) - 1;

// RESIDUAL_COSTS are in 2^14ths.
const COST_BITS: u32 = constants::COST_BITS;
