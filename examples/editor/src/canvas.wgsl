// The source left of the divider, and the result or its error right of it. Texels are never
// interpolated, so that a zoomed block shows as it is.

struct Look {
    // The image's top left corner, in pixels of the window.
    origin: vec2f,
    // In texels, without the padding to whole blocks.
    size: vec2f,
    // Across and down, in each pixel.
    samples: vec2u,
    // Pixels to a texel.
    zoom: f32,
    // In pixels of the window.
    divider: f32,
    // What HDR light is multiplied by.
    gain: f32,
    // 0 is colour over a chequerboard, 1 colour alone, and 2 to 5 one channel as grey.
    channel: u32,
    stored_channels: u32,
    shows_error: u32,
    is_hdr: u32,
    is_signed: u32,
    source_is_bytes: u32,
    screen_is_srgb: u32,
}

@group(0) @binding(0) var<uniform> look: Look;
@group(0) @binding(1) var source: texture_2d<f32>;
@group(0) @binding(2) var result: texture_2d<f32>;

fn to_light(srgb: vec3f) -> vec3f {
    return select(pow((srgb + 0.055) / 1.055, vec3f(2.4)), srgb / 12.92, srgb <= vec3f(0.04045));
}

fn exposed(light: vec3f) -> vec3f {
    let shown = saturate(light * look.gain);
    return select(1.055 * pow(shown, vec3f(1.0 / 2.4)) - 0.055, shown * 12.92, shown <= vec3f(0.0031308));
}

fn source_at(at: vec2u) -> vec4f {
    let texel = textureLoad(source, at, 0);
    if look.is_hdr == 0 {
        return saturate(texel);
    }
    let light = select(texel.rgb, to_light(texel.rgb), look.source_is_bytes != 0);
    return vec4f(exposed(light), saturate(texel.a));
}

fn result_at(at: vec2u) -> vec4f {
    let texel = textureLoad(result, at, 0);
    if look.is_hdr != 0 {
        return vec4f(exposed(texel.rgb), saturate(texel.a));
    }
    return select(texel, texel * 0.5 + 0.5, stored() & vec4(look.is_signed != 0));
}

fn stored() -> vec4<bool> {
    return vec4u(0, 1, 2, 3) < vec4(look.stored_channels);
}

fn chosen(texel: vec4f, behind: f32) -> vec3f {
    switch look.channel {
        case 0u: { return mix(vec3f(behind), texel.rgb, texel.a); }
        case 1u: { return texel.rgb; }
        default: { return vec3f(texel[look.channel - 2]); }
    }
}

// The largest error of the chosen channels, on the scale of `Comparison::heat_map`.
fn heat(difference: vec4f) -> vec3f {
    let errors = select(vec4f(), abs(difference) * 255.0, stored());
    var error = max(max(errors.r, errors.g), max(errors.b, select(0.0, errors.a, look.channel == 0)));
    if look.channel >= 2 {
        error = errors[look.channel - 2];
    }
    let ramps = saturate((error - vec4f(0, 4, 16, 32)) / vec4f(4, 12, 16, 32));
    return vec3f(ramps.y, ramps.z, ramps.x - ramps.y + ramps.w);
}

fn color_at(pixel: vec2f) -> vec3f {
    let position = (pixel - look.origin) / look.zoom;
    if any(position < vec2f()) || any(position >= look.size) {
        return vec3f(0.06);
    }
    let at = vec2u(position);
    let square = vec2u(pixel / 8.0);
    let behind = 0.4 + 0.2 * f32((square.x + square.y) % 2);
    if pixel.x < look.divider {
        return chosen(source_at(at), behind);
    }
    let texel = result_at(at);
    if look.shows_error != 0 {
        return heat(source_at(at) - texel);
    }
    return chosen(texel, behind);
}

@vertex
fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(vec2f(vec2u(corner & 1, corner >> 1)) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn paint(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let count = look.samples.x * look.samples.y;
    var color = vec3f();
    for (var index = 0u; index < count; index++) {
        let offset = (vec2f(vec2u(index % look.samples.x, index / look.samples.x)) + 0.5) / vec2f(look.samples);
        color += color_at(floor(pixel.xy) + offset) / f32(count);
    }
    return vec4f(select(color, to_light(color), look.screen_is_srgb != 0), 1.0);
}
