// Reads a block's texels. Past the edge of the image, the last row and column repeat.

// Each byte of `job.swizzle` names a channel from 0 to 3, or 4 for 0 and 5 for 255.
fn swizzle_texel(texel: u32) -> u32 {
    let origins = vec4<u32>(bytes_of(job.swizzle));
    let channels = (vec4(texel) >> (origins % 4u * 8u)) & vec4(255u);
    let bytes = select(channels, origins % 2u * 255u, origins > vec4(3u));
    return bytes.r | (bytes.g << 8u) | (bytes.b << 16u) | (bytes.a << 24u);
}

// The 4×4 texels of this thread's block, each with red in its low byte.
fn load_block() -> array<u32, 16> {
    let last = vec2(job.width, job.height) - 1u;
    var texels = array<u32, 16>();
    for (var t = 0u; t < 16u; t++) { // unroll
        let texel = source_texel(min(place * 4u + vec2(t % 4u, t / 4u), last));
        texels[t] = select(texel, swizzle_texel(texel), SWIZZLED);
    }
    return texels;
}
