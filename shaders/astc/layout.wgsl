// A *layout* says how a block is split, and how each part's endpoints are stored, in one word:
// the pattern in 12 bits, 1 plus the channel of the second plane in 3, whether the endpoint modes
// may differ, and then each part's endpoint mode in 4. WGSL reserves the word, so here it is `split`.

const MIXED = 1i << 15u;

fn part_count(split: i32) -> i32 {
    return min(1 + total(Color(Color(split & 4095) >= PATTERN_ENDS)), MOST_PARTS);
}

// −1 if there is one plane.
fn second_channel(split: i32) -> i32 {
    return ((split >> 12u) & 7) - 1;
}

fn is_mixed(split: i32) -> bool {
    return (split & MIXED) != 0;
}

fn endpoint_mode(split: i32, part: i32) -> i32 {
    return (split >> u32(16 + 4 * part)) & 15;
}

// The bits that hold neither weights nor colours.
fn header_bits(parts: i32, dual: bool, mixed: bool) -> i32 {
    return 2 * i32(dual) + select(23 + select(6, 3 * parts + 2, mixed), 17, parts == 1);
}

// A texel's part.
fn label_of(split: i32, t: i32) -> i32 {
    if MOST_PARTS == 1 {
        return 0;
    }
    return (table(LABELS + (split & 4095) * ((TEXELS + 15) / 16) + (t >> 4u)) >> u32(2 * (t & 15))) & 3;
}
