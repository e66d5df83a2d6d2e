// The source as rows of half floats in a storage buffer: red and green, then blue.

@group(0) @binding(1) var<storage, read> source: array<u32>;

fn source_halves(at: vec2<u32>, word: u32) -> u32 {
    return source[job.source_offset + at.y * job.source_pitch + at.x * 2u + word];
}
