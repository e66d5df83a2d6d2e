// The real-time presets: the whole block as one subset, in straight-line code.
//
// A range fit and one round of least squares give the line. `instant` keeps the indices of the range fit,
// and `realtime` assigns them again.
//
// In: the texels. Out: the block's bits.

import package::bc6h::assign::assign;
import package::bc6h::line::{Subset, least_squares};
import package::bc6h::pack::pack_whole;
import package::bc6h::packed::code_at;
import package::bc6h::parameters::ASSIGNS;
import package::bc6h::quantize::{choose_mode, endpoint_bits, quantize, round_line, unquantize};
import package::bc6h::range::range_fit;
import package::bc6h::scales::USUAL_PENALTY;
import package::common::moments::ALL_MEMBERS;

fn encode_whole() -> vec4<u32> {
    let subset = Subset(ALL_MEMBERS, 0u, 15.0);
    let fit = range_fit(subset);
    let line = least_squares(subset, fit.sums);
    let mode = choose_mode(array(line, line), 1, USUAL_PENALTY);
    let bits = endpoint_bits(mode);
    let codes = round_line(line, mode, quantize(line.low, bits));
    let low = code_at(codes, 0u);
    let high = code_at(codes, 1u);
    @if(ASSIGNS) return pack_whole(mode, low, high, assign(subset, unquantize(low, bits), unquantize(high, bits)).indices);
    @else return pack_whole(mode, low, high, select(fit.indices, ~fit.indices, fit.sums.backwards));
}
