//! Hands bands of rows to the mip filter's twin, a band for each task.

use rayon::prelude::*;

use super::Cpu;
use crate::{
    Error, Progress,
    mips::{Rules, filter::Tile, light::filter_rows, taps::Axes},
    simd::{Simd, with_simd},
    source::Source,
};

/// The rows of the result in a task. Neighbouring tasks both filter the source rows between them.
const BAND: usize = 32;

/// The columns that are made together, so that their source stays in the cache.
const COLUMNS: usize = 128;

impl Cpu {
    /// Fills `out` with `source`, filtered by `axes`.
    pub(crate) fn filter(
        &self,
        source: Source,
        [columns, rows, slices]: &Axes,
        rules: Rules,
        progress: &Progress,
        out: &mut [[u8; 4]],
    ) -> Result<(), Error> {
        let slices = out.par_chunks_mut(columns.len() * rows.len()).zip(slices.par_chunks(1));
        let bands = slices.flat_map(|(out, slice)| {
            let bands = out.par_chunks_mut(columns.len() * BAND).zip(rows.par_chunks(BAND));
            bands.map(move |(out, rows)| (out, rows, slice))
        });
        self.install(|| {
            bands.try_for_each(|(out, rows, slice)| {
                progress.check()?;
                if rules.hdr.is_some() {
                    with_simd!(self.width, simd => filter_rows(simd, source, [columns, rows, slice], out));
                    return Ok(());
                }
                for (left, part) in (0..).step_by(COLUMNS).zip(columns.chunks(COLUMNS)) {
                    let (taps, out) = ([part, rows, slice], &mut out[left..]);
                    with_simd!(self.width, simd => simd.vectorize(
                        #[inline(always)]
                        || Tile::new(source, taps, rules).finish(out, columns.len())
                    ));
                }
                Ok(())
            })
        })
    }
}
