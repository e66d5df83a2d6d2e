//! The block modes of a footprint, the likeliest first, so that a preset can take the first few.

use super::{positions, push};
use crate::codec::astc::spec::{infill::taps, mode::BlockMode};

pub(crate) struct Modes {
    /// Two words for each mode. The first: its own 11 bits, its range in 4, whether it has two
    /// planes, the bits of its weights in 7 and its grid's number in 7. The second: the grid's sides
    /// in 4 bits each, then in 256ths and 9 bits each, how much of a weight's noise reaches the
    /// texels, and the grid's points for each texel.
    pub rows: i32,
    /// Where three lists start, and where the last ends: the modes for a whole block, for two planes,
    /// and for several parts.
    pub starts: [i32; 4],
}

/// Also returns the grids, in the order of their numbers.
pub(super) fn append(words: &mut Vec<u32>, size: [u32; 3]) -> (Modes, Vec<[u32; 3]>) {
    let (mut modes, mut grids) = (Vec::<(u32, BlockMode)>::new(), Vec::new());
    for (bits, mode) in (0..2048).filter_map(|bits| Some((bits, BlockMode::from_bits(bits, size)?)))
    {
        if modes.iter().all(|known| known.1 != mode) {
            modes.push((bits, mode));
        }
        if !grids.contains(&mode.grid) {
            grids.push(mode.grid);
        }
    }
    let shapes: Vec<u32> = grids.iter().map(|&grid| shape(size, grid)).collect();
    let row = |(bits, mode): (u32, BlockMode)| {
        let grid = grids.iter().position(|&grid| grid == mode.grid).expect("each grid is listed");
        let (range, dual) = (u32::from(mode.range.0), u32::from(mode.dual));
        [
            bits | range << 11 | dual << 15 | mode.weight_bits() << 16 | (grid as u32) << 23,
            shapes[grid],
        ]
    };
    // Several parts need many bits for their colours, and how many varies more.
    let lists =
        [(false, 75, 2), (true, 72, 2), (false, 50, 1)].map(|(dual, usual_bits, strictness)| {
            let mut list: Vec<_> =
                modes.iter().copied().filter(|(_, mode)| mode.dual == dual).collect();
            let oddness = |mode: BlockMode| {
                strictness * mode.weight_bits().abs_diff(usual_bits) + coarseness(mode)
            };
            list.sort_by_key(|&(bits, mode)| (oddness(mode), bits));
            list
        });
    let starts = [0, 1, 2, 3].map(|list| lists[..list].iter().map(Vec::len).sum::<usize>() as i32);
    (Modes { rows: push(words, lists.into_iter().flatten().flat_map(row)), starts }, grids)
}

/// Fewer weights than a block can hold are less often the best use of its bits.
fn coarseness(mode: BlockMode) -> u32 {
    2 * (48 - u64::from(mode.weight_count()).pow(8).ilog2())
}

fn shape(size: [u32; 3], grid: [u32; 3]) -> u32 {
    let texels = positions(size).count() as u32;
    let shares = positions(size).flat_map(|texel| taps(size, grid, texel));
    let noise = shares.map(|(_, share)| share * share).sum::<u32>() / texels;
    let density = 256 * grid.iter().product::<u32>() / texels;
    grid[0] | grid[1] << 4 | grid[2] << 8 | noise << 12 | density << 21
}
