// The source as a texture, read back into the bytes or half floats that memory would hold.
//
// A device hands a shader floats, which are a little inexact. A stored 8-bit value lies far from any
// halfway point between bytes, so rounding recovers it on every device. An sRGB texture is first taken
// back through the sRGB curve, which needs no view of another format.

import package::common::convert::{float_to_byte, float_to_half};
import package::common::math::word_of;
import package::source::kind::{
    HALVES_HAVE_ALPHA, HALVES_HAVE_SIGN, MAKES_MIPS, SOURCE_IS_10_BIT, SOURCE_IS_FLOAT,
    SOURCE_IS_SRGB, SOURCE_IS_VOLUME,
};
@if(MAKES_MIPS) import package::dispatch::mips::job;
@else import package::dispatch::job::job;

@if(SOURCE_IS_VOLUME) @group(0) @binding(1) var source: texture_3d<f32>;
@else @group(0) @binding(1) var source: texture_2d<f32>;

fn texture_floats(at: vec3<u32>) -> vec4<f32> {
    @if(SOURCE_IS_VOLUME) return textureLoad(source, at + vec3(job.source_x, job.source_y, job.source_z), 0);
    @else return textureLoad(source, at.xy + vec2(job.source_x, job.source_y), 0);
}

// A texel whose values lie on the scale that its bytes have.
fn texture_stored(at: vec3<u32>) -> vec4<f32> {
    var texel = texture_floats(at);
    // A 10-bit value may lie as near as 1/682 of a byte to a halfway point, so it is first rounded to
    // its own ten bits.
    @if(SOURCE_IS_10_BIT) texel = round(texel * 1023.0) * (1.0 / 1023.0);
    @if(SOURCE_IS_SRGB) {
        let curve = 1.055 * pow(max(texel.rgb, vec3(0.003)), vec3(1.0 / 2.4)) - 0.055;
        texel = vec4(select(curve, texel.rgb * 12.92, texel.rgb < vec3(0.0031308)), texel.a);
    }
    return texel;
}

// A texel as RGBA8.
fn texture_texel(at: vec3<u32>) -> u32 {
    let texel = texture_stored(at);
    @if(SOURCE_IS_FLOAT) {
        let bits = bitcast<vec4<u32>>(texel);
        let bytes = vec4(float_to_byte(bits.r), float_to_byte(bits.g), float_to_byte(bits.b), float_to_byte(bits.a));
        return word_of(vec4<i32>(bytes));
    }
    // From 256 up a float has 15 fraction bits, and the byte is above them. That is quicker than a
    // conversion, which must clamp.
    @else return word_of(vec4<i32>((bitcast<vec4<u32>>(texel * 255.0 + 256.5) >> vec4(15u)) & vec4(255u)));
}

// The same bytes as floats, if the texture does not store floats.
fn texture_bytes(at: vec3<u32>) -> vec4<f32> {
    return floor(texture_stored(at) * 255.0 + 0.5);
}

// One word of a linear texel as half floats.
fn texture_halves(at: vec3<u32>, word: u32) -> u32 {
    var floats = texture_floats(at);
    // An 8-bit or 10-bit value may lie within 4 units in the last place of a halfway point between half
    // floats, and a sampler need not be that exact. So the stored integer is recovered first. The product
    // that scales it again is off by less than 2 units.
    @if(!SOURCE_IS_FLOAT) {
        const LARGEST = select(255.0, 1023.0, SOURCE_IS_10_BIT);
        floats = round(floats * LARGEST) * (1.0 / LARGEST);
    }
    let texel = bitcast<vec4<u32>>(floats);
    let pair = select(texel.rg, vec2(texel.b, select(0u, texel.a, HALVES_HAVE_ALPHA)), word == 1u);
    return float_to_half(pair.x, HALVES_HAVE_SIGN) | (float_to_half(pair.y, HALVES_HAVE_SIGN) << 16u);
}
