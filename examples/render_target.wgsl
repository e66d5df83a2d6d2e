// One triangle that covers the target, and two ways to colour it.

struct Corner {
    @builtin(position) position: vec4<f32>,
    @location(0) uv: vec2<f32>,
    @location(1) @interpolate(flat, either) frame: u32,
}

// The instance number carries the frame number.
@vertex
fn cover(@builtin(vertex_index) vertex: u32, @builtin(instance_index) frame: u32) -> Corner {
    let uv = vec2(f32(vertex & 1u), f32(vertex >> 1u)) * 2.0;
    return Corner(vec4(uv.x * 2.0 - 1.0, 1.0 - uv.y * 2.0, 0.0, 1.0), uv, frame);
}

// Lit balls that circle over a checked floor.
@fragment
fn scene(corner: Corner) -> @location(0) vec4<f32> {
    let at = corner.uv * 2.0 - 1.0;
    let time = f32(corner.frame) / 30.0;
    var color = mix(vec3(0.9, 0.55, 0.3), vec3(0.08, 0.2, 0.6), sqrt(saturate(-at.y)));
    let ground = vec2(at.x, 1.0) / max(at.y, 0.001) * 3.0 + vec2(0.0, time * 4.0);
    let check = smoothstep(-0.04, 0.04, sin(ground.x * 2.0) * sin(ground.y * 2.0));
    let tiles = mix(vec3(0.03, 0.08, 0.05), vec3(0.5, 0.55, 0.4), check);
    color = mix(color, tiles, smoothstep(0.05, 0.5, at.y));
    for (var ball = 0; ball < 5; ball++) {
        let turn = f32(ball) * 1.2566;
        let offset = (at - vec2(cos(time + turn), sin(time + turn)) * 0.55) / 0.24;
        let normal = vec3(offset, sqrt(max(1.0 - dot(offset, offset), 0.0)));
        let light = saturate(dot(normal, vec3(-0.45, -0.6, 0.66)));
        let paint = 0.5 + 0.48 * cos(turn + vec3(0.0, 2.1, 4.2));
        let lit = paint * (0.06 + 0.8 * light) + pow(light, 60.0);
        color = mix(lit, color, smoothstep(0.98, 1.0, length(offset)));
    }
    return vec4(color, 1.0);
}

@group(0) @binding(0) var picture: texture_2d<f32>;
@group(0) @binding(1) var nearest: sampler;

@fragment
fn show(corner: Corner) -> @location(0) vec4<f32> {
    return textureSample(picture, nearest, corner.uv);
}
