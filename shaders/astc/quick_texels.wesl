// Starts a block of `instant` or `realtime`.

import package::astc::arithmetic::error_weights;
import package::astc::parameters::HDR;
import package::common::color::Vector;
import package::quick::texels::{HAS_WEIGHTS, set_error_shares, words};
@if(HDR) import package::astc::quick_hdr::{scan_block, stored_word};
@else import package::astc::quick_ldr::stored_word;

fn start_block() {
    @if(HAS_WEIGHTS) set_error_shares(Vector(error_weights()));
    @if(HDR) scan_block();
}

// For the footprint 4×4, whose texels fit the registers.
fn load_words() {
    @unroll for (var t = 0u; t < 16u; t++) {
        words[t] = stored_word(t % 4u, t / 4u);
    }
}
