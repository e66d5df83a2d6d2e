// The scales of the colour search, which keep its floats exact. A code is a step of a 5:6:5 endpoint.

// The bytes in a code are in 2^16ths, so that a product under 256 has 24 bits.
const BYTE_UNIT = f32(constants::BYTE_UNIT);

// The codes in a byte are in 2048ths, and have 8 significant bits.
const CODE_UNIT = f32(constants::CODE_UNIT);

// A slope is in 512ths of a code, and a mean position in 64ths of a step. A mean colour is in 16ths of a
// byte. An endpoint then has 15 fraction bits, and is under 2^9.
const RISE_UNIT = f32(constants::RISE_UNIT);
const STEP_UNIT = f32(constants::STEP_UNIT);
const MEAN_UNIT = f32(constants::MEAN_UNIT);

// A score is a sum of squared differences of bytes that has dropped its 4 lowest bits, so that it
// fits in an integer with channel weights.
const SCORE_DROPPED_BITS: u32 = constants::SCORE_DROPPED_BITS;

// The range fit's cuts are in 64ths of the range.
const CUT_UNIT = f32(constants::CUT_UNIT);
