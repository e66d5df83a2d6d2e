// The scales of the search for a ramp, which keep its floats exact. Values themselves are whole 35ths
// of a code, under 2^14: see `values`.

// The positions in one unit of a value have 10 significant bits for a ramp. For the start of a
// regression they are in 2^20ths.
const QUANTIZER_BITS: u32 = constants::QUANTIZER_BITS;
const POSITION_UNIT = f32(constants::POSITION_UNIT);

// The insets at which a regression starts are in 16ths of a step.
const INSET_UNIT = f32(constants::INSET_UNIT);

// A regression's slope and mean are in 128ths of a code, and its mean position in 64ths of a step. An
// endpoint then has 13 fraction bits, and is under 2^11.
const SLOPE_UNIT = f32(constants::SLOPE_UNIT);
const MEAN_POSITION_UNIT = f32(constants::MEAN_POSITION_UNIT);

// The factors that give the first ramp are in 2^15ths, and a margin in 64ths.
const COVERED_UNIT = f32(constants::COVERED_UNIT);
const MARGIN_UNIT = f32(constants::MARGIN_UNIT);

// The signed values in a byte are in 1024ths.
const SIGNED_SCALE_UNIT = f32(constants::SIGNED_SCALE_UNIT);
