// Writes the fields of a 128-bit block, lowest first.
//
// Each field enters at the top and moves down as more follow, so no word is ever chosen at run
// time. The block is whole once exactly 128 bits have been pushed.

// Adds the low `count` bits of `value`, from 0 to 31 of them.
fn push_bits(block: vec4<u32>, value: u32, count: i32) -> vec4<u32> {
    let above = vec4(block.yzw, value);
    return (block >> vec4(u32(count))) | ((above << vec4(1u)) << vec4(u32(31 - count)));
}

// Eight indices of `bits` bits, from four bits apart to side by side.
fn close_up(indices: u32, bits: u32) -> u32 {
    let pairs = (indices & 0x0f0f0f0fu) + (((indices >> 4u) & 0x0f0f0f0fu) << bits);
    let fours = (pairs & 0x00ff00ffu) + (((pairs >> 8u) & 0x00ff00ffu) << (2u * bits));
    return (fours & 0xffffu) + ((fours >> 16u) << (4u * bits));
}

// Takes out the top bit, which is 0, of index `number` of those.
fn drop_top_bit(indices: u32, bits: u32, number: u32) -> u32 {
    let above = indices & (0xffffffffu << (((number + 1u) * bits - 1u) & 31u));
    return indices - (above >> 1u);
}

// Adds 16 indices of `bits` bits, held four bits apart. The first texel and those in bytes 1 and 2 of
// `anchors` lose their top bit.
fn push_indices(before: vec4<u32>, plane: vec2<u32>, bits: i32, anchors: u32) -> vec4<u32> {
    let width = u32(bits);
    var halves = vec2(close_up(plane.x, width), close_up(plane.y, width));
    var counts = vec2(8 * bits);
    // The later anchor goes first, so that the earlier one keeps its place.
    let others = (vec2(anchors) >> vec2(8u, 16u)) & vec2(15u);
    let ordered = vec3(max(others.x, others.y), min(others.x, others.y), 0u);
    @unroll for (var n = 0; n < 3; n++) {
        let exists = (bits != 0) & (n == 2 || ordered[n] != 0u);
        let holds = vec2((ordered[n] < 8u), (ordered[n] >= 8u)) & vec2(exists);
        let shorter = drop_top_bit(select(halves.x, halves.y, holds.y), width, ordered[n] & 7u);
        halves = select(halves, vec2(shorter), holds);
        counts -= vec2<i32>(holds);
    }
    // The second half may have 32 bits, which is one more than a push takes.
    let first = push_bits(before, halves.x, counts.x);
    let last = push_bits(first, halves.y, counts.y - i32(bits != 0));
    return push_bits(last, halves.y >> (u32(counts.y - 1) & 31u), i32(bits != 0));
}
