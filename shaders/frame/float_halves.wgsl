// A linear texture, as half floats: red and green, then blue and alpha.
//
// An 8-bit or 10-bit value lies far from any halfway point between half floats, so the small errors
// of a device do not change the result.

fn source_halves(at: vec3<u32>, word: u32) -> u32 {
    let texel = bitcast<vec4<u32>>(source_floats(at));
    let pair = select(texel.rg, vec2(texel.b, select(0u, texel.a, HALVES_HAVE_ALPHA)), word == 1u);
    return float_to_half(pair.x, HALVES_HAVE_SIGN) | (float_to_half(pair.y, HALVES_HAVE_SIGN) << 16u);
}
