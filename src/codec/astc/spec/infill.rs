//! Which weights of the grid a texel's weight is mixed from: the four around it in 2D, and the
//! corners of the simplex that holds it in 3D.

/// A position in the grid, and its share in sixteenths.
pub(crate) type Tap = ([u32; 3], u32);

/// The shares add up to 16. A tap with no share may lie outside the grid.
pub(crate) fn taps(footprint: [u32; 3], grid: [u32; 3], texel: [u32; 3]) -> [Tap; 4] {
    let place = [0, 1, 2].map(|axis| sixteenths(footprint[axis], grid[axis], texel[axis]));
    let (corner, fraction) = (place.map(|at| at >> 4), place.map(|at| at & 15));
    if footprint[2] == 1 { bilinear(corner, fraction) } else { simplex(corner, fraction) }
}

/// Where a texel lies along one axis of the grid.
fn sixteenths(texels: u32, weights: u32, texel: u32) -> u32 {
    let scale = (1024 + texels / 2).checked_div(texels - 1).unwrap_or(0);
    (scale * texel * (weights - 1) + 32) >> 6
}

fn bilinear([x, y, _]: [u32; 3], [right, down, _]: [u32; 3]) -> [Tap; 4] {
    let both = (right * down + 8) >> 4;
    [
        ([x, y, 0], 16 + both - right - down),
        ([x + 1, y, 0], right - both),
        ([x, y + 1, 0], down - both),
        ([x + 1, y + 1, 0], both),
    ]
}

/// Walks to the opposite corner, along the axis of the largest fraction first.
fn simplex(mut corner: [u32; 3], fraction: [u32; 3]) -> [Tap; 4] {
    let mut axes = [0, 1, 2];
    axes.sort_by_key(|&axis| std::cmp::Reverse(fraction[axis]));
    let mut taps = [(corner, 16); 4];
    for (step, axis) in axes.into_iter().enumerate() {
        corner[axis] += 1;
        taps[step].1 -= fraction[axis];
        taps[step + 1] = (corner, fraction[axis]);
    }
    taps
}
