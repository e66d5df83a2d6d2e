//! PSNR and error maps.

use blockfit::{Comparison, Format, Metrics, Texture};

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
    let (source, result) = (row(&[[5, 5, 5, 200]]), row(&[[5, 5, 5, 255]]));
    let comparison = Comparison::new(&source, &result).unwrap();
    assert_eq!(comparison.stored_as(Format::Bc1a).measure().overall.max_error, 55.0);
    assert_eq!(comparison.stored_as(Format::Bc1).measure().overall.max_error, 0.0);
}

#[test]
fn the_heat_map_has_a_fixed_scale() {
    let source = row(&[[0, 0, 0, 255]; 5]);
    let result = row(&[0, 2, 16, 32, 200].map(|error| [0, error, 0, 255]));
    let colors = [[0, 0, 0], [0, 0, 127], [255, 0, 0], [255, 255, 0], [255, 255, 255]];
    let expected = row(&colors.map(|[r, g, b]| [r, g, b, 255]));
    assert_eq!(Comparison::new(&source, &result).unwrap().heat_map(), expected);
}
