//! Codes a part's endpoints in an HDR mode.
//!
//! Every sub-mode is tried. Its fields are rounded one after another, each measured from what the
//! earlier ones decode to, so rounding does not add up. All values here are 16-bit logarithms.

use super::{
    hdr_texels::ALPHA_STEP,
    snap::snap,
    solve::{Aim, Ends, miss_of, nearer},
    tables::{
        SCHEMES,
        schemes::{ALPHA, GRAY, RGB, SCALE, TAG},
    },
    work::{Block, Color, Work, gray_of},
};
use crate::{
    codec::common::math::{WORST, quotient},
    simd::{Int, Ints, Mask, Simd, select, simd},
};

/// The top of the 12-bit scale.
const BRIGHTEST: i32 = 0xfff0;

/// A scheme that is being filled.
struct Fields<S: Simd> {
    scheme: i32,
    steps: Int<S>,
    spares: Int<S>,
    values: [Int<S>; 2],
    /// Whether the range had a value with the right top bits for every field.
    held: Mask<S>,
}

#[inline(always)]
fn new_fields<S: Simd>(work: &Work<S>, scheme: i32, steps: Int<S>, tag: Int<S>) -> Fields<S> {
    Fields {
        scheme,
        steps,
        spares: tag << TAG,
        values: [work.int(0); 2],
        held: Mask::splat(work.simd, true),
    }
}

/// Stores the nearest that a field can come to `wanted`, and returns that.
#[inline(always)]
fn code_field<S: Simd>(
    work: &Work<S>,
    fields: &mut Fields<S>,
    field: i32,
    wanted: Int<S>,
    signed: bool,
) -> Int<S> {
    let at = SCHEMES + 12 * fields.scheme + 2 * field;
    let ([bits, low_bits, power, home], picks) =
        (work.twin.tables.word(at).to_le_bytes().map(i32::from), work.twin.tables.word(at + 1));
    let least = if signed { -(1 << (bits - 1)) } else { 0 };
    let fine = (wanted >> power).clamp(least * 16, (least + (1 << bits) - 1) * 16);
    let high = (fine + 8) >> (4 + low_bits);
    fields.spares |= (high & ((1 << (bits - low_bits)) - 1)) << home;
    let mut top = work.int(0);
    for bit in low_bits..8 {
        top |= ((fields.spares >> (picks >> (5 * (bit - 3)) & 31)) & 1) << bit;
    }
    let below = (high << low_bits) - top;
    let value = snap(work, fields.steps, fine - below * 16, top, top + ((1 << low_bits) - 1));
    fields.held = fields.held & (value >> low_bits).eq(top >> low_bits);
    fields.values[field as usize % 2] |= value << (field / 2 * 8);
    (value + below) << (power + 4)
}

/// Swaps red with the major channel.
#[inline(always)]
fn swap_major<S: Simd>(color: Color<S>, major: Int<S>) -> Color<S> {
    let [red, green, blue, alpha] = color.0;
    let turned = select(color, Ints([green, red, blue, alpha]), major.eq(1));
    select(turned, Ints([blue, green, red, alpha]), major.eq(2))
}

#[inline(always)]
fn major_of<S: Simd>(color: Color<S>) -> Int<S> {
    select(
        color[1].gt(color[0]).int(),
        Int::splat(color[0].simd(), 2),
        color[2].gt(color[0].max(color[1])),
    )
}

/// Takes decoded logarithms to the block's bytes, and judges them.
#[inline(always)]
fn judge<S: Simd>(
    work: &Work<S>,
    block: &Block<S>,
    aim: &Aim<S>,
    fields: &Fields<S>,
    mode: Int<S>,
    mut ends: [Color<S>; 2],
) -> Ends<S> {
    let (scale, limit) = (quotient(work.int(1 << 20), block.unit), block.unit * 1000);
    let mut held = fields.held;
    for end in &mut ends {
        let above = end.max(0).min(BRIGHTEST) - block.base;
        held = held & above.abs().largest().lt(limit);
        *end = (above.max(-limit).min(limit) * scale + (1 << 15)) >> 16;
    }
    let [low, high] = ends;
    Ends {
        values: fields.values,
        mode,
        low,
        high,
        miss: select(work.int(WORST), miss_of(&work.twin, aim, low, high), held),
    }
}

/// Where one end should go, once the other has missed its goal by `missed`.
#[inline(always)]
fn giving_way<S: Simd>(goal: Int<S>, give: Int<S>, missed: Int<S>) -> Int<S> {
    goal - ((missed * give) >> 8)
}

/// Mode 11, and the colour of modes 14 and 15.
#[inline(always)]
fn code_rgb<S: Simd>(
    work: &Work<S>,
    steps: Int<S>,
    submode: i32,
    wanted: [Color<S>; 2],
    give: Color<S>,
) -> (Fields<S>, [Color<S>; 2]) {
    let major = major_of(wanted[1]);
    let mut fields = new_fields(work, RGB + submode, steps, major << 3 | submode);
    let [mut low, mut high] = [swap_major(wanted[0], major), swap_major(wanted[1], major)];
    let (goal, give) = ([low, high], swap_major(give, major));
    high[0] = code_field(work, &mut fields, 0, goal[1][0], false);
    let fall = code_field(
        work,
        &mut fields,
        1,
        high[0] - giving_way(goal[0][0], give[0], high[0] - goal[1][0]),
        false,
    );
    low[0] = high[0] - fall;
    for c in 1..3 {
        high[c] =
            high[0] - code_field(work, &mut fields, 1 + c as i32, high[0] - goal[1][c], false);
    }
    for c in 1..3 {
        let further = high[c] - fall - giving_way(goal[0][c], give[c], high[c] - goal[1][c]);
        low[c] = high[c] - fall - code_field(work, &mut fields, 3 + c as i32, further, true);
    }
    (fields, [swap_major(low, major), swap_major(high, major)])
}

/// The sub-mode of mode 11 that holds both colours whole, and so never fails.
#[inline(always)]
fn code_whole<S: Simd>(
    work: &Work<S>,
    steps: Int<S>,
    wanted: [Color<S>; 2],
    give: Color<S>,
) -> (Fields<S>, [Color<S>; 2]) {
    let mut fields = new_fields(work, RGB + 8, steps, work.int(8));
    let [mut low, mut high] = wanted;
    for c in 0..3 {
        high[c] = code_field(work, &mut fields, 2 * c as i32 + 1, wanted[1][c], false);
        low[c] = code_field(
            work,
            &mut fields,
            2 * c as i32,
            giving_way(wanted[0][c], give[c], high[c] - wanted[1][c]),
            false,
        );
    }
    (fields, [low, high])
}

/// Mode 7: every channel falls by the same amount.
#[inline(always)]
fn code_dimmed<S: Simd>(
    work: &Work<S>,
    aim: &Aim<S>,
    steps: Int<S>,
    submode: i32,
    wanted: [Color<S>; 2],
) -> (Fields<S>, [Color<S>; 2]) {
    let span = wanted[1] - wanted[0];
    let fall = gray_of(&work.twin, span).max(0);
    let top =
        wanted[1] + (((Color::all(fall) - span) * (Color::all(work.int(1024)) - aim.mean)) >> 10);
    let major = if submode == 5 { work.int(0) } else { major_of(top) };
    let tag =
        if submode < 4 { major << 2 | submode } else { major + if submode == 4 { 12 } else { 15 } };
    let mut fields = new_fields(work, SCALE + submode, steps, tag);
    let mut high = swap_major(top, major);
    high[0] = code_field(work, &mut fields, 0, high[0], false);
    for c in 1..3 {
        high[c] = if submode == 5 {
            code_field(work, &mut fields, c as i32, high[c], false)
        } else {
            high[0] - code_field(work, &mut fields, c as i32, high[0] - high[c], false)
        };
    }
    let mut high = swap_major(high, major);
    let fall = fall + ((gray_of(&work.twin, high - top) * (aim.give[1][1] + 256)) >> 8);
    let mut low = high - code_field(work, &mut fields, 3, fall, false);
    (low[3], high[3]) = (wanted[0][3], wanted[1][3]);
    (fields, [low, high])
}

/// Modes 3 and 2, from scheme `GRAY`, or the alpha of mode 15, from scheme `ALPHA`.
#[inline(always)]
fn code_single<S: Simd>(
    work: &Work<S>,
    steps: Int<S>,
    scheme: i32,
    wanted: [Int<S>; 2],
    give: Int<S>,
) -> (Fields<S>, [Int<S>; 2]) {
    let alpha = scheme >= ALPHA;
    let mut fields =
        new_fields(work, scheme, steps, work.int(scheme - if alpha { ALPHA } else { GRAY }));
    let low = code_field(work, &mut fields, 0, wanted[0], false);
    let goal = giving_way(wanted[1], give, low - wanted[0]);
    let direct = scheme == GRAY + 2 || scheme == ALPHA + 3;
    let high = if direct {
        code_field(work, &mut fields, 1, if alpha { goal } else { goal.max(low) }, false)
    } else {
        low + code_field(work, &mut fields, 1, goal - low, alpha)
    };
    (fields, [low, high])
}

/// The alpha of modes 14 and 15: its two values, and what they decode to.
#[inline(always)]
fn code_alpha<S: Simd>(
    work: &Work<S>,
    block: &Block<S>,
    steps: Int<S>,
    wanted: [Int<S>; 2],
    give: Int<S>,
) -> [[Int<S>; 2]; 2] {
    let values =
        [snap(work, steps, wanted[0] >> 1, 0, 255), snap(work, steps, wanted[1] >> 1, 0, 255)];
    let (mut best, mut least) =
        ([values, [values[0] * ALPHA_STEP, values[1] * ALPHA_STEP]], work.int(WORST));
    for scheme in ALPHA..ALPHA + 4 {
        let (fields, ends) = code_single(work, steps, scheme, wanted, give);
        let distance = (ends[0] - wanted[0]).abs() + (ends[1] - wanted[1]).abs();
        let better = block.hdr_alpha & fields.held & distance.lt(least);
        (best, least) =
            (select(best, [fields.values, ends], better), select(least, distance, better));
    }
    best
}

/// The endpoints in `mode`. If `free`, mode 2 may become mode 3.
#[simd]
pub(super) fn code_colors<S: Simd>(
    work: &Work<S>,
    block: &Block<S>,
    aim: &Aim<S>,
    steps: Int<S>,
    mode: Int<S>,
    free: Mask<S>,
) -> Ends<S> {
    let zero = work.int(0);
    let mut wanted = [aim.low, aim.high];
    for end in &mut wanted {
        *end = (block.base + ((*end * block.unit + 8) >> 4)).max(0).min(BRIGHTEST);
    }
    let mut alphas = [zero; 2];
    if mode.ge(14).any() {
        let [values, ends] =
            code_alpha(work, block, steps, [wanted[0][3], wanted[1][3]], aim.give[0][3]);
        for end in 0..2 {
            alphas[end] = mode.ge(14).then(values[end] << 24);
            wanted[end][3] = select(wanted[end][3], ends[end], mode.ge(14));
        }
    }
    let mut best = Ends {
        values: [zero; 2],
        mode,
        low: Color::zero(work.simd),
        high: Color::zero(work.simd),
        miss: zero + WORST,
    };
    for scheme in RGB..ALPHA {
        let allowed = match scheme {
            RGB..SCALE => mode.ge(11),
            SCALE..GRAY => mode.eq(7),
            _ if scheme == GRAY + 2 => mode.eq(2),
            _ => mode.eq(2) & free,
        };
        if !allowed.any() {
            continue;
        }
        let (fields, ends, mode) = if scheme < RGB + 8 {
            let (fields, ends) = code_rgb(work, steps, scheme - RGB, wanted, aim.give[1]);
            (fields, ends, mode)
        } else if scheme < SCALE {
            let (fields, ends) = code_whole(work, steps, wanted, aim.give[1]);
            (fields, ends, mode)
        } else if scheme < GRAY {
            let (fields, ends) = code_dimmed(work, aim, steps, scheme - SCALE, wanted);
            (fields, ends, mode)
        } else {
            let grays = [gray_of(&work.twin, wanted[0]), gray_of(&work.twin, wanted[1])];
            let (fields, [low, high]) = code_single(work, steps, scheme, grays, aim.give[0][1]);
            let ends =
                [Ints([low, low, low, wanted[0][3]]), Ints([high, high, high, wanted[1][3]])];
            (fields, ends, zero + if scheme == GRAY + 2 { 2 } else { 3 })
        };
        best = select(best, nearer(best, judge(work, block, aim, &fields, mode, ends)), allowed);
    }
    best.values = [best.values[0] | alphas[0], best.values[1] | alphas[1]];
    best
}
