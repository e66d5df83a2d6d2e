// The source as a 3D texture.

@group(0) @binding(1) var source: texture_3d<f32>;

fn source_floats(at: vec3<u32>) -> vec4<f32> {
    return textureLoad(source, at + vec3(job.source_x, job.source_y, job.source_z), 0);
}
