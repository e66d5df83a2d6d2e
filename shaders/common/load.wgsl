// Reads a block's texels. Past the edge of the image, the last row and column repeat.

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
