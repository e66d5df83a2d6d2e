// Writes a fit as 128 bits: the header and the colours from the bottom, the weights from the top.
//
// The values of a sequence are first listed where the texels were. Lanes then take a group each, and
// since no two set the same bit, their sum is the sequence.

// How many of a group's packed bits follow each of its values, four bits each.
const TRIT_PIECES = 0x12122;
const QUINT_PIECES = 0x223;

// 128 bits with `value` from bit `at` up.
fn field_at(value: i32, at: i32) -> vec4<u32> {
    let bits = bitcast<u32>(value);
    let shift = u32(at & 31);
    let words = vec4(0, 1, 2, 3) - (at >> 5u);
    return select(select(vec4(0u), vec4((bits >> 1u) >> (31u - shift)), words == vec4(1)), vec4(bits << shift), words == vec4(0));
}

// The integer sequence of `count` listed values, from bit `start` up. They are those of `range` in the
// table at `steps`.
fn sequence(steps: i32, range: i32, count: i32, start: i32) -> vec4<u32> {
    let facts = table(RANGES + range);
    let bits = (facts >> 9u) & 15;
    let base = facts >> 13u;
    let size = select(5, 3, base == 5);
    let pieces = select(select(0, TRIT_PIECES, base == 3), QUINT_PIECES, base == 5);
    let group_bits = size * bits + select(select(0, 8, base == 3), 7, base == 5);
    var written = vec4(0u);
    meet();
    for (var group = first_item(); group * size < count; group += TEAM) {
        let members = min(size, count - group * size);
        var codes = array<i32, 5>();
        var number = 0;
        for (var back = 0; back < 5; back++) { // unroll
            const n = 4 - back;
            if n < members {
                codes[n] = table(steps + 256 * range + recall(group * size + n)) >> 16u;
            }
            number = number * base + (codes[n] >> u32(bits));
        }
        var rest = table(select(TRITS, QUINTS, base == 5) + number);
        var at = start + group * group_bits;
        for (var n = 0; n < 5; n++) { // unroll
            let piece = u32(pieces >> u32(4 * n)) & 15u;
            let field = (codes[n] & ((1i << u32(bits)) - 1)) | ((rest & ((1i << piece) - 1)) << u32(bits));
            written |= field_at(select(0, field, n < members), at);
            rest >>= piece;
            at += bits + i32(piece);
        }
    }
    return bitcast<vec4<u32>>(sum_of_lanes(bitcast<vec4<i32>>(written)));
}

// The field that names the endpoint modes of several parts.
fn modes_field(split: i32, parts: i32) -> i32 {
    var lowest = 2;
    for (var part = 0; part < MOST_PARTS; part++) { // unroll
        lowest = select(lowest, min(lowest, endpoint_mode(split, part) >> 2u), part < parts);
    }
    var field = lowest + 1;
    for (var part = 0; part < MOST_PARTS; part++) { // unroll
        let mode = endpoint_mode(split, part);
        field |= select(0, (((mode >> 2u) - lowest) << u32(2 + part)) | ((mode & 3) << u32(2 + parts + 2 * part)), part < parts);
    }
    return select(endpoint_mode(split, 0) << 2u, field, is_mixed(split));
}

fn void_extent() -> vec4<u32> {
    return vec4(select(0xfffffdfcu, 0xfffffffcu, HDR), 0xffffffffu, first_texel());
}

// All of a block but its colours and its weights.
fn header(row: i32, split: i32, parts: i32) -> vec4<u32> {
    let head = (row & 2047) | ((parts - 1) << 11u);
    let below_weights = 128 - ((row >> 16u) & 127);
    if parts == 1 {
        return field_at(head | (endpoint_mode(split, 0) << 13u), 0) | field_at(max(second_channel(split), 0), below_weights - 2);
    }
    let modes = modes_field(split, parts);
    let seed = table(SEEDS + (split & 4095));
    return field_at(head | (seed << 13u) | ((modes & 63) << 23u), 0) | field_at(modes >> 6u, below_weights + 4 - 3 * parts);
}

fn list_colors(split: i32, parts: i32) -> i32 {
    var count = 0;
    for (var part = 0; part < parts; part++) {
        let values = 2 * (endpoint_mode(split, part) >> 2u) + 2;
        for (var n = first_item(); n < values; n += TEAM) {
            keep(count + n, root_of(recall(AT_BEST + 3 + 2 * part + (n & 1)), n >> 1u));
        }
        count += values;
    }
    return count;
}

fn list_weights(shape: i32, planes: i32) -> i32 {
    let sides = (vec3(shape) >> vec3(0u, 4u, 8u)) & vec3(15);
    let points = sides.x * sides.y * sides.z;
    for (var n = first_item(); n < points; n += TEAM) {
        let line = quotient(n, sides.x);
        let z = select(0, quotient(line, sides.y), AXES == 3);
        let pair = recall(AT_WEIGHTS + dot(vec3(n - line * sides.x, line - z * sides.y, z), STRIDES));
        keep(n * planes, root_of(pair, 1));
        if planes == 2 {
            keep(2 * n + 1, root_of(pair, 3));
        }
    }
    return points * planes;
}

// Without a fit it packs nothing of use, but still keeps step with the other blocks.
fn pack_fit(has_fit: bool) -> vec4<u32> {
    meet();
    var best = vec3(0);
    if has_fit {
        best = vec3(recall(AT_BEST), recall(AT_BEST + 1), recall(AT_BEST + 2));
    }
    let row = table(MODE_ROWS + 2 * best.x);
    let parts = part_count(best.y);
    let colors = sequence(COLOR_STEPS, best.z, list_colors(best.y, select(0, parts, has_fit)), select(29, 17, parts == 1));
    let shape = select(0, table(MODE_ROWS + 2 * best.x + 1), has_fit);
    let weights = sequence(WEIGHT_STEPS, (row >> 11u) & 15, list_weights(shape, 1 + ((row >> 15u) & 1)), 0);
    return header(row, best.y, parts) | colors | reverseBits(weights.wzyx);
}
