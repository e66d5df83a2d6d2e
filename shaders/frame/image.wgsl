// The source as a 2D texture.

@group(0) @binding(1) var source: texture_2d<f32>;

fn source_floats(at: vec3<u32>) -> vec4<f32> {
    return textureLoad(source, at.xy + vec2(job.source_x, job.source_y), 0);
}
