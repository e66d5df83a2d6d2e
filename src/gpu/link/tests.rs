//! The linker on small modules of its own. `tests/codecs/shaders.rs` links the real ones.

use super::{Result, link_from};
use crate::codec::Constant::{Bool, Int};

const LIBRARY: &str = "
    const COUNT: i32 = constants::COUNT; // From the host.
    alias Pair = array<i32, COUNT>;
    @if(ON) fn pick() -> i32 { return helper(); }
    @else fn pick() -> i32 { return 0; }
    fn helper() -> i32 { return 1; }
    fn unused() {}";

/// The output with single spaces between its words.
fn linked(main: &str) -> Result<String> {
    let constants = [("COUNT", Int(3)), ("ON", Bool(true)), ("OFF", Bool(false))];
    let text = link_from(&[("a::main", main), ("a::library", LIBRARY)], "a::main", &constants)?;
    Ok(text.split_whitespace().collect::<Vec<_>>().join(" "))
}

#[test]
fn only_what_main_reaches_is_written() {
    assert_eq!(
        linked("import package::a::library::{Pair, pick, unused}; fn main() { Pair(pick()); }"),
        Ok("const COUNT: i32 = 3i; fn helper() -> i32 { return 1; } \
            fn pick() -> i32 { return helper(); } fn main() { array<i32, COUNT>(pick()); }"
            .to_owned())
    );
}

#[test]
fn one_branch_of_a_condition_is_kept() {
    let main = "fn main() {
        @if(OFF || !ON) a(); @elif(ON && !(OFF)) if x { b(); } else { c(); } @else { d(); }
        @if(OFF) e(); f(); }";
    assert_eq!(linked(main).unwrap(), "fn main() { if x { b(); } else { c(); } f(); }");
}

#[test]
fn an_inner_bound_follows_the_outer_counter() {
    let main = "import package::a::library::COUNT; fn main() {
        @unroll for (var i = 1u; i < COUNT; i++) { @unroll for (var j = 0; j < i; j++) { f(i, j, v.i); let k = j; } } }";
    assert_eq!(
        linked(main).unwrap(),
        "fn main() { { f(1u, 0i, v.i); let k = 0i; } \
         { f(2u, 0i, v.i); let k = 0i; } { f(2u, 1i, v.i); let k = 1i; } }"
    );
}

#[test]
fn a_loop_can_be_tested_at_its_foot() {
    assert_eq!(
        linked("fn main() { @at_least_once for (var i = 0; i < n; i++) { f(); } }").unwrap(),
        "fn main() { { var i = 0; loop { { f(); } i++; if !( i < n) { break; } } } }"
    );
    assert_eq!(
        linked("fn main() { @at_least_once for (var i = 0; OFF && i < n; i++) { f(); } }").unwrap(),
        "fn main() { { var i = 0; { f(); } } }"
    );
}

#[test]
fn mistakes_are_named() {
    let pick = "import package::a::library::pick;";
    for (main, cause) in [
        (&*format!("{pick} fn main() {{ pick(); helper(); }}"), "uses helper without importing"),
        (&format!("{pick} fn helper() {{}} fn main() {{ pick(); helper(); }}"), "declare helper"),
        (&format!("{pick} fn pick() {{}} fn main() {{ pick(); }}"), "pick has two meanings"),
        ("import package::a::library::pik; fn main() { pik(); }", "does not declare"),
        ("import package::a::librar::pick; fn main() { pick(); }", "a::librar does not"),
        ("fn main() { @if(NO) f(); }", "no constant NO"),
        ("fn main() { @if(COUNT) f(); }", "no boolean"),
        ("fn main() { f(); @else g(); }", "follows no @if"),
        ("fn main() { @unroll for (var i = 0; i <= 2; i++) {} }", "cannot be unrolled"),
        ("fn main() { @unroll for (var i = 0; i < 2; i++) { break; } }", "cannot be unrolled"),
        (
            "fn main() { @unroll for (var i = 0; i < 2; i++) { { let i = 3; } } }",
            "cannot be unrolled",
        ),
        ("fn main() { @unroll for (var i = 0; i < n; i++) {} }", "n is not a constant"),
        ("fn main() { f(; }", "where `)` should be"),
    ] {
        let error = linked(main).unwrap_err();
        assert!(error.contains(cause), "{main}: {error}");
    }
}

#[test]
fn each_job_struct_has_the_fields_of_the_hosts() {
    let encoding = crate::gpu::params::Params::default().fields();
    let mips = crate::gpu::mips::Params::default().fields();
    for (module, fields) in [("dispatch::job", encoding), ("dispatch::mips", mips)] {
        let (_, text) = super::MODULES.iter().find(|(path, _)| *path == module).unwrap();
        let tokens = super::tokens::tokenize(text).unwrap();
        let job = tokens.windows(3).find(|three| three[1].text == "Job").unwrap();
        let expected: String = fields.iter().map(|(name, _)| format!("{name}:u32,")).collect();
        assert_eq!(super::tokens::texts(job[2].contents()).concat(), expected);
    }
}
