//! Splits the work among runners that never talk to each other.
//!
//! Each file ranks the shards by a hash of its name, and takes the first that has room, the largest
//! file first. The room keeps shards balanced, and the hash keeps most files where they were when
//! others come and go.

use std::{cmp::Reverse, str::FromStr};

const MAX_SHARDS: usize = 4096;

/// A shard has room for an even share, and for one part in this many more.
const SLACK: u64 = 20;

#[derive(Clone, Copy)]
pub struct Shard {
    /// From 0.
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = text.split_once('/');
        match parts.and_then(|(number, count)| Some((number.parse().ok()?, count.parse().ok()?))) {
            Some((number, count @ ..=MAX_SHARDS)) if (1..=count).contains(&number) => {
                Ok(Self { index: number - 1, count })
            }
            _ => Err(format!("use I/N, such as 1/4, with I from 1 to N and N up to {MAX_SHARDS}")),
        }
    }
}

impl Shard {
    /// For each name and size, whether it is this shard's.
    pub fn select(self, files: &[(&str, u64)]) -> Vec<bool> {
        assign(files, self.count).into_iter().map(|shard| shard == self.index).collect()
    }
}

fn assign(files: &[(&str, u64)], count: usize) -> Vec<usize> {
    let share = files.iter().map(|(_, size)| size).sum::<u64>().div_ceil(count as u64);
    let room = share + share / SLACK;
    let mut order: Vec<usize> = (0..files.len()).collect();
    order.sort_by_key(|&file| (Reverse(files[file].1), files[file].0));

    let (mut loads, mut shards) = (vec![0; count], vec![0; files.len()]);
    let mut ranks = vec![[0; 8]; count];
    for file in order {
        let (name, size) = files[file];
        blake3::Hasher::new().update(name.as_bytes()).finalize_xof().fill(ranks.as_flattened_mut());
        // Where no shard has room, the emptiest takes it.
        let preference = |&shard: &usize| ((loads[shard] + size).max(room), ranks[shard]);
        shards[file] = (0..count).min_by_key(preference).expect("there is a shard");
        loads[shards[file]] += size;
    }
    shards
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_are_balanced_and_a_new_file_moves_few_others() {
        let mut random = fastrand::Rng::with_seed(1);
        let names: Vec<String> = (0..401).map(|n| format!("props/{n}.ktx2")).collect();
        let files: Vec<_> = names.iter().map(|n| (&**n, 4096 << (2 * random.u32(..6)))).collect();
        let (before, after) = (assign(&files[..400], 8), assign(&files, 8));

        let mut loads = [0; 8];
        after.iter().zip(&files).for_each(|(&shard, (_, size))| loads[shard] += size);
        let total: u64 = loads.iter().sum();
        assert!(loads.iter().all(|load| load * 800 <= total * 106), "{loads:?}");
        let moved = before.iter().zip(&after).filter(|(before, after)| before != after).count();
        assert!(moved <= 40, "{moved} files moved");

        let reversed: Vec<_> = files.into_iter().rev().collect();
        assert!(assign(&reversed, 8).iter().rev().eq(&after));
    }
}
