// The source as rows of half floats in a storage buffer: red and green, then blue and alpha.
// Slices lie one below the other.

@group(0) @binding(1) var<storage, read> source: array<u32>;

fn source_halves(at: vec3<u32>, word: u32) -> u32 {
    let row = at.z * job.source_height + at.y;
    return source[job.source_offset + row * job.source_pitch + at.x * 2u + word];
}
