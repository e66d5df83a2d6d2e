// Reads a block of bytes. A normal map's X goes to red, green and blue, and its Y to alpha.

fn stored_texel(t: i32) -> u32 {
    let texel = block_texel(u32(t));
    return select(texel, ((texel & 255u) * 0x010101u) | ((texel >> 8u) << 24u), NORMAL_MAP);
}

// The first texel in 16 bits for each channel, as a void-extent block holds it.
fn first_texel() -> vec2<u32> {
    let color = vec4<u32>(bytes_of(stored_texel(0))) * 257u;
    return color.xz | (color.yw << vec2(16u));
}

fn load_texels() {
    let first = stored_texel(0);
    var same = true;
    var opaque = true;
    for (var t = first_item(); t < TEXELS; t += TEAM) {
        let texel = stored_texel(t);
        keep(AT_TEXELS + t, bitcast<i32>(texel));
        same &= texel == first;
        opaque &= texel >= 0xff000000u;
    }
    let facts = least_of_lanes(vec4(i32(same), i32(opaque), 0, 0));
    block = Block(facts.x != 0, facts.y != 0, Color(), 1, false);
}
