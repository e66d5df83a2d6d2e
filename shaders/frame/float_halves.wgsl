// A linear texture, as half floats: red and green, then blue.
//
// An 8-bit or 10-bit value lies far from any halfway point between half floats, so the small errors
// of a device do not change the result.

@group(0) @binding(1) var source: texture_2d<f32>;

fn source_halves(at: vec2<u32>, word: u32) -> u32 {
    let texel = bitcast<vec4<u32>>(textureLoad(source, at + vec2(job.source_x, job.source_y), 0));
    let pair = select(texel.rg, vec2(texel.b, 0u), word == 1u);
    return float_to_half(pair.x, SIGNED) | (float_to_half(pair.y, SIGNED) << 16u);
}
