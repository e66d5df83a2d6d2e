//! The stages that BC7 and ASTC share at `instant` and `realtime`: the twins of `shaders/quick`.

pub(crate) mod estimate;
pub(crate) mod fit;
pub(crate) mod scatter;
pub(crate) mod texels;

use super::Constant;

/// What these stages take from the host. `plane_steps` is the two kinds of index that a plane can have.
pub(super) fn constants(
    has_weights: bool,
    has_subsets: bool,
    plane_steps: [i32; 2],
) -> [(&'static str, Constant); 5] {
    [
        ("FOUR_CHANNELS", Constant::Bool(true)),
        ("HAS_WEIGHTS", Constant::Bool(has_weights)),
        ("HAS_SUBSETS", Constant::Bool(has_subsets)),
        ("USUAL_STEPS", Constant::Int(plane_steps[0])),
        ("OTHER_STEPS", Constant::Int(plane_steps[1])),
    ]
}
