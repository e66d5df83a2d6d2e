//! How each grid of weights spreads over the texels.
//!
//! A grid's point at (x, y, z) has the *place* of the texel at (x, y, z). So a point's neighbours
//! are the same steps away in every grid.

use super::{pack, positions, push};
use crate::codec::astc::spec::infill::taps;

pub(crate) struct Grids {
    /// A word for each grid and texel: the place of the first of its four points in 8 bits, the
    /// shares of the first three in 5 bits each, and in 3D the axes of the first and the last step
    /// from point to point, in 2 bits each.
    pub taps: i32,
    /// `point_words` for each grid and place: the sum of the point's shares, or 0 outside the grid.
    /// Then a byte for each neighbour: how far the point should give way when that one moves, in
    /// 128ths.
    pub points: i32,
    pub point_words: i32,
    /// The steps to the points that can share a texel with a point.
    pub neighbors: Vec<i32>,
    /// 17 words for each grid: where each of four classes of points ends in a list, then the list of
    /// places, a byte each. Points of one class share no texel, so they can move at once.
    pub orders: i32,
    /// Every place in the order of the classes.
    pub places: Vec<usize>,
    /// For each axis, and each smaller number of points along it from 2 up: unit vectors that span
    /// what those points cannot reproduce. Each is signed bytes in 128ths, padded to whole words.
    pub blind: [i32; 3],
    /// The points along each axis of each grid.
    pub sides: Vec<[u32; 3]>,
}

pub(super) fn append(words: &mut Vec<u32>, size: [u32; 3], grids: &[[u32; 3]]) -> Grids {
    let [row, slice] = [size[0] as i32, (size[0] * size[1]) as i32];
    let forward: &[i32] = match size[2] {
        1 => &[1, row - 1, row, row + 1],
        _ => &[1, row, row + 1, slice, slice + 1, slice + row, slice + row + 1],
    };
    let neighbors: Vec<i32> = forward.iter().flat_map(|&step| [step, -step]).collect();
    let tap_words = |&grid| positions(size).map(move |texel| tap_word(size, grid, texel));
    Grids {
        taps: push(words, grids.iter().flat_map(tap_words)),
        points: push(words, grids.iter().flat_map(|&grid| points(size, grid, &neighbors))),
        point_words: 1 + neighbors.len().div_ceil(4) as i32,
        orders: push(words, grids.iter().flat_map(|&grid| order(size, grid))),
        places: by_class(size, size).concat().into_iter().map(|place| place as usize).collect(),
        blind: size.map(|side| push(words, (2..side).flat_map(|points| blind(side, points)))),
        neighbors,
        sides: grids.to_vec(),
    }
}

fn place(size: [u32; 3], [x, y, z]: [u32; 3]) -> u32 {
    (z * size[1] + y) * size[0] + x
}

fn tap_word(size: [u32; 3], grid: [u32; 3], texel: [u32; 3]) -> u32 {
    let mut taps = taps(size, grid, texel);
    taps.sort_by_key(|&(point, _)| place(size, point));
    let axis = |step: usize| (0..3).position(|axis| taps[step].0[axis] < taps[step + 1].0[axis]);
    let [first, last] = [0, 2].map(|step| axis(step).expect("each step goes forward") as u32);
    place(size, taps[0].0)
        | taps[0].1 << 8
        | taps[1].1 << 13
        | taps[2].1 << 18
        | first << 23
        | last << 25
}

fn points(size: [u32; 3], grid: [u32; 3], neighbors: &[i32]) -> Vec<u32> {
    let mut sums = vec![(0, 0, [0; 16]); positions(size).count()];
    for texel in positions(size) {
        let taps = taps(size, grid, texel).map(|(point, share)| (place(size, point) as i32, share));
        for &(own, share) in taps.iter().filter(|tap| tap.1 > 0) {
            let (mass, square, products) = &mut sums[own as usize];
            *mass += share;
            *square += share * share;
            for (other, other_share) in taps {
                if let Some(n) = neighbors.iter().position(|&step| step == other - own) {
                    products[n] += share * other_share;
                }
            }
        }
    }
    let row = |(mass, square, products): (u32, u32, [u32; 16])| {
        let ratios = products.map(|product| ((256 * product / square.max(1)).div_ceil(2)).min(255));
        [mass].into_iter().chain(pack(&ratios[..neighbors.len()], 8)).collect::<Vec<_>>()
    };
    sums.into_iter().flat_map(row).collect()
}

fn by_class(size: [u32; 3], grid: [u32; 3]) -> [Vec<u32>; 4] {
    let class =
        |[x, y, z]: [u32; 3]| if size[2] == 1 { x % 2 + y % 2 * 2 } else { (x + y + z) % 4 };
    [0, 1, 2, 3].map(|wanted| {
        positions(grid).filter(|&at| class(at) == wanted).map(|at| place(size, at)).collect()
    })
}

fn order(size: [u32; 3], grid: [u32; 3]) -> Vec<u32> {
    let classes = by_class(size, grid);
    let mut bytes: Vec<u32> = (1..=4).map(|end| classes[..end].concat().len() as u32).collect();
    bytes.extend(classes.concat());
    bytes.resize(68, 0);
    pack(&bytes, 8).collect()
}

/// Gram-Schmidt on the points' own shapes, and then on single texels: what those add is the rest.
fn blind(side: u32, points: u32) -> Vec<u32> {
    let mut shapes = vec![vec![0.0; side as usize]; points as usize];
    for x in 0..side {
        for (point, share) in taps([side, side, 1], [points, 2, 1], [x, 0, 0]) {
            if share > 0 {
                shapes[point[0] as usize][x as usize] += f64::from(share);
            }
        }
    }
    let single = |at| (0..side).map(|x| f64::from(u8::from(x == at))).collect();
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut basis: Vec<Vec<f64>> = Vec::new();
    for mut vector in shapes.into_iter().chain((0..side).map(single)) {
        for earlier in &basis {
            let along = dot(&vector, earlier);
            vector.iter_mut().zip(earlier).for_each(|(value, unit)| *value -= along * unit);
        }
        let length = dot(&vector, &vector).sqrt();
        if length > 1e-4 {
            basis.push(vector.iter().map(|value| value / length).collect());
        }
    }
    assert_eq!(basis.len(), side as usize);
    let words = |vector: &Vec<f64>| {
        // Rounding the running sum keeps the total at 0, so that a flat line loses nothing.
        let (mut exact, mut rounded) = (0.0, 0);
        let bytes = vector.iter().map(|value| {
            exact += value * 128.0;
            let byte = (exact.round() as i32 - rounded).clamp(-128, 127);
            rounded += byte;
            byte.cast_unsigned() & 255
        });
        pack(&bytes.collect::<Vec<_>>(), 8).collect::<Vec<_>>()
    };
    basis[points as usize..].iter().flat_map(words).collect()
}
