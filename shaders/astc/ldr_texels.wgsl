// Reads a block of bytes. A normal map's X goes to red, green and blue, and its Y to alpha.

fn stored_texel(t: i32) -> u32 {
    let texel = block_texel(u32(t));
    return select(texel, ((texel & 255u) * 0x010101u) | ((texel >> 8u) << 24u), NORMAL_MAP);
}

fn load_texels() {
    let first = stored_texel(0);
    let wide = vec4<u32>(bytes_of(first)) * 257u;
    keep_first(wide.xz | (wide.yw << vec2(16u)));
    var same = true;
    var opaque = true;
    for (var t = first_item(); t < TEXELS; t += TEAM) {
        let texel = stored_texel(t);
        keep(AT_TEXELS, t, bitcast<i32>(texel));
        same &= texel == first;
        opaque &= texel >= 0xff000000u;
    }
    let facts = least_of_lanes(vec4(i32(same), i32(opaque), 0, 0));
    block = Block(facts.x != 0, facts.y != 0, false);
}
