// What the host sets for a format and a preset. The values are in src/codec/bc4.

// Whether the codes are signed.
const SIGNED: bool = constants::SIGNED;

// Whether the decoder gives whole bytes, as that of BC3 does, and what it adds before rounding down.
const IN_BYTES: bool = constants::IN_BYTES;
const BYTE_ROUNDING = f32(constants::BYTE_ROUNDING);

// The values in one step of a source byte on the signed scale, in 1024ths.
const SIGNED_SCALE = f32(constants::SIGNED_SCALE);

// The codes that the first ramp spans for each value of the extent, and a little under a 70th.
const COVERED = f32(constants::COVERED);
const HALF_CODES_PER_VALUE = f32(constants::HALF_CODES_PER_VALUE);

// The offset of a texel that takes no part in a regression.
const NO_MEMBER = f32(constants::NO_MEMBER);

// Whether the preset runs any regression.
const REGRESSES: bool = constants::REGRESSES;

// How far inside the ends of the ramp a regression first puts the outermost values, in 16ths of a step,
// and how many of these insets each end tries with seven steps and with five.
const START_INSETS: array<i32, 12> = constants::START_INSETS;
const SEVEN_STEP_INSETS: i32 = constants::SEVEN_STEP_INSETS;
const FIVE_STEP_INSETS: i32 = constants::FIVE_STEP_INSETS;

// The margins that five steps leave to the ends of the scale, in 64ths of the extent, and how many
// are tried.
const MARGIN_SHARES: array<i32, 6> = constants::MARGIN_SHARES;
const MARGINS: i32 = constants::MARGINS;

// How often the endpoints move to their best neighbours.
const REFINEMENTS: i32 = constants::REFINEMENTS;

// The channels that a pass stores: the first, and how many.
const FIRST_CHANNEL: u32 = constants::FIRST_CHANNEL;
const RAMPS: i32 = constants::RAMPS;
