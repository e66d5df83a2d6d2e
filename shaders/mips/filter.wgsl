// Filters along rows, then columns, then slices, and rounds after each.
//
// What is summed is colour times alpha, and alpha in 256ths; their quotient is the new colour.
// Where little alpha is left, negative weights make that quotient wild, and where none is left
// there is no quotient. There the colour comes from the positive weights alone.
//
// A thread makes a strip of texels, one above the other, which share most of their source rows.

alias Strip = array<vec4<i32>, STRIP>;

fn load_values(at: vec3<i32>) -> vec4<i32> {
    return to_values(load_texel(at));
}

fn weighted(values: vec4<i32>) -> vec4<i32> {
    return vec4(values.rgb * select(1, values.a, BY_ALPHA), values.a << 8u);
}

// One source row, filtered to one column.
fn filter_row(column: u32, reach: vec2<i32>, y: i32, z: i32) -> vec4<i32> {
    var sums = vec4(0);
    for (var tap = 0; tap < reach.y; tap++) {
        sums += weighted(load_values(vec3(reach.x + tap, y, z))) * tables.taps[column].weights[tap];
    }
    return unweigh(sums);
}

// One source slice, filtered to a strip.
fn filter_slice(column: u32, rows: array<u32, STRIP>, z: i32) -> Strip {
    let across = reach_of(column);
    var down = array<vec2<i32>, STRIP>();
    var span = vec2(WORST, 0);
    for (var r = 0; r < STRIP; r++) { // unroll
        down[r] = reach_of(rows[r]);
        span = vec2(min(span.x, down[r].x), max(span.y, down[r].x + down[r].y));
    }
    var sums = Strip();
    for (var y = span.x; y < span.y; y++) {
        let row = filter_row(column, across, y, z);
        for (var r = 0; r < STRIP; r++) { // unroll
            let tap = y - down[r].x;
            if tap >= 0 && tap < down[r].y {
                sums[r] += row * tables.taps[rows[r]].weights[tap];
            }
        }
    }
    return sums;
}

// The mean colour under the positive weights: by alpha if there is any, else plain.
fn faint_color(taps: vec3<u32>) -> vec3<i32> {
    let reach = array(reach_of(taps.x), reach_of(taps.y), reach_of(taps.z));
    var by_alpha = vec4(0u);
    var plain = vec4(0u);
    for (var z = 0; z < reach[2].y; z++) {
        for (var y = 0; y < reach[1].y; y++) {
            let outer = max(tables.taps[taps.z].weights[z], 0) * max(tables.taps[taps.y].weights[y], 0);
            for (var x = 0; x < select(0, reach[0].y, outer > 0); x++) {
                let weight = (u32(outer * max(tables.taps[taps.x].weights[x], 0)) + 0xffffu) >> 16u;
                if weight > 0u {
                    let at = vec3(reach[0].x + x, reach[1].x + y, reach[2].x + z);
                    let values = vec4<u32>(load_values(at));
                    plain += vec4(values.rgb, 1u) * weight;
                    by_alpha += vec4(values.rgb, 1u) * weight * values.a;
                }
            }
        }
    }
    let sums = select(plain, by_alpha, by_alpha.a > 0u);
    return vec3<i32>((sums.rgb + sums.a / 2u) / sums.a);
}

fn finish(sums: vec4<i32>, taps: vec3<u32>) -> u32 {
    var color = sums.rgb;
    if BY_ALPHA && sums.a < FAINT {
        color = faint_color(taps);
    } else if BY_ALPHA {
        color = quotients((max(color, vec3(0)) << vec3(8u)) + (sums.a >> 1u), sums.a);
    }
    return to_texel(vec4(color, round_even(sums.a, 8u)));
}

// The taps of the columns come first in the table, then those of the rows, then the slice's.
fn run_strip(top: vec2<u32>, thread: u32) {
    if any(top >= vec2(job.width, job.height)) {
        return;
    }
    var rows = array<u32, STRIP>();
    for (var r = 0u; r < STRIP; r++) { // unroll
        rows[r] = job.width + min(top.y + r, job.height - 1u);
    }
    let slice = job.width + job.height;
    let deep = reach_of(slice);
    var sums = Strip();
    for (var tap = 0; tap < deep.y; tap++) {
        let strip = filter_slice(top.x, rows, deep.x + tap);
        for (var r = 0; r < STRIP; r++) { // unroll
            sums[r] += unweigh(strip[r]) * tables.taps[slice].weights[tap];
        }
    }
    // The sums move up, so that no array is indexed at run time.
    for (var y = top.y; y < min(top.y + u32(STRIP), job.height); y++) {
        level[y * job.width + top.x] = finish(unweigh(sums[0]), vec3(top.x, job.width + y, slice));
        for (var r = 1; r < STRIP; r++) { // unroll
            sums[r - 1] = sums[r];
        }
    }
}

fn unweigh(sums: vec4<i32>) -> vec4<i32> {
    return (sums + (1i << (WEIGHT_BITS - 1u))) >> vec4(WEIGHT_BITS);
}
