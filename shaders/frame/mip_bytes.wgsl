// How the mip shaders read texels of bytes.

// Columns and rows past an edge wrap round. The slices of a volume lie one below the other.
fn load_texel(at: vec3<i32>) -> u32 {
    let size = vec2(i32(job.source_width), i32(job.source_height));
    let inside = at.xy + size * (vec2<i32>(at.xy < vec2(0)) - vec2<i32>(at.xy >= size));
    let texel = source_texel(vec2<u32>(inside + vec2(0, at.z * size.y)));
    return select(texel, swizzle_texel(texel), SWIZZLED);
}
