// Splits a block's colours by k-means, to see which patterns are worth a closer look.
//
// The first centre is the texel farthest from any one, and each later centre the texel farthest
// from those before it. Two rounds follow. It is little work, so every lane does all of it.

// A bit for each sample, in two words, for each of the four clusters.
alias Clusters = array<vec4<i32>, 2>;

fn sample_at(number: i32) -> i32 {
    return recall(AT_TEXELS + select(table(SAMPLES + number), number, SAMPLE_COUNT == TEXELS));
}

// The squared distance to the nearest of the first `count` centres, above that centre's number.
fn nearest(texel: i32, centers: vec4<i32>, count: i32) -> i32 {
    var key = WORST;
    for (var number = 0; number < MOST_PARTS; number++) { // unroll
        let difference = bytes_of(bitcast<u32>(texel)) - bytes_of(bitcast<u32>(centers[number]));
        key = min(key, select(WORST, (dot(weigh(difference), difference) << 2u) | number, number < count));
    }
    return key;
}

fn find_clusters(parts: i32) -> Clusters {
    let numbers = vec4(0, 1, 2, 3);
    var centers = vec4(sample_at(0));
    // The first turn only finds a rim of the colours to start from.
    for (var turn = 0; turn <= parts; turn++) {
        var farthest = -1;
        var found = 0;
        for (var number = 0; number < SAMPLE_COUNT; number++) {
            let texel = sample_at(number);
            let far = nearest(texel, centers, max(turn, 2) - 1) >> 2u;
            found = select(found, texel, far > farthest);
            farthest = max(farthest, far);
        }
        centers = select(centers, vec4(found), numbers == vec4(max(turn, 1) - 1));
    }
    var clusters = Clusters();
    for (var turn = 0; turn < 2; turn++) {
        // Two channels share a word: no sum reaches 16 bits.
        var sums = array<vec4<i32>, 2>();
        clusters = Clusters();
        for (var number = 0; number < SAMPLE_COUNT; number++) {
            let texel = sample_at(number);
            let inside = by_plane(0, -1, nearest(texel, centers, parts) & 3);
            let bit = 1i << u32(number & 31);
            clusters[0] |= inside & vec4(select(0, bit, number < 32));
            clusters[1] |= inside & vec4(select(0, bit, SAMPLE_COUNT > 32 && number >= 32));
            sums[0] += inside & vec4(texel & 0xff00ff);
            sums[1] += inside & vec4((texel >> 8u) & 0xff00ff);
        }
        let counts = max(countOneBits(clusters[0]) + countOneBits(clusters[1]), vec4(1));
        for (var part = 0; part < MOST_PARTS; part++) { // unroll
            var center = Color();
            for (var c = 0; c < 4; c++) { // unroll
                center[c] = quotient((sums[c % 2][part] >> u32(c / 2 * 16)) & 0xffff, counts[part]);
            }
            centers[part] = bitcast<i32>(word_of(center));
        }
    }
    return clusters;
}
