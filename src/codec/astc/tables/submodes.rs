//! Where the HDR endpoint modes keep their fields.
//!
//! A sub-mode's nth endpoint value holds the low bits of its nth field. Above them are
//! variable-placement bits: those that name the sub-mode, and the high bits of the fields up to the
//! nth. While the fields are filled in, the variable-placement bits wait in one word: five for the
//! first field, three for each later one, and the sub-mode's own from [`MODE_BITS_AT`] on.

/// Where the bits that name the sub-mode start among the variable-placement bits.
pub(crate) const MODE_BITS_AT: i32 = 20;

/// The first sub-mode of each kind, and the end of the last.
pub(crate) const RGB_SUBMODES: i32 = 0;
pub(crate) const SCALE_SUBMODES: i32 = RGB_SUBMODES + 9;
pub(crate) const LUMINANCE_SUBMODES: i32 = SCALE_SUBMODES + 6;
pub(crate) const ALPHA_SUBMODES: i32 = LUMINANCE_SUBMODES + 3;
const END: i32 = ALPHA_SUBMODES + 4;

/// For each value: the field's bits, the power of two that it counts in, and what lies above its low
/// bits, from bit 7 down. `a` to `f` are the fields and `t` is the tag, each with a bit's number.
/// A signed field's top bit is always listed, so that rounding leaves it alone.
type Submode = &'static [(u32, u32, &'static str)];

#[rustfmt::skip]
const SUBMODES: [Submode; END as usize] = [
    // Mode 11. The fields are the specification's a, c, b0, b1, d0 and d1. Sub-mode 8 is direct.
    &[(9, 3, ""), (6, 3, "t0 a8"), (7, 3, "t1 c6"), (7, 3, "t2 d6"), (7, 3, "t3 e6 e5"), (7, 3, "t4 f6 f5")],
    &[(9, 3, ""), (6, 3, "t0 a8"), (8, 3, "t1 c6"), (8, 3, "t2 d6"), (6, 3, "t3 c7 e5"), (6, 3, "t4 d7 f5")],
    &[(10, 2, ""), (7, 2, "t0 a8"), (6, 2, "t1 a9"), (6, 2, "t2 b6"), (7, 2, "t3 e6 e5"), (7, 2, "t4 f6 f5")],
    &[(10, 2, ""), (7, 2, "t0 a8"), (7, 2, "t1 c6"), (7, 2, "t2 d6"), (6, 2, "t3 a9 e5"), (6, 2, "t4 b6 f5")],
    &[(11, 1, ""), (6, 1, "t0 a8"), (8, 1, "t1 c6"), (8, 1, "t2 d6"), (5, 1, "t3 c7 a9 e4"), (5, 1, "t4 d7 a10 f4")],
    &[(11, 1, ""), (8, 1, "t0 a8"), (6, 1, "t1 a9"), (6, 1, "t2 a10"), (6, 1, "t3 b7 e5"), (6, 1, "t4 b6 f5")],
    &[(12, 0, ""), (7, 0, "t0 a8"), (7, 0, "t1 c6"), (7, 0, "t2 d6"), (5, 0, "t3 a11 a9 e4"), (5, 0, "t4 b6 a10 f4")],
    &[(12, 0, ""), (7, 0, "t0 a8"), (6, 0, "t1 a9"), (6, 0, "t2 a10"), (6, 0, "t3 a11 e5"), (6, 0, "t4 b6 f5")],
    &[(8, 4, ""), (8, 4, ""), (8, 4, ""), (8, 4, ""), (7, 5, "t3"), (7, 5, "t3")],
    // Mode 7: red, green, blue and the scale.
    &[(11, 1, "t1 t0"), (5, 1, "t2 a9 a8"), (5, 1, "t3 a7 a10"), (7, 1, "a6 d6 d5")],
    &[(11, 1, "t1 t0"), (6, 1, "t2 a8 b5"), (6, 1, "t3 a7 c5"), (5, 1, "a6 a10 a9")],
    &[(10, 2, "t1 t0"), (5, 2, "t2 a9 a8"), (5, 2, "t3 a7 a6"), (8, 2, "d7 d6 d5")],
    &[(9, 3, "t1 t0"), (6, 3, "t2 a8 b5"), (6, 3, "t3 a7 c5"), (7, 3, "a6 d6 d5")],
    &[(8, 4, "t1 t0"), (7, 4, "t2 b6 b5"), (7, 4, "t3 c6 c5"), (6, 4, "a6 a7 d5")],
    &[(7, 5, "t1 t0"), (7, 5, "t2 b6 b5"), (7, 5, "t3 c6 c5"), (7, 5, "a6 d6 d5")],
    // Mode 3, a base and an offset, then mode 2.
    &[(11, 1, "t0"), (4, 1, "a10 a9 a8 a7")],
    &[(10, 2, "t0"), (5, 2, "a9 a8 a7")],
    &[(8, 4, ""), (8, 4, "")],
    // The alpha of mode 15: a base and a signed offset, or in sub-mode 3 both ends.
    &[(8, 4, "t0"), (6, 4, "t1 a7 b5")],
    &[(9, 3, "t0"), (5, 3, "t1 a8 a7 b4")],
    &[(10, 2, "t0"), (4, 2, "t1 a9 a8 a7 b3")],
    &[(7, 5, "t0"), (7, 5, "t1")],
];

/// For each sub-mode of mode 11, the bits that its fields b, c and d reach on the 12-bit scale, a hex digit
/// each. The finest comes last.
pub(crate) const SUBMODE_REACHES: [i32; 8] = {
    let (mut reaches, mut n) = ([0; 8], 0);
    while n < 8 {
        let fields = SUBMODES[RGB_SUBMODES as usize + n];
        let power = fields[0].1;
        // The top bit of d is its sign.
        reaches[n] = ((fields[2].0 + power) << 8
            | (fields[1].0 + power) << 4
            | (fields[4].0 + power - 1)) as i32;
        n += 1;
    }
    reaches
};

/// Twelve words for each sub-mode, two for each value. The first: the field's bits, how many of them
/// are low, its power of two and where its high bits go among the variable-placement bits, a byte each.
/// The second: the variable-placement bits that the value's bits 3 to 7 take, in 5 bits each. Bit 31 is
/// always 0.
pub(super) fn words() -> Vec<u32> {
    let high_bits_at = |field: usize| if field == 0 { 0 } else { 2 + 3 * field as u32 };
    let submode_words = |submode: Submode| {
        let low_bits = |field: usize| 8 - submode[field].2.split_whitespace().count() as u32;
        let source = |name: &str| {
            let bit: u32 = name[1..].parse().expect("a bit's number follows its field");
            match name.as_bytes()[0] {
                b't' => MODE_BITS_AT as u32 + bit,
                letter => {
                    high_bits_at((letter - b'a').into()) + bit - low_bits((letter - b'a').into())
                }
            }
        };
        let mut words = [0; 12];
        for (field, &(bits, power, above)) in submode.iter().enumerate() {
            let sources = above.split_whitespace().map(source).chain([31; 5]).take(5);
            words[2 * field] =
                bits | low_bits(field) << 8 | power << 16 | high_bits_at(field) << 24;
            words[2 * field + 1] = sources.fold(0, |word, source| word << 5 | source);
        }
        words
    };
    SUBMODES.into_iter().flat_map(submode_words).collect()
}
