//! Writes a fit as 128 bits: the header and the colours from the bottom, the weights from the top.
//!
//! Each block's fields have lengths of their own, so the twin packs one block at a time.

use super::{
    fit::Fit,
    layout::{MIXED, part_count},
    tables::{COLOR_STEPS, QUINTS, RANGES, TRITS, Tables, WEIGHT_STEPS},
    work::{Block, Work},
};
use crate::{codec::common::math::WORST, simd::Simd};

/// How many of a group's packed bits follow each of its values, four bits each.
const TRIT_PIECES: i32 = 0x1_2122;
const QUINT_PIECES: i32 = 0x223;

/// The integer sequence of `values`, which are those of `range` in the table at `steps`.
fn sequence(tables: &Tables, steps: i32, range: i32, values: &[i32]) -> u128 {
    let facts = tables.word(RANGES + range);
    let (bits, base) = (facts >> 9 & 15, facts >> 13);
    let (size, table, pieces) = match base {
        5 => (3, QUINTS, QUINT_PIECES),
        3 => (5, TRITS, TRIT_PIECES),
        _ => (5, TRITS, 0),
    };
    let (mut sequence, mut at) = (0, 0);
    for group in values.chunks(size) {
        let (mut codes, mut number) = ([0; 5], 0);
        for (code, value) in codes.iter_mut().zip(group).rev() {
            *code = tables.word(steps + 256 * range + value) >> 16;
            number = number * base + (*code >> bits);
        }
        let mut packed = tables.word(table + number);
        for (n, code) in codes[..group.len()].iter().enumerate() {
            let piece = pieces >> (4 * n) & 15;
            let field = code & ((1 << bits) - 1) | (packed & ((1 << piece) - 1)) << bits;
            sequence |= (field as u128) << at;
            (packed, at) = (packed >> piece, at + bits + piece);
        }
    }
    sequence
}

/// The field that names the endpoint modes of several parts.
fn modes_field(layout: i32, parts: i32) -> i32 {
    let mode = |part: i32| layout >> (16 + 4 * part) & 15;
    if layout & MIXED == 0 {
        return mode(0) << 2;
    }
    let class = (0..parts).fold(2, |class, part| class.min(mode(part) >> 2));
    let bits = |part| {
        ((mode(part) >> 2) - class) << (2 + part) | (mode(part) & 3) << (2 + parts + 2 * part)
    };
    (0..parts).fold(class + 1, |field, part| field | bits(part))
}

fn void_extent(hdr: bool, color: [i32; 2]) -> u128 {
    let words = [
        0xffff_fdfc | u32::from(hdr) << 9,
        u32::MAX,
        color[0].cast_unsigned(),
        color[1].cast_unsigned(),
    ];
    words.into_iter().rev().fold(0, |block, word| block << 32 | u128::from(word))
}

/// Packs each block of the batch that `blocks` has room for.
#[inline(always)]
pub(super) fn pack_fits<S: Simd>(
    work: &Work<S>,
    block: &Block<S>,
    fit: &Fit<S>,
    blocks: &mut [u8],
) {
    let (tables, counts) = (work.twin.tables, part_count(work, fit.layout));
    let void = (block.flat | fit.error.eq(WORST)).int();
    for (lane, bytes) in blocks.chunks_exact_mut(16).enumerate() {
        if void.lanes()[lane] != 0 {
            let color = [block.first[0].lanes()[lane], block.first[1].lanes()[lane]];
            bytes.copy_from_slice(&void_extent(work.twin.hdr, color).to_le_bytes());
            continue;
        }
        let (row, layout, parts) =
            (fit.row.lanes()[lane], fit.layout.lanes()[lane], counts.lanes()[lane]);
        let (mut list, mut count) = ([0; 64], 0);
        for part in 0..parts {
            for n in 0..2 * ((layout >> (18 + 4 * part) & 3) + 1) {
                list[count] =
                    fit.values[part as usize][n as usize % 2].lanes()[lane] >> (n / 2 * 8) & 255;
                count += 1;
            }
        }
        let colors = sequence(tables, COLOR_STEPS, fit.color_range.lanes()[lane], &list[..count]);

        let [width, height, depth] = tables.grids.sides[(row >> 23) as usize];
        let planes = 1 + (row >> 15 & 1);
        count = 0;
        for z in 0..depth {
            for y in 0..height {
                let start = (z * tables.size[1] as u32 + y) * tables.size[0] as u32;
                for pair in &work.best_weights[start as usize..][..width as usize] {
                    for plane in 0..planes {
                        list[count] = pair.lanes()[lane] >> (16 * plane) & 255;
                        count += 1;
                    }
                }
            }
        }
        let weights = sequence(tables, WEIGHT_STEPS, row >> 11 & 15, &list[..count]);
        let bits = join(tables, row, layout, parts, colors) | weights.reverse_bits();
        bytes.copy_from_slice(&bits.to_le_bytes());
    }
}

/// All of a block but its weights.
fn join(tables: &Tables, row: i32, layout: i32, parts: i32, colors: u128) -> u128 {
    let field = |value: i32, at: i32| (value as u128) << at;
    let (head, below_weights) = (field(row & 2047 | (parts - 1) << 11, 0), 128 - (row >> 16 & 127));
    if parts == 1 {
        let channel = ((layout >> 12 & 7) - 1).max(0);
        return head
            | field(layout >> 16 & 15, 13)
            | colors << 17
            | field(channel, below_weights - 2);
    }
    let (seed, modes) =
        (tables.word(tables.patterns.seeds + (layout & 4095)), modes_field(layout, parts));
    head | field(seed | (modes & 63) << 10, 13)
        | colors << 29
        | field(modes >> 6, below_weights + 4 - 3 * parts)
}
