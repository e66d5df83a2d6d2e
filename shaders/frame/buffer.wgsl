// The source as rows of RGBA8 in a storage buffer.

@group(0) @binding(1) var<storage, read> source: array<u32>;

fn source_texel(at: vec2<u32>) -> u32 {
    return source[job.source_offset + at.y * job.source_pitch + at.x];
}
