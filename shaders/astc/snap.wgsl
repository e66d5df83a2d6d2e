// Rounds to the values of a range, which are not evenly spaced.

// The value nearest to `wanted` 16ths, from `least` to `most` if the range has any there. `steps` is
// where the range's table starts.
fn snap(steps: i32, wanted: i32, least: i32, most: i32) -> i32 {
    let inside = min(max(wanted, least * 16), most * 16);
    let entry = table(steps + (inside >> 4u));
    let below = entry & 255;
    let above = (entry >> 8u) & 255;
    return select(below, above, (inside > (below + above) * 8 && above <= most) || below < least);
}
