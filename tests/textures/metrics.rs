//! PSNR and error maps.

use blockfit::{Comparison, CompressedTexture, Format, Metrics, Settings, Texture};

use crate::common::cpu;

fn encode(source: &Texture, format: Format) -> CompressedTexture {
    cpu().encode(source, &Settings::new(format)).unwrap()
}

fn row(texels: &[[u8; 4]]) -> Texture {
    Texture::from_rgba8(texels.len() as u32, 1, texels.concat()).unwrap()
}

#[test]
fn psnr_is_taken_from_the_mean_squared_error_of_all_channels() {
    let source = row(&[[0, 0, 0, 255], [9, 9, 9, 255]]);
    let result = row(&[[255, 1, 0, 255], [9, 8, 9, 255]]);
    let Metrics { overall, channels, .. } = Comparison::new(&source, &result).unwrap().measure();
    let psnr: Vec<String> = channels.iter().map(|c| format!("{:.3}", c.psnr)).collect();
    assert_eq!(psnr, ["3.010", "48.131", "70.000"]);
    assert_eq!(format!("{:.3} {:.3}", overall.psnr, overall.rmse), "7.781 104.105");
    assert_eq!(overall.max_error, 255.0);
}

#[test]
fn alpha_counts_where_the_source_has_it_and_the_format_stores_it() {
    let source = row(&[[0, 0, 0, 200]]);
    for (format, error) in [(Format::Bc1a, 55.0), (Format::Bc1, 0.0)] {
        let black = encode(&row(&[[0, 0, 0, 255]]), format);
        let comparison = Comparison::with_blocks(&source, &black).unwrap();
        assert_eq!(comparison.measure().overall.max_error, error);
        assert_eq!(comparison.score(), comparison.measure().overall.psnr);
    }
}

#[test]
fn hdr_blocks_are_scored_and_mapped_as_they_are_seen() {
    let grey = |light| Texture::from_rgba32f(1, 1, &[light, light, light, 1.0]).unwrap();
    let (source, blocks) = (grey(8.0), encode(&grey(16.0), Format::Bc6h));
    let comparison = Comparison::with_blocks(&source, &blocks).unwrap();
    let of_texels = Comparison::new(&source, &blocks.decode()).unwrap().measure_hdr();
    assert_eq!(comparison.score(), of_texels.mpsnr);
    assert_eq!(comparison.heat_map(), row(&[[0, 0, 0, 255]]), "both are white on a screen");
}

#[test]
fn the_heat_map_has_a_fixed_scale() {
    let source = row(&[[0, 0, 0, 255]; 5]);
    let result = row(&[0, 2, 16, 32, 200].map(|error| [0, error, 0, 255]));
    let colors = [[0, 0, 0], [0, 0, 127], [255, 0, 0], [255, 255, 0], [255, 255, 255]];
    let expected = row(&colors.map(|[r, g, b]| [r, g, b, 255]));
    assert_eq!(Comparison::new(&source, &result).unwrap().heat_map(), expected);
}
