// Float arithmetic that gives the same result on every device.
//
// Floats are the one kind of number that every GPU multiplies at full rate. A float has 24 significant
// bits, and a sum or product that needs no more is exact, however a compiler orders or fuses it. These
// functions cut values down to so few bits, and divide.

import package::common::color::Vector;

// `value` with only its `bits` leading significant bits, which rounds it towards 0.
fn leading_bits(value: f32, bits: u32) -> f32 {
    return bitcast<f32>(bitcast<u32>(value) & (0xffffffffu << (24u - bits)));
}

// The nearest value with so many significant bits.
fn nearest_bits(value: f32, bits: u32) -> f32 {
    return leading_bits(bitcast<f32>(bitcast<u32>(value) + (1u << (23u - bits))), bits);
}

// The power of two that scales a positive `largest` to under 2^`bits`, and at least half of that.
fn normalizer(largest: f32, bits: u32) -> f32 {
    return bitcast<f32>(((253u + bits) << 23u) - (bitcast<u32>(largest) & 0x7f800000u));
}

// The reciprocal of a positive power of two.
fn inverse_power(power: f32) -> f32 {
    return bitcast<f32>(0x7f000000u - bitcast<u32>(power));
}

// The reciprocal of a positive value, with 11 significant bits, and within a 680th of the true one.
//
// A device's quotient may be off by 2.5 units in the last place. The reciprocal of a 10-bit value is
// at least 4 from any halfway point between 11-bit values, so every device rounds it alike.
fn reciprocal(value: f32) -> f32 {
    return nearest_bits(1.0 / nearest_bits(value, 10u), 11u);
}

// `top / bottom` rounded down, for whole numbers with `bottom` positive and `top` within 2^19 of 0. The
// half keeps the quotient further from every whole number than any device's error.
fn floor_quotient(top: f32, bottom: f32) -> f32 {
    return floor((top + 0.5) / bottom);
}

// `floor_quotient` of each component.
fn floor_quotients(top: Vector, bottom: f32) -> Vector {
    return floor((top + 0.5) / bottom);
}

// The square root rounded down, for a whole number under 2^16. The half does the same here.
fn floor_root(value: f32) -> f32 {
    return floor(sqrt(value + 0.5));
}

// `a` times `b`, from the 12 leading bits of each.
fn short_product(a: f32, b: f32) -> f32 {
    return leading_bits(a, 12u) * leading_bits(b, 12u);
}

// `top / bottom` within a 600th, with up to 24 significant bits. `bottom` is positive.
fn rough_quotient(top: f32, bottom: f32) -> f32 {
    return leading_bits(top, 13u) * reciprocal(bottom);
}
