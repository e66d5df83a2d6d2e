//! Hands bands of rows to the mip filter's twin, a band for each task.

use super::Cpu;
use crate::{
    Error, Progress,
    mips::{
        Rules,
        filter::finish,
        hdr::filter_rows,
        taps::{Axes, Taps},
        tile::Tile,
    },
    simd::{Simd, with_simd},
    texture::source::Source,
};

/// The rows of the result in a task. Neighbouring tasks both filter the source rows between them.
const BAND: usize = 64;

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
        let slices = out.chunks_mut(columns.len() * rows.len()).zip(slices.chunks(1));
        let bands = slices.flat_map(|(out, slice)| {
            let bands = out.chunks_mut(columns.len() * BAND).zip(rows.chunks(BAND));
            bands.map(move |(out, rows)| (out, [&columns[..], rows, slice]))
        });
        self.threads.for_each(Vec::from_iter(bands).into_iter(), progress, || {
            |(out, taps)| self.filter_band(source, taps, rules, out)
        })
    }

    fn filter_band(&self, source: Source, taps: [&[Taps]; 3], rules: Rules, out: &mut [[u8; 4]]) {
        if rules.hdr.is_some() {
            return with_simd!(self.width, simd => filter_rows(simd, source, taps, out));
        }
        let [columns, rows, slice] = taps;
        for (left, part) in (0..).step_by(COLUMNS).zip(columns.chunks(COLUMNS)) {
            let (taps, out) = ([part, rows, slice], &mut out[left..]);
            with_simd!(self.width, simd => simd.vectorize(
                #[inline(always)]
                || finish(&Tile::new(simd, source, taps, rules), out, columns.len())
            ));
        }
    }
}
