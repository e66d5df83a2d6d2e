// A ramp for each of RAMPS channels, from FIRST_CHANNEL on, at the start of the block.

import package::bc4::encode::encode_channel;
import package::bc4::parameters::{FIRST_CHANNEL, RAMPS};
import package::common::load::load_bytes;
import package::dispatch::block::{begin_block, end_block, store_words};

fn encode_block() {
    let texels = load_bytes();
    @unroll for (var n = 0u; n < RAMPS; n++) {
        var bytes = array<f32, 16>();
        @unroll for (var t = 0u; t < 16u; t++) {
            bytes[t] = texels[t][FIRST_CHANNEL + n];
        }
        store_words(2u * n, encode_channel(bytes));
    }
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    begin_block(group, thread);
    encode_block();
    end_block(thread);
}
