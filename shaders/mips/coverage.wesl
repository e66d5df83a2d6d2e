// Keeps the share of texels that pass an alpha test the same on every level.
//
// A level's histogram gives the *threshold*: the alpha that the right number of texels reach.
// Alpha is then stretched so that the threshold becomes the cutoff, while 0 and 255 stay.
//
// Each task is a dispatch. Whatever reads a count leaves it at 0 for the next image.

import package::common::exact::floor_quotient;
import package::common::math::WORST;
import package::dispatch::mips::{begin_strip, end_strip, job, level, level_at, own_slice, scratch};
import package::mips::parameters::{CHOOSE, COUNT_ALPHAS, COUNT_PASSING, SHARE_BITS, STRIP};
import package::source::mip_bytes::load_texel;

const PASSING = 256;

var<workgroup> group_counts: array<atomic<u32>, 256>;

// Adds a strip of the source's texels that reach the cutoff to their count.
fn count_passing(top: vec2<u32>) {
    var passing = 0u;
    for (var y = top.y; y < min(top.y + u32(STRIP), job.source_height) && top.x < job.source_width; y++) {
        passing += u32(load_texel(vec3<i32>(vec3(top.x, y, own_slice))) >> 24u >= job.cutoff);
    }
    atomicAdd(&scratch.counts[PASSING], passing);
}

// Adds a workgroup's piece of the level to `scratch.counts`.
fn count_alphas(top: vec2<u32>, thread: u32) {
    for (var quarter = 0u; quarter < 4u; quarter++) {
        atomicStore(&group_counts[quarter * 64u + thread], 0u);
    }
    workgroupBarrier();
    for (var y = top.y; y < min(top.y + u32(STRIP), job.height) && top.x < job.width; y++) {
        atomicAdd(&group_counts[level[level_at(top.x, y)] >> 24u], 1u);
    }
    workgroupBarrier();
    for (var quarter = 0u; quarter < 4u; quarter++) {
        let count = atomicLoad(&group_counts[quarter * 64u + thread]);
        if count > 0u {
            atomicAdd(&scratch.counts[quarter * 64u + thread], count);
        }
    }
}

// Long division, since the product would need more than 32 bits.
fn share_of(passing: u32, texels: u32) -> u32 {
    var share = 0u;
    var rest = passing;
    for (var bit = 0u; bit <= SHARE_BITS; bit++) {
        let fits = rest >= texels;
        share = share * 2u + u32(fits);
        rest = (rest - select(0u, texels, fits)) * 2u;
    }
    return share;
}

// Of equally good thresholds, the nearest to the cutoff wins, and then the lower.
fn choose_threshold(share: u32) -> u32 {
    let texels = job.width * job.height * job.depth;
    let low = (texels % (1u << SHARE_BITS) * share + (1u << (SHARE_BITS - 1u))) >> SHARE_BITS;
    let wanted = i32((texels >> SHARE_BITS) * share + low);
    var passing = 0;
    var best = vec3(WORST, 0, 0);
    for (var threshold = 255; threshold > 0; threshold--) {
        passing += i32(atomicExchange(&scratch.counts[threshold], 0u));
        let rank = vec3(abs(passing - wanted), abs(i32(job.cutoff) - threshold), threshold);
        best = select(best, rank, rank.x < best.x || (rank.x == best.x && rank.y <= best.y));
    }
    atomicStore(&scratch.counts[0], 0u);
    return u32(best.z);
}

fn stretch(alpha: u32, threshold: u32, cutoff: u32) -> u32 {
    // Above the threshold it measures from 255 down.
    let mirror = select(255u, 0u, alpha < threshold);
    let sizes = vec3<f32>(vec3(alpha, cutoff, threshold) ^ vec3(mirror));
    return u32(floor_quotient(sizes.x * sizes.y, max(sizes.z, 1.0))) ^ mirror;
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    let top = begin_strip(group, thread);
    @if(COUNT_PASSING) count_passing(top);
    @elif(COUNT_ALPHAS) count_alphas(top, thread);
    @elif(CHOOSE) if thread == 0u {
        if job.source_is_top != 0u {
            let texels = job.source_width * job.source_height * job.source_depth;
            scratch.share = share_of(atomicExchange(&scratch.counts[PASSING], 0u), texels);
        }
        scratch.threshold = choose_threshold(scratch.share);
    }
    @else {
        for (var y = top.y; y < min(top.y + u32(STRIP), job.height) && top.x < job.width; y++) {
            let texel = level[level_at(top.x, y)];
            let alpha = stretch(texel >> 24u, scratch.threshold, job.cutoff);
            level[level_at(top.x, y)] = (texel & 0xffffffu) | (alpha << 24u);
        }
    }
    end_strip(thread);
}
