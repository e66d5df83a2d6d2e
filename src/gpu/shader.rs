//! Puts a pass's stages, its constants and the frame together as one WGSL module.

use std::fmt::Write;

use super::{SourceKind, params::JOB_STRUCT, unroll::unroll};
use crate::{
    Lanes, Settings,
    codec::{Constant, Pass, Stage, Variant, codec, stages},
    halves::Kept,
};

/// Everything that decides the text of an encode's shaders.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Recipe {
    pub variant: Variant,
    pub source: SourceKind,
    /// `None` leaves it to each pass.
    pub lanes: Option<Lanes>,
}

/// One pass, ready to compile.
pub(crate) struct Shader {
    pub name: String,
    pub wgsl: String,
    /// A workgroup takes a square of this many blocks each way.
    pub group_side: u32,
    pub cost: u32,
}

impl Recipe {
    /// A software driver pays for every barrier, and its vectors are fullest with a block in each
    /// thread.
    pub(crate) fn new(settings: &Settings, source: SourceKind, software: bool) -> Self {
        let lanes = settings.lanes.or(software.then_some(Lanes::One));
        Self { variant: Variant::of(settings), source, lanes }
    }

    pub(crate) fn shaders(&self) -> Vec<Shader> {
        let passes = (codec(self.variant.format).passes)(&self.variant);
        passes.iter().map(|pass| self.shader(pass)).collect()
    }

    /// The most threads that any pass gives to a block.
    pub(crate) fn lane_count(&self) -> u32 {
        let passes = (codec(self.variant.format).passes)(&self.variant);
        passes.iter().fold(1, |most, pass| most.max(pass.lanes.nearest(self.lanes)))
    }

    fn shader(&self, pass: &Pass) -> Shader {
        let Variant { format, quality, .. } = self.variant;
        let lanes = pass.lanes.nearest(self.lanes);
        let group_side = (64 / lanes).isqrt();
        let [width, height, depth] = format.block_size().map(|side| side as i32);
        let frame = [
            ("LANES", Constant::Unsigned(lanes)),
            ("GROUP_SIDE", Constant::Unsigned(group_side)),
            ("BLOCK_WIDTH", Constant::Int(width)),
            ("BLOCK_HEIGHT", Constant::Int(height)),
            ("BLOCK_DEPTH", Constant::Int(depth)),
            ("TEXELS", Constant::Int(width * height * depth)),
            ("BLOCK_WORDS", Constant::Unsigned(format.block_bytes() as u32 / 4)),
            ("WEIGHTED", Constant::Bool(self.variant.weighted)),
            ("SWIZZLED", Constant::Bool(self.variant.swizzled)),
        ];
        let constants =
            [&frame[..], &self.source.constants(Kept::by(format)), &pass.constants].concat();
        let common: &[_] = if format.is_hdr() {
            &stages!["frame/entry", "common/math", "common/load_halves"]
        } else {
            &stages!["frame/entry", "common/math", "common/swizzle", "common/load"]
        };
        let stages = [common, &self.source.stages(format.is_hdr()), &pass.stages].concat();
        Shader {
            name: format!(
                "{format} {quality} {}, {lanes} per block, from {}",
                pass.name, self.source
            ),
            wgsl: JOB_STRUCT.to_owned() + &module(&constants, &stages),
            group_side,
            cost: pass.cost,
        }
    }
}

/// The constants' declarations, then the stages with their marked loops written out.
pub(super) fn module(constants: &[(&str, Constant)], stages: &[Stage]) -> String {
    let mut wgsl = String::new();
    let mut bounds = Vec::new();
    for &(name, constant) in constants {
        let value = match constant {
            Constant::Bool(value) => value.to_string(),
            Constant::Unsigned(value) => format!("{value}u"),
            Constant::Vec3([x, y, z]) => format!("vec3<i32>({x}, {y}, {z})"),
            Constant::Vec2([x, y]) => format!("vec2<i32>({x}, {y})"),
            Constant::Eight(values) => array(&values),
            Constant::Ints(values) => array(values),
            Constant::Vec4([x, y, z, w]) => format!("vec4<i32>({x}, {y}, {z}, {w})"),
            Constant::Int(value) => {
                bounds.push((name, value));
                format!("{value}i")
            }
        };
        writeln!(wgsl, "const {name} = {value};").expect("writing to a string cannot fail");
    }
    wgsl.extend(stages.iter().map(|stage| unroll(stage.0, &bounds)));
    wgsl
}

fn array(values: &[i32]) -> String {
    let values: Vec<String> = values.iter().map(|value| format!("{value}i")).collect();
    format!("array({})", values.join(", "))
}
