// Integer operations in the form that one driver compiles best.

// The place of the lowest set bit of a positive value. That bit alone is exact as a float, and llvmpipe
// finds the float's exponent more quickly than it does `firstTrailingBit`.
fn lowest_set_bit(value: i32) -> u32 {
    return (bitcast<u32>(f32(value & -value)) >> 23u) - 127u;
}

// `value` if `counter` is 1, and 0 if it is 0. After an `if` on the counter of an outer loop, FXC takes
// that counter to differ among threads, and refuses the barriers in its loop.
fn zero_unless(value: i32, counter: i32) -> i32 {
    return value & -counter;
}

// The top `count` bits of each of two bytes. FXC merges a shift to the right with the mask that made the
// bytes, and wrongly keeps that mask's width.
fn top_bits(bytes: vec2<u32>, count: i32) -> vec2<u32> {
    return (bytes << vec2(u32(count))) >> vec2(8u);
}
