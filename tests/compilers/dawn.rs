//! The exported shaders, run by Dawn on SwiftShader with nothing but their manifest, give the CPU's bytes.

use std::{fs, process::Command};

use blockfit::{Format, Quality, Settings, Shape};

use crate::{
    common::{astc_rotation, cpu, random_blocks, random_light_and_alpha, reshaped},
    export::{export, tools},
};

/// `dawn.mjs`, with its first argument.
pub fn command() -> Command {
    let mut command = Command::new("node");
    command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/compilers/dawn.mjs"));
    command.arg(tools().join("node_modules/webgpu/index.js"));
    command
}

fn assert_same_bytes(format: Format, quality: Quality) {
    // A volume is one block deep, as a dispatch is.
    let image =
        if format.is_hdr() { random_light_and_alpha(7, 15, 1) } else { random_blocks(7, 15, 1) };
    let depth = format.block_size()[2];
    let (width, height) = (28, 60 / depth);
    let texture = reshaped(image, Shape::new(width, height).depth(depth));

    let (folder, _) = export(&format!("-f {format} -q {quality}"), "wgsl");
    fs::write(folder.path().join("texels.bin"), &texture.levels()[0]).unwrap();
    let driver = std::env::var("BLOCKFIT_SWIFTSHADER");
    let driver = driver.as_deref().unwrap_or("/usr/lib/chromium/vk_swiftshader_icd.json");
    let mut dawn = command();
    dawn.arg(folder.path()).args([width, height, depth].map(|side| side.to_string()));
    let output =
        dawn.envs([("VK_ICD_FILENAMES", driver), ("VK_DRIVER_FILES", driver)]).output().unwrap();
    let [adapter, errors] =
        [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    assert!(output.status.success(), "{format} {quality}: {errors}");
    assert!(adapter.to_lowercase().contains("swiftshader"), "Dawn took {adapter}");

    let expected = cpu().encode(&texture, &Settings::new(format).quality(quality)).unwrap();
    let found = fs::read(folder.path().join("blocks.bin")).unwrap();
    assert!(found == expected.levels()[0], "{format} {quality} differs through Dawn. {errors}");
    eprintln!("Dawn, {format} {quality}: equal");
}

#[test]
#[ignore = "needs scripts/install-compilers"]
fn sample_through_dawn() {
    assert_same_bytes(Format::Bc1, Quality::Balanced);
    assert_same_bytes("astc-6x6".parse().unwrap(), Quality::Balanced);
}

#[test]
#[ignore = "scripts/check-platforms runs it"]
fn matrix_through_dawn_of_bc() {
    for &format in Format::BC {
        Quality::ALL.iter().for_each(|&quality| assert_same_bytes(format, quality));
    }
}

#[test]
#[ignore = "scripts/check-platforms runs it"]
fn matrix_through_dawn_of_astc() {
    astc_rotation(true).for_each(|settings| assert_same_bytes(settings.format, settings.quality));
}

#[test]
#[ignore = "scripts/check-platforms runs it"]
fn matrix_through_dawn_of_quick_astc() {
    for name in ["astc-4x4", "astc-4x4-hdr", "astc-6x6", "astc-12x10-hdr", "astc-4x4x3"] {
        assert_same_bytes(name.parse().unwrap(), Quality::Instant);
    }
    assert_same_bytes("astc-4x4".parse().unwrap(), Quality::Realtime);
}
