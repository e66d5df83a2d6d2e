//! Two rough scores of a partition, to choose the few that are worth a prediction.
//!
//! QuickBC7 ranks by the Calinski-Harabasz index, the scatter between the subsets over that within
//! them. The two add up to a constant, so the least scatter within ranks the same. FasTC encodes
//! each subset with the diagonal of its bounding box, and takes the error.

use super::{
    assign::assign,
    layout::part_of,
    solve::Line,
    survey::Survey,
    tables::{PARTITIONS_AT, tables},
    texels::{Color, Texels},
};
use crate::{
    codec::common::{
        divide::divide,
        moments::{is_member, subset_members, trace},
    },
    simd::{Int, Ints, Simd, select, simd},
};

#[simd]
pub(super) fn scatter_within<S: Simd>(survey: &Survey<S>, subsets: i32, number: Int<S>) -> Int<S> {
    let shape = (number + (PARTITIONS_AT + 64 * (subsets - 1))).look_up(tables());
    let mut within = trace(&survey.matrix) >> 2;
    for subset in 0..subsets {
        let members = subset_members(shape, subset);
        // Two sums share each word.
        let (mut red_blue, mut green_alpha) =
            (Int::splat(survey.simd, 0), Int::splat(survey.simd, 0));
        for t in 0..16 {
            let color = survey.colors[t];
            red_blue += is_member(members, t).then(color[0] | color[2] << 16);
            green_alpha += is_member(members, t).then(color[1] | color[3] << 16);
        }
        let sum =
            Ints([red_blue & 0xffff, green_alpha & 0xffff, red_blue >> 16, green_alpha >> 16]);
        let off_centre = sum - ((survey.whole.sum * members.count_ones()) >> 4);
        within -= divide(off_centre.dot(off_centre), members.count_ones(), 2);
    }
    within
}

/// With the indices of mode 1 for two subsets, and of mode 2 for three.
#[simd]
pub(super) fn box_error<S: Simd>(texels: &Texels<S>, subsets: i32, number: Int<S>) -> Int<S> {
    let zero = Color::zero(texels.simd);
    let mut error = zero[0];
    for subset in 0..subsets {
        let mut part = part_of(texels, number + 64 * (subsets - 1), subset);
        part.weights = texels.weights;
        let mut diagonal = Line { low: zero + 255, high: zero };
        for t in 0..16 {
            let grown = Line {
                low: diagonal.low.min(texels.colors[t]),
                high: diagonal.high.max(texels.colors[t]),
            };
            diagonal = select(diagonal, grown, is_member(part.members, t));
        }
        error += assign(texels, &part, &diagonal, zero).0.error;
    }
    error
}
