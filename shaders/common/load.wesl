// Reads a block's texels. Past the edge of the image, the last column, row and slice repeat.

import package::common::math::bytes_of;
import package::common::swizzle::swizzle_texel;
import package::dispatch::block::source_position;
import package::source::kind::{SOURCE_IS_BUFFER, SOURCE_IS_FLOAT, SWIZZLED};
import package::source::read::source_texel;
import package::source::texture::texture_bytes;

// Texel number `t` of this thread's block, with red in its low byte.
fn block_texel(t: u32) -> u32 {
    let texel = source_texel(source_position(t));
    @if(SWIZZLED) return swizzle_texel(texel);
    @else return texel;
}

// All the texels of a 4×4 block.
fn load_block() -> array<u32, 16> {
    var texels = array<u32, 16>();
    @unroll for (var t = 0u; t < 16u; t++) {
        texels[t] = block_texel(t);
    }
    return texels;
}

// The bytes of texel number `t` as floats. From most textures they never pass through a word, so a
// channel that goes unused costs nothing.
fn block_bytes(t: u32) -> vec4<f32> {
    @if(SOURCE_IS_BUFFER || SOURCE_IS_FLOAT || SWIZZLED) return vec4<f32>(bytes_of(block_texel(t)));
    @else return texture_bytes(source_position(t));
}

fn load_bytes() -> array<vec4<f32>, 16> {
    var texels = array<vec4<f32>, 16>();
    @unroll for (var t = 0u; t < 16u; t++) {
        texels[t] = block_bytes(t);
    }
    return texels;
}
