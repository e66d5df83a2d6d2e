//! Each stage's shader and its twin have the same functions, in the same order.

use std::path::{Path, PathBuf};

/// Folders and files of `shaders/` that hold no algorithm, and so have no twin.
const WITHOUT_TWIN: &[(&str, &str)] = &[
    ("dispatch", "bindings, entry points and lanes, for which src/cpu has threads and batches"),
    ("drivers", "workarounds for GPU drivers"),
    ("source", "reads textures and buffers, where src/texture/source.rs reads memory"),
    ("astc/memory", "packs into workgroup memory what the twin keeps in plain fields"),
    ("astc/scratch", "the same"),
    ("astc/tables", "reads the words that src/codec/astc/tables builds"),
    ("astc/vectors", "operations that the twin's vector types have as methods"),
    ("bc6h/packed", "packs into few registers what the twin keeps in plain fields"),
    ("mips/sums", "carries a texel's sums together, where src/mips/tile.rs takes one at a time"),
];

const UNPACKS: &str = "unpacks what the twin keeps in plain fields";
const ONE_CALL: &str = "the body of an unrolled loop, which is one call to keep the shader short";

/// Functions that only one side has: the stage, the functions, and why.
const ONE_SIDED: &[(&str, &[&str], &str)] = &[
    ("astc/decimation", &["distribute"], "one scatter loop, for two arrays of the shader's"),
    ("astc/formats", &["store_formats"], "hands values to other lanes"),
    ("astc/instant_grid", &["project_four"], "the twin projects a whole row"),
    ("astc/line", &["merge_moments"], "adds up the lanes' shares"),
    ("astc/quick_hdr", &["row_halves", "pack_halves", "range_base", "scan_row"], UNPACKS),
    ("astc/realtime", &["index_rows", "pack_channel"], UNPACKS),
    ("astc/rank", &["merge_candidates"], "merges the lanes' lists"),
    ("astc/shortlist", &["next_shortlisted"], "the twin keeps its shortlist sorted"),
    ("astc/trials", &["next_finalist", "next_trial"], "the twin can call the fit from three loops"),
    ("bc1/cluster", &["search_with_lanes"], "shares the search among lanes"),
    ("bc1/cluster", &["next_split"], "a vector's blocks have different splits open"),
    ("bc1/colors", &["texels_of"], "the twin always keeps its texels packed"),
    ("bc1/colors", &["texel_of", "pack_texel", "row_sum", "add_texel"], ONE_CALL),
    ("bc1/range", &["add_offset", "cut_pair", "place_pair"], ONE_CALL),
    ("bc1/sort", &["sum_at"], "reads workgroup memory"),
    ("bc2/block", &["alpha_pair"], ONE_CALL),
    ("bc4/pack", &["places_of"], ONE_CALL),
    ("bc4/values", &["add_value", "narrow"], ONE_CALL),
    ("bc6h/range", &["extend", "add_index"], ONE_CALL),
    ("bc6h/scatter", &["add_member"], ONE_CALL),
    ("bc6h/texels", &["offset_of"], UNPACKS),
    (
        "bc6h/texels",
        &["ordered_halves", "bound_texel", "ordered_rgb"],
        "the shader keeps two halves in a word",
    ),
    ("bc7/candidate", &["subset_weights"], UNPACKS),
    ("bc7/statistics", &["scaled_color"], UNPACKS),
    ("bc7/texels", &["texel_color"], UNPACKS),
    (
        "common/load",
        &["block_texel", "block_bytes", "load_bytes", "load_words"],
        "the twin reads whole lines of texels",
    ),
    ("common/load_halves", &["block_halves"], "the same"),
    ("mips/filter", &["color_plane", "make_rows"], "the twin filters tiles, and the shader strips"),
    ("mips/hdr", &["taps_in_vectors", "filter_rows"], "deals words to the elements of vectors"),
    ("quick/estimate", &["pack_axis", "unpack_axis"], UNPACKS),
    ("quick/texels", &["set_error_shares"], UNPACKS),
    ("mips/values", &["quotients"], "the twin works on one channel at a time"),
];

/// The functions at the top level of a file, in order, up to its unit tests and without an entry point.
///
/// A twin's `encode_block` counts too, though it is a trait's method. A shader's `select_…` does not:
/// WGSL's `select` takes no struct, and the twin's does.
fn functions(path: &Path) -> Vec<String> {
    let text =
        std::fs::read_to_string(path).unwrap_or_else(|_| panic!("{} is missing", path.display()));
    let code = text.split("#[cfg(test)]").next().unwrap().lines();
    let heads = code
        .filter(|line| !line.starts_with([' ', '/']) || line.starts_with("    fn encode_block"));
    let names = heads.filter_map(|line| line.split_once("fn ")?.1.split(['(', '<']).next());
    names
        .filter(|&name| name != "main" && !name.starts_with("select_"))
        .map(str::to_owned)
        .collect()
}

/// Each shader file that has functions, by a name such as `bc1/sort`.
fn stages() -> Vec<(String, PathBuf)> {
    let list = |folder: PathBuf| std::fs::read_dir(folder).unwrap().map(|e| e.unwrap().path());
    let files = list(Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders")).flat_map(list);
    let name = |path: &Path| {
        let folder = path.parent().unwrap().file_name().unwrap();
        format!("{}/{}", folder.display(), path.file_stem().unwrap().display())
    };
    files.filter(|path| !functions(path).is_empty()).map(|path| (name(&path), path)).collect()
}

fn is_within(stage: &str, path: &str) -> bool {
    stage == path || stage.split('/').next() == Some(path)
}

#[test]
fn every_stage_has_a_twin_with_the_same_functions() {
    let mut differences = String::new();
    for (stage, path) in stages() {
        if WITHOUT_TWIN.iter().any(|(path, _)| is_within(&stage, path)) {
            continue;
        }
        let folder = if stage.starts_with("mips/") { "src" } else { "src/codec" };
        let twin = format!("{}/{folder}/{stage}.rs", env!("CARGO_MANIFEST_DIR"));
        let (mut shader, mut twin) = (functions(&path), functions(twin.as_ref()));
        for &name in ONE_SIDED.iter().filter(|row| row.0 == stage).flat_map(|row| row.1) {
            let sides = [&shader, &twin].map(|side| side.iter().any(|own| own == name));
            assert_ne!(sides[0], sides[1], "{stage}: {name} needs no exception");
            shader.retain(|own| own != name);
            twin.retain(|own| own != name);
        }
        if shader != twin {
            differences += &format!("{stage}\n  shader: {shader:?}\n  twin:   {twin:?}\n");
        }
    }
    assert!(differences.is_empty(), "{differences}");
}

#[test]
fn every_exception_names_a_stage() {
    let stages = stages();
    for path in WITHOUT_TWIN.iter().map(|row| row.0).chain(ONE_SIDED.iter().map(|row| row.0)) {
        assert!(stages.iter().any(|(stage, _)| is_within(stage, path)), "there is no {path}");
    }
}
