//! Writes a fit as 128 bits: the header and the colours from the bottom, the weights from the top.
//!
//! Each block's fields have lengths of their own, so the twin packs one block at a time.

use super::{
    fit::Fit,
    layout::MIXED,
    tables::{COLOR_STEPS, QUINTS, RANGES, TRITS, Tables, WEIGHT_STEPS},
    work::{Block, Work},
};
use crate::{
    codec::common::math::WORST,
    simd::{Int, Simd},
};

/// How many of a group's packed bits follow each of its values, four bits each.
const TRIT_PIECES: i32 = 0x1_2122;
const QUINT_PIECES: i32 = 0x223;

fn field_at(value: i32, at: i32) -> u128 {
    u128::from(value.cast_unsigned()) << at
}

/// The integer sequence of `values`, which are those of `range` in the table at `steps`.
fn sequence(tables: &Tables, steps: i32, range: i32, values: &[i32]) -> u128 {
    let facts = tables.word(RANGES + range);
    let (codes, bits) = (&tables.words[(steps + 256 * range) as usize..][..256], facts >> 9 & 15);
    match facts >> 13 {
        5 => groups::<3>(values, codes, bits, 5, &tables.words[QUINTS as usize..], QUINT_PIECES),
        3 => groups::<5>(values, codes, bits, 3, &tables.words[TRITS as usize..], TRIT_PIECES),
        _ => groups::<4>(values, codes, bits, 1, &[0], 0),
    }
}

/// A group that lacks values is filled with code 0, whose bits are all 0.
#[inline(always)]
fn groups<const SIZE: usize>(
    values: &[i32],
    codes: &[u32],
    bits: i32,
    base: u32,
    packings: &[u32],
    pieces: i32,
) -> u128 {
    let mut sequence = 0;
    for group in values.chunks(SIZE).rev() {
        let members: [u32; SIZE] = std::array::from_fn(|n| {
            group.get(n).map_or(0, |&value| codes[value as usize & 255] >> 16)
        });
        let mut packed = packings
            [members.iter().rev().fold(0, |number, code| number * base + (code >> bits)) as usize];
        let (mut fields, mut at) = (0, 0);
        for (n, code) in members.into_iter().enumerate() {
            let piece = pieces >> (4 * n) & 15;
            fields |=
                u64::from(code & ((1 << bits) - 1) | (packed & ((1 << piece) - 1)) << bits) << at;
            (packed, at) = (packed >> piece, at + bits + piece);
        }
        sequence = sequence << at | u128::from(fields);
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

/// All of a block but its colours and its weights.
fn header(tables: &Tables, row: i32, layout: i32, parts: i32) -> u128 {
    let (head, below_weights) = (row & 2047 | (parts - 1) << 11, 128 - (row >> 16 & 127));
    if parts == 1 {
        let channel = ((layout >> 12 & 7) - 1).max(0);
        return field_at(head | (layout >> 16 & 15) << 13, 0)
            | field_at(channel, below_weights - 2);
    }
    let modes = modes_field(layout, parts);
    let seed = tables.word(tables.patterns.seeds + (layout & 4095));
    field_at(head | seed << 13 | (modes & 63) << 23, 0)
        | field_at(modes >> 6, below_weights + 4 - 3 * parts)
}

#[inline(always)]
fn list_colors<'a, S: Simd>(
    fit: &Fit<S>,
    lane: usize,
    parts: i32,
    list: &'a mut [i32; 64],
) -> &'a [i32] {
    let mut count = 0;
    for (part, values) in (0..parts).zip(&fit.values) {
        for n in 0..2 * (fit.layout.lanes()[lane] >> (18 + 4 * part) & 3) + 2 {
            list[count] = values[n as usize % 2].lanes()[lane] >> (n / 2 * 8) & 255;
            count += 1;
        }
    }
    &list[..count]
}

#[inline(always)]
fn list_weights<'a, S: Simd>(
    work: &Work<S>,
    lane: usize,
    row: i32,
    list: &'a mut [i32; 64],
) -> &'a [i32] {
    let mut count = 0;
    for &place in &work.twin.tables.grids.rasters[(row >> 23) as usize] {
        for plane in 0..=row >> 15 & 1 {
            list[count] = work.best_weights[usize::from(place)].lanes()[lane] >> (16 * plane) & 255;
            count += 1;
        }
    }
    &list[..count]
}

/// The bits of one block of the batch.
#[inline(always)]
pub(super) fn pack_fit<S: Simd>(
    work: &Work<S>,
    block: &Block<S>,
    fit: &Fit<S>,
    lane: usize,
) -> u128 {
    let (tables, of) = (work.twin.tables, |value: &Int<S>| value.lanes()[lane]);
    if of(&fit.error) == WORST {
        return void_extent(work.twin.hdr, block.first.each_ref().map(of));
    }
    let (row, layout, mut list) = (of(&fit.row), of(&fit.layout), [0; 64]);
    let parts = tables.patterns.starts.partition_point(|&start| start <= layout & 4095) as i32;
    let colors = sequence(
        tables,
        COLOR_STEPS,
        of(&fit.color_range),
        list_colors(fit, lane, parts, &mut list),
    );
    let weights =
        sequence(tables, WEIGHT_STEPS, row >> 11 & 15, list_weights(work, lane, row, &mut list));
    header(tables, row, layout, parts)
        | colors << if parts == 1 { 17 } else { 29 }
        | weights.reverse_bits()
}
