// Turns a fit into a block's 64 bits.
//
// The order of the endpoints is the mode: a larger first endpoint means four colours. Indices 0
// and 1 are the endpoints, and 2 and 3 lie between them, except that with three colours 3 is
// transparent. Equal endpoints always mean three colours, so they get index 0 throughout.

import package::bc1::assign::Fit;
import package::bc1::colors::colors;
import package::common::color::Vector;

// The low bit of every index.
const LOW_BITS: u32 = 0x55555555u;

fn pack_endpoint(codes: Vector) -> u32 {
    return u32(dot(codes, Vector(2048.0, 32.0, 1.0)));
}

fn pack_colors(fit: Fit) -> vec2<u32> {
    let low = pack_endpoint(fit.line.low);
    let high = pack_endpoint(fit.line.high);
    let four = fit.line.steps == 3.0;
    let swap = select((low > high), (low < high), four);
    let odd = fit.positions & LOW_BITS;
    let upper = (fit.positions >> 1u) & LOW_BITS;
    let between = select(odd, odd ^ upper, four);
    let flipped = select(0u, select(between ^ LOW_BITS, LOW_BITS, four), swap);
    let indices = select(0u, (between << 1u) | (upper ^ flipped), low != high);
    let endpoints = select(low | (high << 16u), high | (low << 16u), swap);
    return vec2(endpoints, indices | colors.transparent);
}
