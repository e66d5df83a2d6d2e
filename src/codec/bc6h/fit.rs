//! Fits one partition, or the whole block as one region: rounding, assignment and least squares in
//! turn, and then a random search around the best.
//!
//! An even step of that search pushes one region's endpoints a random way, and weighs the modes
//! anew. The odd step after it lets least squares settle. The random numbers are a hash of the block
//! and the step, so they are the same everywhere.

use super::{
    assign::assign,
    line::{Line, Region, first_sums, least_squares, within_range},
    quantize::{choose_mode, endpoint_bits, light_of, round_lines},
    tables::{PARTITIONS_AT, tables},
    texels::{Light, Texels},
};
use crate::{
    codec::common::{
        math::{WORST, bytes_of},
        moments::{ALL_MEMBERS, subset_members},
        random::scramble,
    },
    simd::{Int, Simd, select, selectable, simd},
};

/// A whole encoding, before it is packed.
#[derive(Clone, Copy)]
pub(super) struct Fit<S: Simd> {
    /// One of `MODE_WORDS`.
    pub mode: Int<S>,
    pub partition: Int<S>,
    /// The low and the high code of each region.
    pub codes: [[Light<S>; 2]; 2],
    pub indices: [Int<S>; 2],
    pub error: Int<S>,
}
selectable!(Fit { mode, partition, codes, indices, error });

#[inline(always)]
fn region_of<S: Simd>(partition: Int<S>, regions: i32, number: i32) -> Region<S> {
    let zero = Int::splat(partition.simd(), 0);
    if regions == 1 {
        return Region { members: zero + ALL_MEMBERS, anchor: zero, last_index: 15 };
    }
    let (shape, anchor) = (
        (partition + PARTITIONS_AT).look_up(tables()),
        (partition + (PARTITIONS_AT + 32)).look_up(tables()),
    );
    Region { members: subset_members(shape, number), anchor: anchor * number, last_index: 7 }
}

/// Along the line by up to an eighth, and in each channel by up to a code. Black stays.
#[inline(always)]
fn nudge<S: Simd>(
    texels: &Texels<S>,
    end: Light<S>,
    span: Light<S>,
    bits: Int<S>,
    random: Int<S>,
) -> Light<S> {
    let along = (span * ((random >> 24) >> 1)) >> 9;
    let aside = ((bytes_of::<S, 3>(random) - 128) << (-bits + 16)) >> 7;
    select(end, within_range(texels, end + along + aside), end.abs().largest().ne(0))
}

#[simd]
pub(super) fn fit_regions<S: Simd>(
    texels: &Texels<S>,
    partition: Int<S>,
    regions: i32,
    steps: i32,
) -> Fit<S> {
    let zero = Light::zero(texels.simd);
    let parts = [region_of(partition, regions, 0), region_of(partition, regions, 1)];
    let mut latest = [Line { low: zero, high: zero, lever: zero[0] }; 2];
    for r in 0..regions as usize {
        latest[r] = least_squares(texels, &parts[r], &first_sums(texels, &parts[r]));
    }
    let mut kept = latest;
    let mut best = Fit {
        mode: zero[0],
        partition,
        codes: [[zero; 2]; 2],
        indices: [zero[0]; 2],
        error: zero[0] + WORST,
    };
    let seed = texels.base.dot([1, 127, 16383]) ^ partition;
    for step in -texels.preset.refits..steps {
        let (mut lines, mut caution) = (latest, zero[0] + 4);
        if step >= 0 {
            let (active, random) =
                ((step / 2 % regions) as usize, scramble(seed ^ (step >> 1 << 20)));
            lines = kept;
            lines[active] = latest[active];
            caution = (zero[0] + 1) << ((random & 3) + ((random >> 2) & 1));
            if step % 2 == 0 {
                let (Line { low, high, lever }, bits) = (kept[active], endpoint_bits(best.mode));
                lines[active] = Line {
                    low: nudge(texels, low, high - low, bits, scramble(random)),
                    high: nudge(texels, high, high - low, bits, scramble(random ^ 1)),
                    lever,
                };
            }
        }
        let mode = choose_mode(texels, &lines, regions, caution);
        let mut fit = Fit {
            mode,
            codes: round_lines(texels, &lines, mode),
            indices: [zero[0]; 2],
            error: zero[0],
            partition,
        };
        for r in 0..regions as usize {
            let low = light_of(texels, fit.codes[r][0], endpoint_bits(mode));
            let assigned = assign(
                texels,
                &parts[r],
                low,
                light_of(texels, fit.codes[r][1], endpoint_bits(mode)),
            );
            fit.indices =
                [fit.indices[0] | assigned.indices[0], fit.indices[1] | assigned.indices[1]];
            fit.error += assigned.error;
            if step + 1 < steps {
                latest[r] = least_squares(texels, &parts[r], &assigned.sums);
            }
        }
        kept = select(kept, lines, fit.error.lt(best.error));
        best = select(best, fit, fit.error.lt(best.error));
    }
    best
}
