//! Writes out the loops that a shader marks with `// unroll`.
//!
//! WGSL cannot ask for unrolling, and wgpu adds a guard to each loop that often keeps drivers from
//! doing it. An array that a rolled loop indexes then lives in memory instead of in registers.
//! A marked loop is plain WGSL, and must look like this, with no `break` or `continue`:
//!
//! ```text
//! for (var i = FIRST; i < END; i++) { // unroll
//! ```
//!
//! A bound is a number, an integer constant from the host, or the counter of an outer marked loop.

const MARK: &str = "{ // unroll";

/// `source` with its marked loops written out. `known` gives the values of names.
pub(super) fn unroll(source: &str, known: &[(&str, i32)]) -> String {
    let lines: Vec<&str> = source.lines().collect();
    let mut output = String::new();
    write_lines(&lines, known, &mut output);
    output
}

fn write_lines(mut lines: &[&str], known: &[(&str, i32)], output: &mut String) {
    while let [line, rest @ ..] = lines {
        lines = rest;
        if !line.ends_with(MARK) {
            output.extend([line, "\n"]);
            continue;
        }
        let indent = &line[..line.len() - line.trim_start().len()];
        let words: Vec<&str> = line.split([' ', ';']).filter(|word| !word.is_empty()).collect();
        let ["for", "(var", counter, "=", first, _, "<", end, ..] = words[..] else {
            panic!("not a loop that can be unrolled: {line}");
        };
        let closes = |line: &&str| line.strip_prefix(indent) == Some("}");
        let length = rest.iter().position(closes).expect("a marked loop ends at its own indent");
        let kind = if first.ends_with('u') { "u32" } else { "i32" };
        for value in value_of(first, known)..value_of(end, known) {
            output.push_str(&format!("{indent}{{ const {counter}: {kind} = {value};\n"));
            write_lines(&rest[..=length], &[&[(counter, value)], known].concat(), output);
        }
        lines = &rest[length + 1..];
    }
}

fn value_of(bound: &str, known: &[(&str, i32)]) -> i32 {
    let named = known.iter().find(|(name, _)| *name == bound).map(|&(_, value)| value);
    let literal = || bound.trim_end_matches('u').parse().ok();
    named.or_else(literal).unwrap_or_else(|| panic!("the loop bound {bound} is not a constant"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_inner_bound_follows_the_outer_counter() {
        let source = "for (var i = 1u; i < N; i++) { // unroll\n for (var j = 0; j < i; j++) { // unroll\n  f(i, j);\n }\n}\ng();";
        let inner = |j| format!(" {{ const j: i32 = {j};\n  f(i, j);\n }}\n");
        let expected = format!(
            "{{ const i: u32 = 1;\n{}}}\n{{ const i: u32 = 2;\n{}{}}}\ng();\n",
            inner(0),
            inner(0),
            inner(1)
        );
        assert_eq!(super::unroll(source, &[("N", 3)]), expected);
    }
}
