// Writes each block as one colour: a mean of its texels in which each counts by its number, so that
// the result depends on all of them and on their order.

fn encode_block() {
    var sums = vec4(0u);
    for (var t = 0u; t < u32(TEXELS); t++) {
        sums += channels_of(t) * (t + 1u);
    }
    let total = u32(TEXELS * (TEXELS + 1) / 2);
    let mean = (sums + total / 2u) / total;
    store_words(0u, vec2(VOID_EXTENT, 0xffffffffu));
    store_words(2u, mean.rb | (mean.ga << vec2(16u)));
}
