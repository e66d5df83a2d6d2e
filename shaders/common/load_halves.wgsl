// Reads a block's half floats. Past the edge of the image, the last row and column repeat.

// The two words of each of the 4×4 texels: red and green, then blue.
fn load_halves() -> array<vec2<u32>, 16> {
    let last = vec2(job.width, job.height) - 1u;
    var pairs = array<vec2<u32>, 16>();
    for (var t = 0u; t < 16u; t++) { // unroll
        let at = min(place * 4u + vec2(t % 4u, t / 4u), last);
        pairs[t] = vec2(source_halves(at, 0u), source_halves(at, 1u));
    }
    return pairs;
}
