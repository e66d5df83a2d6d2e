//! The filter that takes a block's texels to the grid of `instant`: least squares, one axis at a time.
//!
//! In 3D it stands for an infill that is linear along each axis, which the simplex one is nearly.

use super::{coordinates, pack};
use crate::codec::astc::spec::infill::taps;

/// What the taps of each weight add up to.
const WHOLE: i32 = 64;

/// For each weight along an axis, what it takes from each texel.
fn least_squares(texels: u32, weights: u32) -> Vec<Vec<f64>> {
    let (count, width) = (weights as usize, (weights + texels) as usize);
    // The normal equations, with the transposed infill on their right.
    let mut rows = vec![vec![0.0; width]; count];
    for texel in 0..texels {
        let infill = taps([texels, 1, 1], [weights, 1, 1], [texel, 0, 0]);
        let infill = infill.iter().filter(|(_, share)| *share > 0);
        for (at, share) in infill.clone() {
            let row = &mut rows[at[0] as usize];
            row[count + texel as usize] = f64::from(16 * share);
            for (other, other_share) in infill.clone() {
                row[other[0] as usize] += f64::from(share * other_share);
            }
        }
    }
    for pivot in 0..count {
        let scaled: Vec<_> = rows[pivot].iter().map(|value| value / rows[pivot][pivot]).collect();
        for row in &mut rows {
            let factor = row[pivot];
            row.iter_mut().zip(&scaled).for_each(|(value, scaled)| *value -= factor * scaled);
        }
        rows[pivot] = scaled;
    }
    rows.into_iter().map(|row| row[count..].to_vec()).collect()
}

/// Rounds running sums, so that the taps add up to [`WHOLE`].
fn rounded(taps: impl Iterator<Item = f64>) -> Vec<i32> {
    let (mut sum, mut given) = (0.0, 0);
    let round = |tap| {
        sum += tap * f64::from(WHOLE);
        let before = std::mem::replace(&mut given, f64::round(sum) as i32);
        given - before
    };
    taps.map(round).collect()
}

/// For each weight of a row, its taps, filled up to a multiple of four.
pub(super) fn row_filter(size: [u32; 3], grid: [u32; 3]) -> Vec<i32> {
    let padded = |taps: Vec<f64>| {
        let mut taps = rounded(taps.into_iter());
        taps.resize(taps.len().next_multiple_of(4), 0);
        taps
    };
    least_squares(size[0], grid[0]).into_iter().flat_map(padded).collect()
}

/// For each row of texels, four words: its tap for each row of weights, as a signed byte.
pub(super) fn column_filter(size: [u32; 3], grid: [u32; 3]) -> Vec<u32> {
    let [down, deep] = [1, 2].map(|axis| least_squares(size[axis], grid[axis]));
    let rows = |[_, height, depth]: [u32; 3]| {
        coordinates([height, depth, 1]).map(|at| at.map(|n| n as usize))
    };
    let taps: Vec<_> = rows(grid)
        .map(|[j, k, _]| rounded(rows(size).map(|[y, z, _]| down[j][y] * deep[k][z])))
        .collect();
    let byte = |row: usize, j: usize| taps.get(j).map_or(0, |taps| taps[row].cast_unsigned() & 255);
    let bytes: Vec<_> = (0..16 * rows(size).count()).map(|n| byte(n / 16, n % 16)).collect();
    pack(&bytes, 8).collect()
}

#[cfg(test)]
mod tests {
    use crate::{Footprint, codec::astc::tables::Tables};

    /// The shader's sums are exact only within that.
    #[test]
    fn no_filter_has_a_gain_over_eight() {
        for &footprint in Footprint::ALL {
            let tables = Tables::of(footprint);
            let (quick, width) = (&tables.quick, tables.size[0] as usize);
            let sizes = |taps: &[i32]| taps.iter().map(|tap| tap.abs()).sum::<i32>();
            let across =
                quick.row_filter.chunks(width.next_multiple_of(4)).map(sizes).max().unwrap();
            let rows = &tables.words[quick.column_filter_at as usize..]
                [..4 * tables.texels as usize / width];
            let tap = |row: &[u32], j: usize| i32::from((row[j / 4] >> (8 * (j % 4))) as i8);
            let down = (0..16)
                .map(|j| rows.chunks(4).map(|row| tap(row, j).abs()).sum::<i32>())
                .max()
                .unwrap();
            assert!(across * down <= 8 * super::WHOLE.pow(2), "{footprint}: {across} and {down}");
        }
    }
}
