// The colours that a pair of endpoints decodes to: the specification's real-valued palette,
// rounded to 8 bits.

import package::bc1::parameters::{BYTES_PER_CODE, BYTES_PER_HALF_CODE, BYTES_PER_THIRD_CODE};
import package::common::color::Vector;

// Two endpoints as 5:6:5 codes, and the steps between them.
struct Line {
    low: Vector,
    high: Vector,
    steps: f32,
}

fn select_line(no: Line, yes: Line, which: bool) -> Line {
    return Line(
        select(no.low, yes.low, which),
        select(no.high, yes.high, which),
        select(no.steps, yes.steps, which),
    );
}

// An endpoint's codes as bytes.
fn expand(codes: Vector) -> Vector {
    return floor(codes * BYTES_PER_CODE + 0.5);
}

// The colour at `position`. A three-colour line's position 3 repeats its position 2.
fn palette_color(line: Line, position: f32) -> Vector {
    let scale = select(BYTES_PER_HALF_CODE, BYTES_PER_THIRD_CODE, line.steps == 3.0);
    let mixed = line.low * line.steps + (line.high - line.low) * min(line.steps, position);
    return floor(mixed * scale + 0.5);
}
