// Moves each endpoint by up to one code, where that lowers the true error.
//
// Snapping each endpoint on its own misses pairs whose rounding errors cancel, and least squares
// does not know that the palette is rounded. With the positions fixed the channels do not
// interact, so each tries its nine pairs against the count and sum of the texels at each position.

import package::bc1::assign::{Fit, assign};
import package::bc1::colors::{Tally, colors, tally_sums, tally_texel};
import package::bc1::palette::{Line, palette_color};
import package::bc1::parameters::MAX_CODE;
import package::common::color::Vector;

// The result is never worse than `fit`.
fn polish(fit: Fit) -> Fit {
    var counts = array(colors.count, 0.0, 0.0, 0.0);
    var sums = array(colors.sum, Vector(), Vector(), Vector());
    @unroll for (var p = 1u; p < 4u; p++) {
        var tally = Tally();
        @unroll for (var t = 0u; t < 16u; t++) {
            tally = tally_texel(tally, t, ((fit.positions >> (2u * t)) & 3u) == p);
        }
        counts[p] = tally_sums(tally).a;
        sums[p] = tally_sums(tally).rgb;
        counts[0] -= counts[p];
        sums[0] -= sums[p];
    }
    // An error, which is within 2^20 of 0, with the move in four bits below it. Staying put comes first, so
    // it wins a tie.
    var best = Vector(0x1p24f);
    @unroll for (var low = 0; low < 3; low++) {
        @unroll for (var high = 0; high < 3; high++) {
            let line = moved_line(fit.line, vec3(low * 4 + high));
            var error = Vector();
            @unroll for (var p = 0; p < 4; p++) {
                let color = palette_color(line, f32(p));
                error += color * (color * counts[p] - sums[p] * 2.0);
            }
            best = min(best, error * 16.0 + f32(low * 4 + high));
        }
    }
    return assign(moved_line(fit.line, vec3<i32>(best)));
}

// Bits 2–3 of `moves` move the low endpoint and bits 0–1 the high: 0 stays, 1 is up and 2 down.
fn moved_line(line: Line, moves: vec3<i32>) -> Line {
    let one = vec3(1);
    let low = line.low + Vector(((moves >> vec3(2u)) & one) - ((moves >> vec3(3u)) & one));
    let high = line.high + Vector((moves & one) - ((moves >> vec3(1u)) & one));
    return Line(clamp(low, Vector(), MAX_CODE), clamp(high, Vector(), MAX_CODE), line.steps);
}
