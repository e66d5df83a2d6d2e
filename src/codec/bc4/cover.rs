//! A ramp that covers the block's extent, found without any search.
//!
//! It takes five steps where leaving out the ends of the scale makes a step smaller. Its endpoints
//! lie a little inside the extent, where more texels gain than the outermost two lose.
//!
//! In: the values and their extent. Out: the first ramp, which is the only one in `instant` and `realtime`.

use super::{
    ramp::{Ramp, legal_ramp},
    scales::COVERED_UNIT,
    tables::tables,
    values::{Extent, UNIT, Values, code_below, inner_extent},
};
use crate::simd::{Float, Int, Simd, select};

/// The codes that the ramp spans for each value of the extent, which is 31/32 of it.
pub(super) const COVERED: f32 = 907.0;
/// A little under a 70th.
pub(super) const HALF_CODES_PER_VALUE: f32 = 468.0;

#[inline(always)]
fn cover_extent<S: Simd>(values: &Values<S>, extent: Extent<S>, steps: Float<S>) -> Ramp<S> {
    let width = extent.most - extent.least;
    // Both factors have few bits. The second is a little low, which the 16th of a code makes up for.
    let span = width.mul_add(COVERED / COVERED_UNIT, 0.5).floor();
    let middle = (extent.least + extent.most).mul_add(HALF_CODES_PER_VALUE / COVERED_UNIT, 0.5625);
    let low = span.mul_add(-0.5, middle).floor().max(0.0);
    let mut narrow = [code_below(extent.least), code_below(extent.most + (UNIT - 1.0))];
    // Steps of one code are exact. Two neighbouring codes need only the endpoints.
    if !values.signed {
        let low = narrow[0].min(-steps + values.top_code);
        narrow = select(narrow, [low, low + steps], (narrow[1] - narrow[0]).gt(1.0));
    }
    let [low, high] = select(narrow, [low, low + span], width.gt(steps * UNIT));
    // A texel at either end of the scale stays there.
    let low = extent.least.ne(0.0).then_float(low);
    let high = select(high, Float::splat(values.simd, values.top_code), extent.most.eq(values.top));
    legal_ramp(values, low, high, steps)
}

/// A signed source value lies between codes. The table has the ramp that comes nearest to each byte.
#[inline(always)]
pub(super) fn flat_ramp<S: Simd>(byte: Int<S>) -> Ramp<S> {
    let entry = byte.look_up(tables());
    let low = (entry & 255).to_float();
    Ramp { low, high: low + 1.0, steps: (entry >> 8).to_float() }
}

#[inline(always)]
pub(super) fn cover_block<S: Simd>(values: &Values<S>, whole: Extent<S>) -> Ramp<S> {
    let mut inner = whole;
    if (whole.least.eq(0.0) | whole.most.eq(values.top)).any() {
        inner = inner_extent(values, Float::splat(values.simd, 0.0));
    }
    let width = whole.most - whole.least;
    let five = ((inner.most - inner.least) * 7.0).lt(width * 5.0) & width.gt(7.0 * UNIT);
    cover_extent(values, select(whole, inner, five), five.then_float(-2.0) + 7.0)
}
