// The fixed-point scales that only BC6H has. The rest are in `common::scales`.

// How far one endpoint moves to make up for the other's rounding is in 16ths of that rounding.
const COMPENSATION_ONE = f32(1u << COMPENSATION_BITS);
const COMPENSATION_BITS: u32 = constants::COMPENSATION_BITS;

// Clamping a delta usually costs its square times 2 to this power.
const USUAL_PENALTY: u32 = constants::USUAL_PENALTY;

// A key holds an error above the 5 bits of a partition's number.
const PARTITION_BITS: u32 = constants::PARTITION_BITS;
const PARTITION_MASK = (1i << PARTITION_BITS) - 1;
