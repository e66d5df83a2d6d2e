// Clusters a block's colours by k-means, for `shortlist` to match partition patterns against.
//
// From an arbitrary texel it goes to the farthest, and the texel farthest from that one is the first
// centre. Each later centre is the texel farthest from the centres before it. Two iterations of
// assigning and averaging follow.
//
// In: the texels. Out: the cluster of each sample.

import package::astc::arithmetic::weigh_floats;
import package::astc::memory::work;
import package::astc::parameters::MAX_PARTITIONS;
import package::astc::tables::{SAMPLE_COUNT, sampled_texel};
import package::astc::vectors::only_at;
import package::common::color::{Color, Vector};
import package::common::exact::floor_quotients;
import package::common::math::{WORST, bytes_of, word_of};
import package::dispatch::block::slot;

// For each of the four clusters, a bit for each sample that is in it, in two words.
alias Clusters = array<vec4<i32>, 2>;

fn load_sample(sample: i32) -> i32 {
    return bitcast<i32>(work[slot].texels[sampled_texel(sample)]);
}

// The nearest of the first `count` centres: the squared distance to it, above its number in two bits.
fn nearest_center(texel: i32, centers: vec4<i32>, count: i32) -> i32 {
    var key = WORST;
    @unroll for (var n = 0; n < MAX_PARTITIONS; n++) {
        let difference = Vector(bytes_of(bitcast<u32>(texel))) - Vector(bytes_of(bitcast<u32>(centers[n])));
        key = min(key, select(WORST, (i32(dot(weigh_floats(difference), difference)) << 2u) | n, n < count));
    }
    return key;
}

fn find_clusters(count: i32) -> Clusters {
    // It is little work, so every lane does all of it. Each centre is packed like a texel.
    var centers = vec4(load_sample(0));
    // Iteration 0 replaces the arbitrary texel, and iteration 1 replaces that one with the first centre.
    for (var iteration = 0; iteration <= count; iteration++) {
        var farthest = -1;
        var found = 0;
        for (var sample = 0; sample < SAMPLE_COUNT; sample++) {
            let texel = load_sample(sample);
            let far = nearest_center(texel, centers, max(iteration, 2) - 1) >> 2u;
            found = select(found, texel, far > farthest);
            farthest = max(farthest, far);
        }
        centers = select(centers, vec4(found), vec4(0, 1, 2, 3) == vec4(max(iteration, 1) - 1));
    }
    var clusters = Clusters();
    for (var iteration = 0; iteration < 2; iteration++) {
        // Two channels share a word: no sum reaches 16 bits.
        var sums = array<vec4<i32>, 2>();
        clusters = Clusters();
        for (var sample = 0; sample < SAMPLE_COUNT; sample++) {
            let texel = load_sample(sample);
            let inside = only_at(nearest_center(texel, centers, count) & 3, -1);
            let bit = 1i << u32(sample & 31);
            clusters[0] |= inside & vec4(select(0, bit, sample < 32));
            clusters[1] |= inside & vec4(select(0, bit, SAMPLE_COUNT > 32 && sample >= 32));
            sums[0] += inside & vec4(texel & 0xff00ff);
            sums[1] += inside & vec4((texel >> 8u) & 0xff00ff);
        }
        let sizes = max(countOneBits(clusters[0]) + countOneBits(clusters[1]), vec4(1));
        @unroll for (var n = 0; n < MAX_PARTITIONS; n++) {
            let sum = (vec2(sums[0][n], sums[1][n]).xyxy >> vec4(0u, 0u, 16u, 16u)) & Color(0xffff);
            let center = Color(floor_quotients(Vector(sum), f32(sizes[n])));
            centers[n] = bitcast<i32>(word_of(center));
        }
    }
    return clusters;
}
