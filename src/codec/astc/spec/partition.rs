//! The partition patterns. A hash of the seed gives each partition a sawtooth over the block, and a
//! texel belongs to the one that is highest there.

/// Which of `count` partitions holds `texel`, in the pattern of a 10-bit `seed`.
pub(crate) fn partition_of(footprint: [u32; 3], count: u32, seed: u32, texel: [u32; 3]) -> u32 {
    Pattern::new(footprint, count, seed).partition_of(texel)
}

/// One pattern, with its hash worked out.
pub(crate) struct Pattern {
    /// For each partition, the slopes along x, y and z, and the height at the origin.
    teeth: [[u32; 4]; 4],
}

impl Pattern {
    pub(crate) fn new(footprint: [u32; 3], count: u32, seed: u32) -> Self {
        let random = hash(seed + (count - 1) * 1024);
        let by_seed = if seed & 2 != 0 { 4 } else { 5 };
        let by_count = if count == 3 { 6 } else { 5 };
        let (x, y) = if seed & 1 != 0 { (by_seed, by_count) } else { (by_count, by_seed) };
        let z = if seed & 16 != 0 { x } else { y };
        let stretch = if footprint.iter().product::<u32>() < 31 { 2 } else { 1 };
        let slope =
            |at: u32, shift: u32| ((random.rotate_right(at) & 15).pow(2) >> shift) * stretch;
        let tooth = |i: u32| {
            let z_at = [26, 30, 18, 22][i as usize];
            [slope(8 * i, x), slope(8 * i + 4, y), slope(z_at, z), random >> (14 - 4 * i) & 63]
        };
        Self { teeth: [0, 1, 2, 3].map(|i| if i < count { tooth(i) } else { [0; 4] }) }
    }

    pub(crate) fn partition_of(&self, [x, y, z]: [u32; 3]) -> u32 {
        let [a, b, c, d] = self.teeth.map(|[dx, dy, dz, h]| (dx * x + dy * y + dz * z + h) & 63);
        // The low bits break a tie in favour of the first partition.
        3 - ((a << 2 | 3).max(b << 2 | 2).max(c << 2 | 1).max(d << 2) & 3)
    }
}

fn hash(mut p: u32) -> u32 {
    p ^= p >> 15;
    p = p.wrapping_sub(p << 17);
    p = p.wrapping_add(p << 7);
    p = p.wrapping_add(p << 4);
    p ^= p >> 5;
    p = p.wrapping_add(p << 16);
    p ^= p >> 7;
    p ^= p >> 3;
    p ^= p << 6;
    p ^ p >> 17
}
