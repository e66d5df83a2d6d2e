// The values of a texel's bytes, in the way that suits each kind of driver.
//
// The sRGB polynomial needs integer products, which a GPU is slow at, so a workgroup first copies all
// 256 values to its memory. llvmpipe is slower to read that than to multiply.

import package::dispatch::mips::tables;
import package::drivers::mip_rows::SOFTWARE;
import package::mips::parameters::{SRGB, VALUE_BITS};
import package::mips::values::to_value;

var<workgroup> curve: array<f32, 256>;

// Every thread of the workgroup must call this, before `byte_values`.
fn load_curve(thread: u32) {
    @if(SRGB && !SOFTWARE) {
        for (var quarter = 0u; quarter < 4u; quarter++) {
            let byte = quarter * 64u + thread;
            curve[byte] = f32(tables.from_srgb[byte]);
        }
        workgroupBarrier();
    }
}

fn byte_values(bytes: vec3<i32>) -> vec3<f32> {
    @if(!SRGB) return vec3<f32>(bytes) * f32(1u << VALUE_BITS);
    @elif(SOFTWARE) return vec3<f32>(to_value(bytes));
    @else return vec3(curve[bytes.r], curve[bytes.g], curve[bytes.b]);
}
