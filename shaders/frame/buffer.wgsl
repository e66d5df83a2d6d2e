// The source as rows of RGBA8 in a storage buffer. Slices lie one below the other.

@group(0) @binding(1) var<storage, read> source: array<u32>;

fn source_texel(at: vec3<u32>) -> u32 {
    return source[job.source_offset + (at.z * job.source_height + at.y) * job.source_pitch + at.x];
}
