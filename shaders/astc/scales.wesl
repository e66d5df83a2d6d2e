// The fixed-point scales of the search. Its values are whole numbers, held as integers or as exact floats.

// Colours have 4 fraction bits: COLOR_ONE, 16, is one step of a byte, and COLOR_MAX, 4080, is the
// byte 255.
const COLOR_BITS: u32 = constants::COLOR_BITS;
const COLOR_ONE = 1i << COLOR_BITS;
const COLOR_MAX = 255 * COLOR_ONE;

// An unquantised weight, as the specification has it, runs from 0 to WEIGHT_MAX, 64.
const WEIGHT_BITS: u32 = constants::WEIGHT_BITS;
const WEIGHT_MAX = 1i << WEIGHT_BITS;

// A fine weight has 4 more bits. It runs from 0 to FINE_MAX, 1024, in which one step of a weight is
// FINE_PER_WEIGHT.
const FINE_BITS: u32 = constants::FINE_BITS;
const FINE_MAX = 1i << FINE_BITS;
const FINE_PER_WEIGHT = FINE_MAX / WEIGHT_MAX;

// What the decimated weights contribute to a texel's weight adds up to WHOLE_CONTRIBUTION, 16.
const CONTRIBUTION_BITS: u32 = constants::CONTRIBUTION_BITS;
const WHOLE_CONTRIBUTION = 1i << CONTRIBUTION_BITS;

// How far one endpoint moves to make up for the other's rounding is in 256ths of that rounding.
const COMPENSATION_BITS: u32 = constants::COMPENSATION_BITS;
const FULL_COMPENSATION = 1i << COMPENSATION_BITS;

// Where channels count differently, their weights are in 32nds of the heaviest.
const CHANNEL_WEIGHT_BITS: u32 = constants::CHANNEL_WEIGHT_BITS;

// An estimated error is a sum of squared differences of bytes, with the 4 fraction bits of a colour
// and with the heaviest channel counting once. ERROR_CAP, 2^28, is above every one that matters, and
// seven of them can be added.
const ERROR_CAP: i32 = constants::ERROR_CAP;

// A noise gain, by which the variance of rounding an endpoint value is multiplied, is in 16ths.
const NOISE_GAIN_BITS: u32 = constants::NOISE_GAIN_BITS;

// The logarithm of an error has 10 fraction bits, so OCTAVE, 1024, more is twice as much.
const LOG_ERROR_BITS: u32 = constants::LOG_ERROR_BITS;
const OCTAVE = 1i << LOG_ERROR_BITS;
