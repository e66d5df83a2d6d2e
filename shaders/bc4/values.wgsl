// One channel of a block, in 35ths of a code, where sevenths and fifths are both whole.
//
// Signed codes −127…127 count here as 0…254, and a source's 0…255 is spread over them.

const UNIT: i32 = 35;
const TOP_CODE: i32 = 255 - i32(SIGNED);
const TOP: i32 = TOP_CODE * UNIT;

// The lowest and the highest of some values.
struct Extent {
    least: i32,
    most: i32,
}

var<private> values: array<i32, 16>;

fn gather_values(texels: array<u32, 16>, channel: u32) {
    for (var t = 0; t < 16; t++) { // unroll
        let byte = i32((texels[t] >> (8u * channel)) & 255u);
        values[t] = select(byte * UNIT, (byte * SIGNED_SCALE + 32768) >> 16u, SIGNED);
    }
}

// The code at or below `value`, which is not negative.
fn code_below(value: i32) -> i32 {
    return (value * 29960) >> 20u;
}

// How far a value is from the nearer end of the scale.
fn clearance(value: i32) -> i32 {
    return min(value, TOP - value);
}

fn whole_extent() -> Extent {
    var extent = Extent(values[0], values[0]);
    for (var t = 1; t < 16; t++) { // unroll
        extent = Extent(min(extent.least, values[t]), max(extent.most, values[t]));
    }
    return extent;
}

// The extent of the values with more clearance than `margin`, or 0 to 0 if there are none.
fn inner_extent(margin: i32) -> Extent {
    var extent = Extent(TOP, 0);
    for (var t = 0; t < 16; t++) { // unroll
        let inner = clearance(values[t]) > margin;
        extent.least = min(extent.least, select(TOP, values[t], inner));
        extent.most = max(extent.most, select(0, values[t], inner));
    }
    return Extent(min(extent.least, extent.most), extent.most);
}
