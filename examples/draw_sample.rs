//! Draws `samples/sunset.png`: smooth skies, hard edges and fine noise, which is what a block
//! compressor finds easy, hard and very hard.
//!
//! Run it with `cargo run --example draw_sample -- samples/sunset.png`.

use std::{env, error::Error};

use blockfit::Texture;

const SIDE: u32 = 256;
const HORIZON: f32 = 0.66;
const SUN: [f32; 2] = [0.64, 0.40];

type Color = [f32; 3];

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args_os().nth(1).ok_or("usage: draw_sample <PNG>")?;
    let texels = (0..SIDE * SIDE).flat_map(|at| {
        let [x, y] = [at % SIDE, at / SIDE].map(|n| (n as f32 + 0.5) / SIDE as f32);
        let [r, g, b] = if y < HORIZON { land_and_sky(x, y) } else { lake(x, y) };
        [r, g, b, 255.0].map(|value| value.round() as u8)
    });
    Ok(Texture::from_rgba8(SIDE, SIDE, texels.collect())?.save(path)?)
}

fn land_and_sky(x: f32, y: f32) -> Color {
    let high = mix([30.0, 44.0, 112.0], [226.0, 96.0, 112.0], y / 0.36);
    let sky = mix(high, [255.0, 196.0, 96.0], (y - 0.30) / 0.26);
    let from_sun = (x - SUN[0]).hypot(y - SUN[1]);
    let mut color = mix(sky, [255.0, 244.0, 200.0], cover(0.085 - from_sun));

    let ridges = [[132.0, 78.0, 128.0], [74.0, 60.0, 110.0], [26.0, 58.0, 62.0]];
    for (n, rock) in (0_u8..).zip(ridges) {
        let n = f32::from(n);
        let outline = (1..6).map(|o| noise(x * (2 << o) as f32, n * 9.0) / (1 << o) as f32);
        let top = 0.40 + 0.085 * n + (0.20 - 0.04 * n) * outline.sum::<f32>();
        let grain = 1.0 + 0.25 * n * (noise(x * 110.0, y * 110.0) - 0.5);
        color = mix(color, rock.map(|value| value * grain), cover(y - top));
    }
    color
}

fn lake(x: f32, y: f32) -> Color {
    let depth = y - HORIZON;
    let ripple = (noise(x * 14.0, y * 120.0) - 0.5) * depth * 0.35;
    mix(land_and_sky(x + ripple, HORIZON - 1.3 * depth), [12.0, 52.0, 92.0], 0.25 + depth)
}

/// How much of a texel lies inside an edge that is `distance` away.
fn cover(distance: f32) -> f32 {
    distance * SIDE as f32 + 0.5
}

fn mix(from: Color, to: Color, amount: f32) -> Color {
    std::array::from_fn(|c| from[c] + (to[c] - from[c]) * amount.clamp(0.0, 1.0))
}

/// Random values from 0 to 1 at whole coordinates, blended in between.
fn noise(x: f32, y: f32) -> f32 {
    let corner = |dx: i64, dy: i64| {
        let seed = (x.floor() as i64 + dx) * 7919 + (y.floor() as i64 + dy) * 104_729;
        fastrand::Rng::with_seed(seed as u64).f32()
    };
    let (across, down) = (x - x.floor(), y - y.floor());
    let row = |dy| corner(0, dy) * (1.0 - across) + corner(1, dy) * across;
    row(0) * (1.0 - down) + row(1) * down
}
