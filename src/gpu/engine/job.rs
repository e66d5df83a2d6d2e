//! A prepared compression, and the ways to record it.

use std::ops::Range;

use super::work::Work;

/// A compression from one place on the GPU to another, made by [`GpuEncoder::job`](crate::GpuEncoder::job).
///
/// It keeps its source and target alive and owns its parameters and scratch, so any number of jobs
/// can share a submission. Recording creates no GPU resource, never waits and never submits.
///
/// ```
/// use blockfit::{Job, JobCursor, wgpu};
///
/// /// Redoes the small jobs in every frame, and spreads a large one over several.
/// fn frame(small: &[Job], large: &Job, cursor: &mut JobCursor, commands: &mut wgpu::CommandEncoder) {
///     Job::record_all(small, commands);
///     if large.record_slice(commands, cursor, 256 * 1024) {
///         println!("the large texture is whole");
///     }
/// }
/// ```
#[derive(Debug)]
pub struct Job {
    parts: Vec<Work>,
    label: String,
    timestamps: Option<(wgpu::QuerySet, Option<u32>, Option<u32>)>,
}

/// How far [`Job::record_slice`] has come. The default is the start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct JobCursor {
    part: usize,
    step: u32,
}

impl Job {
    pub(super) fn new(parts: Vec<Work>, label: String) -> Self {
        Self { parts, label, timestamps: None }
    }

    /// Names the job's compute pass, for debuggers and profilers.
    pub fn set_label(&mut self, label: impl Into<String>) {
        self.label = label.into();
    }

    /// Has later recordings write timestamps around their compute pass, or with `None` stops that.
    /// It is cheap enough to call every frame. The copy into a target texture follows the pass.
    ///
    /// `writes` goes to wgpu as it is, and wgpu validates it with the commands.
    pub fn set_timestamp_writes(&mut self, writes: Option<wgpu::ComputePassTimestampWrites>) {
        self.timestamps = writes.map(|writes| {
            (
                writes.query_set.clone(),
                writes.beginning_of_pass_write_index,
                writes.end_of_pass_write_index,
            )
        });
    }

    /// Records the whole job. Later commands in `commands` see the result.
    ///
    /// A driver resets a GPU that is busy for about two seconds, so a large texture at a slow preset
    /// needs [`record_slice`](Self::record_slice).
    pub fn record(&self, commands: &mut wgpu::CommandEncoder) {
        Self::record_all([self], commands);
    }

    /// Records several jobs in one compute pass, which is cheaper for many small ones. The pass has
    /// the label and timestamps of the first.
    pub fn record_all<'a>(
        jobs: impl IntoIterator<Item = &'a Self, IntoIter: Clone>,
        commands: &mut wgpu::CommandEncoder,
    ) {
        let jobs = jobs.into_iter();
        if let Some(first) = jobs.clone().next() {
            first.record_steps(
                commands,
                jobs.flat_map(|job| &job.parts).map(|part| (part, 0..part.steps())),
            );
        }
    }

    /// Records the next slice of the job, of at most `budget` source texels, and moves `cursor`
    /// past it. Returns whether that was the last slice; `cursor` is then back at the start.
    ///
    /// A slice is whole bands of 8 rows of blocks, and at least one, whatever the budget. Each
    /// slice reads the source as it is then, and its blocks are final. Mip levels follow level 0,
    /// and a texel that is filtered counts as one that is compressed. A volume is filtered in whole
    /// slices, and with alpha coverage a level is filtered whole.
    pub fn record_slice(
        &self,
        commands: &mut wgpu::CommandEncoder,
        cursor: &mut JobCursor,
        budget: u64,
    ) -> bool {
        // A cursor that came from a larger job starts again.
        if self.parts.get(cursor.part).is_none_or(|part| cursor.step >= part.steps()) {
            *cursor = JobCursor::default();
        }
        let mut left = budget.max(self.parts[cursor.part].texels_per_step());
        let mut slice = Vec::new();
        while let Some(part) =
            self.parts.get(cursor.part).filter(|part| part.texels_per_step() <= left)
        {
            let count = (left / part.texels_per_step()).min((part.steps() - cursor.step).into());
            left -= count * part.texels_per_step();
            let steps = cursor.step..cursor.step + count as u32;
            let next_part = JobCursor { part: cursor.part + 1, step: 0 };
            *cursor = if steps.end == part.steps() {
                next_part
            } else {
                JobCursor { step: steps.end, ..*cursor }
            };
            slice.push((part, steps));
        }
        self.record_steps(commands, slice.iter().cloned());
        let finished = cursor.part == self.parts.len();
        if finished {
            *cursor = JobCursor::default();
        }
        finished
    }

    fn record_steps<'a>(
        &self,
        commands: &mut wgpu::CommandEncoder,
        work: impl Iterator<Item = (&'a Work, Range<u32>)> + Clone,
    ) {
        work.clone().for_each(|(part, _)| part.prepare(commands));
        let timestamps =
            self.timestamps.as_ref().filter(|(_, begin, end)| begin.or(*end).is_some());
        let timestamp_writes =
            timestamps.map(|(query_set, begin, end)| wgpu::ComputePassTimestampWrites {
                query_set,
                beginning_of_pass_write_index: *begin,
                end_of_pass_write_index: *end,
            });
        let mut pass = commands.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some(&self.label),
            timestamp_writes,
        });
        work.clone().for_each(|(part, steps)| part.dispatch(&mut pass, steps));
        drop(pass);
        work.for_each(|(part, steps)| part.finish(commands, steps));
    }
}
