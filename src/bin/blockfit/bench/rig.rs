//! The device under test, and an engine job on it that can be timed and read back.

use std::{
    error::Error,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{Arc, OnceLock, mpsc},
    time::{Duration, Instant},
};

use blockfit::{
    Adapter, GpuEncoder, Job, Settings, internals,
    wgpu::{self, BufferUsages as Usage},
};

use super::tile::Tile;
use crate::exit::Failure;

pub type Outcome<T> = Result<T, Box<dyn Error>>;

pub struct Rig {
    pub adapter: Adapter,
    pub encoder: GpuEncoder,
    pub limits: wgpu::Limits,
    device: wgpu::Device,
    queue: wgpu::Queue,
    /// The first error that wgpu would otherwise have panicked with.
    fault: Arc<OnceLock<String>>,
}

/// How long one submission took.
#[derive(Clone, Copy)]
pub struct Time {
    /// From submitting until the host heard of the end.
    pub clock: Duration,
    /// The compute pass alone, if the device has timestamps.
    pub timestamps: Option<Duration>,
}

/// A job over an image of tiles.
pub struct Trial<'a> {
    rig: &'a Rig,
    job: Job,
    blocks: wgpu::Buffer,
    timestamps: Option<(wgpu::QuerySet, wgpu::Buffer)>,
}

impl Rig {
    pub fn open(name: Option<&str>) -> Result<Self, Failure> {
        let (adapter, device, queue) =
            internals::open_device(name, wgpu::Features::TIMESTAMP_QUERY).map_err(Failure::new)?;
        let fault = Arc::new(OnceLock::new());
        let record = Arc::clone(&fault);
        device.on_uncaptured_error(Arc::new(move |error| _ = record.set(error.to_string())));
        let (encoder, limits) = (GpuEncoder::new(&device, &queue), device.limits());
        Ok(Self { adapter, encoder, limits, device, queue, fault })
    }

    /// The image has `repeats` tiles each way.
    pub fn trial(&self, tile: &Tile, repeats: u32, settings: &Settings) -> Outcome<Trial<'_>> {
        let source = self.upload(tile, repeats);
        let bytes = tile.format.bytes_for(tile.size()) * u64::from(repeats * repeats);
        let blocks = self.buffer(bytes, Usage::STORAGE | Usage::COPY_SRC);
        let mut job = self.encoder.job(&source, &blocks, settings)?;
        let has_timestamps = self.device.features().contains(wgpu::Features::TIMESTAMP_QUERY);
        let timestamps = has_timestamps.then(|| {
            let ty = wgpu::QueryType::Timestamp;
            let queries = self.device.create_query_set(&wgpu::QuerySetDescriptor {
                label: None,
                ty,
                count: 2,
            });
            job.set_timestamp_writes(Some(wgpu::ComputePassTimestampWrites {
                query_set: &queries,
                beginning_of_pass_write_index: Some(0),
                end_of_pass_write_index: Some(1),
            }));
            (queries, self.buffer(16, Usage::QUERY_RESOLVE | Usage::COPY_SRC))
        });
        // The upload is no part of the first run's time.
        self.submit(|_| ())?;
        Ok(Trial { rig: self, job, blocks, timestamps })
    }

    fn upload(&self, tile: &Tile, repeats: u32) -> wgpu::Texture {
        let [width, height, depth] = tile.size();
        let extent = |repeats| wgpu::Extent3d {
            width: width * repeats,
            height: height * repeats,
            depth_or_array_layers: depth,
        };
        let dimension =
            if depth > 1 { wgpu::TextureDimension::D3 } else { wgpu::TextureDimension::D2 };
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: extent(repeats),
            mip_level_count: 1,
            sample_count: 1,
            dimension,
            format: tile.stored_format,
            usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
            view_formats: &[],
        });
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(tile.stored.len() as u32 / (height * depth)),
            rows_per_image: Some(height),
        };
        for n in 0..repeats * repeats {
            let origin = wgpu::Origin3d { x: n % repeats * width, y: n / repeats * height, z: 0 };
            let place = wgpu::TexelCopyTextureInfo { origin, ..texture.as_image_copy() };
            self.queue.write_texture(place, &tile.stored, layout, extent(1));
        }
        texture
    }

    fn buffer(&self, size: u64, usage: Usage) -> wgpu::Buffer {
        let descriptor =
            wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false };
        self.device.create_buffer(&descriptor)
    }

    /// Submits some commands, and says how long it waited for them.
    fn submit(&self, record: impl FnOnce(&mut wgpu::CommandEncoder)) -> Outcome<Duration> {
        let mut commands = self.device.create_command_encoder(&Default::default());
        record(&mut commands);
        let (commands, start) = (commands.finish(), Instant::now());
        self.queue.submit([commands]);
        self.wait().map(|()| start.elapsed())
    }

    fn wait(&self) -> Outcome<()> {
        // wgpu panics when a driver reports a lost device here.
        let poll = AssertUnwindSafe(|| self.device.poll(wgpu::PollType::wait_indefinitely()));
        catch_unwind(poll).map_err(|_| "the device was lost")??;
        self.fault.get().map_or(Ok(()), |fault| Err(fault.as_str().into()))
    }

    fn read(&self, buffer: &wgpu::Buffer) -> Outcome<Vec<u8>> {
        let copy = self.buffer(buffer.size(), Usage::MAP_READ | Usage::COPY_DST);
        self.submit(|commands| commands.copy_buffer_to_buffer(buffer, 0, &copy, 0, None))?;
        let (sender, mapped) = mpsc::channel();
        copy.map_async(wgpu::MapMode::Read, .., move |result| _ = sender.send(result));
        self.wait()?;
        mapped.recv()??;
        Ok(copy.get_mapped_range(..)?.to_vec())
    }
}

impl Trial<'_> {
    pub fn run(&self) -> Outcome<Time> {
        let clock = self.rig.submit(|commands| self.job.record(commands))?;
        let Some((queries, ticks)) = &self.timestamps else {
            return Ok(Time { clock, timestamps: None });
        };
        self.rig.submit(|commands| commands.resolve_query_set(queries, 0..2, ticks, 0))?;
        let [start, end]: [u64; 2] = bytemuck::pod_read_unaligned(&self.rig.read(ticks)?);
        let period = f64::from(self.rig.queue.get_timestamp_period());
        let pass = Duration::from_nanos((end.saturating_sub(start) as f64 * period) as u64);
        // Some drivers write zeros, or count in a unit other than the one that they state.
        Ok(Time { clock, timestamps: (!pass.is_zero() && pass <= clock).then_some(pass) })
    }

    pub fn blocks(&self) -> Outcome<Vec<u8>> {
        self.rig.read(&self.blocks)
    }
}
