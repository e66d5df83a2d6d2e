// The loop that filters one row of a mip's source, in the shape that suits each kind of driver.
//
// llvmpipe is slow to load from a buffer, so there a thread keeps its column's weights and the loop is
// unrolled. A GPU would pay for both in registers, so it loads each weight when it needs it.

import package::dispatch::mips::{tap_range, tap_weight};
import package::mips::parameters::TAPS;
import package::mips::sums::{Mean, Sums, add_tap, normalize_sums};

// Whether the shader is to suit a software driver.
const SOFTWARE: bool = constants::SOFTWARE;

// What a thread keeps of its column's taps while it goes down the rows.
struct ColumnTaps {
    column: u32,
    first: i32,
    count: i32,
    weights: array<f32, TAPS>,
}

fn column_taps(column: u32) -> ColumnTaps {
    var weights = array<f32, TAPS>();
    @if(SOFTWARE) @unroll for (var tap = 0; tap < TAPS; tap++) {
        weights[tap] = tap_weight(column, tap);
    }
    let range = tap_range(column);
    return ColumnTaps(column, range.x, range.y, weights);
}

// One source row, filtered to one column.
fn filter_row(taps: ColumnTaps, y: i32, z: i32) -> Mean {
    var sums = Sums();
    @if(SOFTWARE) @unroll for (var tap = 0; tap < TAPS; tap++) {
        // A tap past the count has the weight 0. Only an odd size needs the last.
        if tap < TAPS - 1 || taps.count == TAPS {
            sums = add_tap(sums, vec3(taps.first + min(tap, taps.count - 1), y, z), taps.weights[tap]);
        }
    }
    @else for (var tap = 0; tap < taps.count; tap++) {
        sums = add_tap(sums, vec3(taps.first + tap, y, z), tap_weight(taps.column, tap));
    }
    return normalize_sums(sums);
}
