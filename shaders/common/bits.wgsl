// Writes the fields of a 128-bit block, lowest first.
//
// Each field enters at the top and moves down as more follow, so no word is ever chosen at run
// time. The block is whole once exactly 128 bits have been pushed.

// Adds the low `count` bits of `value`, from 0 to 31 of them.
fn push_bits(block: vec4<u32>, value: u32, count: i32) -> vec4<u32> {
    let above = vec4(block.yzw, value);
    return (block >> vec4(u32(count))) | ((above << vec4(1u)) << vec4(u32(31 - count)));
}
