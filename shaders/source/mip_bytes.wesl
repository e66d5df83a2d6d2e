// How the mip shaders read texels of bytes.

import package::common::swizzle::swizzle_texel;
import package::dispatch::mips::job;
import package::mips::parameters::DEEP;
import package::source::kind::SWIZZLED;
import package::source::read::source_texel;

// Positions past an edge wrap round.
fn load_texel(at: vec3<i32>) -> u32 {
    let size = vec3<i32>(vec3(job.source_width, job.source_height, job.source_depth));
    let inside = select(select(at, at - size, at >= size), at + size, at < vec3(0));
    let texel = source_texel(vec3<u32>(vec3(inside.xy, select(at.z, inside.z, DEEP))));
    @if(SWIZZLED) return swizzle_texel(texel);
    @else return texel;
}
