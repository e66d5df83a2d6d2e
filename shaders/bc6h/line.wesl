// The ideal endpoints of a subset, by least squares, before any mode quantises them.
//
// A subset with a black texel has its dark end pinned to 0, and the other end makes up for that.
// The endpoints are then swapped if need be, so that the subset's anchor texel lies in the lower
// half of the line, as the format demands.
//
// In: sums over a subset's texels and their indices. Out: a line.

import package::bc6h::parameters::SIGNED;
import package::bc6h::scales::COMPENSATION_ONE;
import package::bc6h::texels::{Rgb, texels};
import package::common::color::Vector;
import package::common::exact::{floor_quotient, floor_quotients, rough_quotient};
import package::common::moments::is_member;

struct Subset {
    members: u32,
    // The member whose index has no top bit.
    anchor: u32,
    last_index: f32,
}

// Over a subset's offsets x, each with a weight w along the line: Σx, Σw, Σw² and Σwx.
struct Sums {
    offsets: Vector,
    total: f32,
    squares: f32,
    products: Vector,
    // The weight at the high end, at most 64.
    full: f32,
    // Whether the anchor wants an index in the upper half.
    backwards: bool,
}

// Its ends are the integers that the format interpolates.
struct Line {
    low: Rgb,
    high: Rgb,
    // How far the high endpoint should move against the low one, in units of COMPENSATION_ONE.
    compensation: i32,
}

// The bits of the largest half, 65504.
const LARGEST_HALF = 31743.0;

fn select_line(no: Line, yes: Line, which: bool) -> Line {
    return Line(
        select(no.low, yes.low, which),
        select(no.high, yes.high, which),
        select(no.compensation, yes.compensation, which),
    );
}

// Only texels 0, 2, 8 and 15 are ever anchors.
fn is_anchor(subset: Subset, t: u32) -> bool {
    return (((0x8105u >> t) & 1u) != 0u) & (subset.anchor == t);
}

// Both `index` and `weight` are 0 for a texel that is no member.
fn add_texel(sums: ptr<function, Sums>, subset: Subset, t: u32, offset: Vector, index: f32, weight: f32) {
    (*sums).total += weight;
    (*sums).squares += weight * weight;
    (*sums).products += offset * weight;
    (*sums).backwards |= is_anchor(subset, t) & (index > subset.last_index * 0.5);
}

fn within_range(rgb: Rgb) -> Rgb {
    return clamp(rgb, Rgb(select(0, -32767, SIGNED)), Rgb(select(65535, 32767, SIGNED)));
}

// The least integers that decode to the halves at `offset`, or 0 for a `black` end. They are the halves'
// bits stretched by 64/31, or by 32/31 with a sign.
fn stretch(offset: Vector, black: bool) -> Rgb {
    let top = select(LARGEST_HALF, 0.0, black);
    let wanted = floor(offset * texels.step + max(texels.step, 1.0) * 0.5) + texels.base;
    let halves = clamp(wanted, Vector(select(0.0, -top, SIGNED)), Vector(top));
    let size = abs(halves) + floor_quotients(abs(halves) + 30.0, 31.0);
    return Rgb(select(size * 2.0, select(size, -size, halves < Vector()), SIGNED));
}

fn least_squares(subset: Subset, sums: Sums) -> Line {
    let count = f32(countOneBits(subset.members));
    let spread = max(count * sums.squares - sums.total * sums.total, 1.0);
    // Each term is at most 16 × 16 × 64 × 1023.
    let moment = sums.products * count - sums.offsets * sums.total;
    // The gain for each unit of weight has 8 fraction bits. A span of at most 2^11 keeps it times Σw exact.
    let steepest = floor_quotient(2048.0, sums.full);
    var gain = Vector();
    @unroll for (var c = 0; c < 3; c++) {
        gain[c] = rough_quotient(moment[c], spread);
    }
    gain = clamp(floor(gain * 256.0) * (1.0 / 256.0), Vector(-steepest), Vector(steepest));
    let low = floor_quotients(floor(sums.offsets + count * 0.5 - gain * sums.total), count);
    let span = floor(gain * sums.full + 0.5);
    let both = sums.total * sums.full - sums.squares;
    let low_squares = (count * sums.full - sums.total) * sums.full - both;
    // For each end, how far the other makes up for it: at most 15 times.
    let compensations = vec2(
        floor_quotient(both * COMPENSATION_ONE, max(sums.squares, 1.0)),
        floor_quotient(both * COMPENSATION_ONE, max(low_squares, 1.0)),
    );

    let falls = span.r + span.g + span.b < 0.0;
    let black = vec2((texels.black & subset.members) != 0u) & vec2(!falls, falls);
    let pulls = select(vec2(0.0), compensations * (1.0 / COMPENSATION_ONE), black);
    let high = low + span;
    let first = stretch(floor(low + high * pulls.y), black.x);
    let second = stretch(floor(high + low * pulls.x), black.y);
    let inverts = select(sums.backwards, falls, is_member(texels.black, subset.anchor));
    return select_line(Line(first, second, i32(compensations.x)), Line(second, first, i32(compensations.y)), inverts);
}
