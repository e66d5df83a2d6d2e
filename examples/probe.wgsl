// One triangle that covers the target: the sky of a cube face, or balls that mirror a probe.

struct Corner {
    @builtin(position) position: vec4<f32>,
    @location(0) at: vec2<f32>,
    @location(1) @interpolate(flat, either) face: u32,
}

// The instance number carries the face.
@vertex
fn cover(@builtin(vertex_index) vertex: u32, @builtin(instance_index) face: u32) -> Corner {
    let at = vec2(f32(vertex & 1u), f32(vertex >> 1u)) * 4.0 - 1.0;
    return Corner(vec4(at.x, -at.y, 0.0, 1.0), at, face);
}

// A sun of 4000 over a checked floor.
@fragment
fn sky(corner: Corner) -> @location(0) vec4<f32> {
    let u = corner.at.x;
    let v = corner.at.y;
    let faces = array(
        vec3(1.0, -v, -u), vec3(-1.0, -v, u), vec3(u, 1.0, v),
        vec3(u, -1.0, -v), vec3(u, -v, 1.0), vec3(-u, -v, -1.0),
    );
    let ray = normalize(faces[corner.face]);
    let to_sun = dot(ray, normalize(vec3(0.5, 0.45, 0.74)));
    var light = mix(vec3(1.0, 0.7, 0.45), vec3(0.05, 0.16, 0.6), sqrt(saturate(ray.y)));
    light += vec3(4000.0, 3400.0, 2400.0) * smoothstep(0.9996, 0.9998, to_sun);
    let ground = ray.xz / max(-ray.y, 0.001) * 3.0;
    let check = smoothstep(-0.05, 0.05, sin(ground.x) * sin(ground.y));
    let tiles = mix(vec3(0.01, 0.03, 0.02), vec3(0.25, 0.22, 0.16), check);
    return vec4(mix(light, tiles, smoothstep(0.0, 0.2, -ray.y)), 1.0);
}

@group(0) @binding(0) var probe: texture_cube<f32>;
@group(0) @binding(1) var smooth_sampler: sampler;

// Four balls, each rougher by two mip levels.
@fragment
fn balls(corner: Corner) -> @location(0) vec4<f32> {
    let cell = floor(corner.at) + 1.0;
    let offset = (fract(corner.at) * 2.0 - 1.0) / 0.9;
    let normal = vec3(offset.x, -offset.y, sqrt(max(1.0 - dot(offset, offset), 0.0)));
    let ray = reflect(vec3(0.0, 0.0, -1.0), normal);
    let light = textureSampleLevel(probe, smooth_sampler, ray, 2.0 * cell.x + 4.0 * cell.y).rgb;
    return vec4(select(vec3(0.02), light / (light + 0.6), length(offset) < 1.0), 1.0);
}
