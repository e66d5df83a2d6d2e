//! Writes one declaration as WGSL: applies its conditions, rewrites its marked loops, and fills in the
//! host's constants and the aliases.
//!
//! WGSL cannot ask for unrolling, and wgpu adds a guard to each loop that often keeps drivers from
//! doing it. An array that a rolled loop indexes then lives in memory instead of in registers. So a
//! loop can be marked, if it has this form and no `break` or `continue`:
//!
//! ```text
//! @unroll for (var i = FIRST; i < END; i++) {
//! ```
//!
//! A bound is a number, the counter of an outer marked loop, or a constant that is one of those or
//! the host's. Each copy of the body has the counter's value in its place, so the body cannot declare
//! that name again.
//!
//! llvmpipe runs a loop's body once more, masked, to find that the loop has ended, and AMD's compiler
//! keeps registers for a second iteration even where there is none. So `@at_least_once for` tests its
//! condition after each iteration instead of before, as C's `do … while` does. Where that condition
//! starts with `FLAG &&` and the host's flag is false, only the body is written: FXC's time grows
//! steeply with the depth of loops.
//!
//! A misspelt mark reaches the WGSL compiler, which refuses it.

use std::collections::HashSet;

use super::{
    Linker, Result,
    items::{Condition, take_statement},
    tokens::{Token, texts},
};
use crate::codec::Constant;

/// What the names in a declaration can mean.
#[derive(Clone)]
pub(super) struct Scope<'a, 'b> {
    pub module: &'a str,
    pub locals: &'b HashSet<&'a str>,
    /// The counters of the marked loops around this place, innermost last, and their values with
    /// the suffixes of their types.
    pub counters: Vec<(&'a str, i32, char)>,
}

impl<'a> Linker<'a> {
    /// Adds `tokens` to `text`, and has the declarations that they use written first.
    pub(super) fn expand(
        &mut self,
        tokens: &[Token<'a>],
        scope: &Scope<'a, '_>,
        text: &mut String,
    ) -> Result<()> {
        let (mut rest, mut condition, mut before) = (tokens, Condition::default(), "");
        while let [token, after @ ..] = rest {
            if Condition::starts(rest) {
                condition = condition.next(&mut rest)?;
                let statement = take_statement(&mut rest)?;
                if condition.holds(&|name| self.flag(name))? {
                    let mut kept = String::new();
                    self.expand(statement, scope, &mut kept)?;
                    text.extend([token.space, kept.trim_start()]);
                }
                continue;
            }
            condition = Condition::default();
            let is_member_or_attribute = matches!(before, "." | "@");
            before = "";
            rest = match (token.text, after) {
                ("@", [mark, keyword, head, body, later @ ..])
                    if (mark.text, keyword.text) == ("unroll", "for") =>
                {
                    self.unroll(token.space, head, body, scope, text)?;
                    later
                }
                ("@", [mark, keyword, head, body, later @ ..])
                    if (mark.text, keyword.text) == ("at_least_once", "for") =>
                {
                    self.test_at_foot(token.space, head, body, scope, text)?;
                    later
                }
                ("constants", [colons, name, later @ ..]) if colons.text == "::" => {
                    text.extend([token.space, &literal(self.constant(name.text)?)]);
                    later
                }
                _ => {
                    text.push_str(token.space);
                    let is_declared = after.first().is_some_and(|next| next.text == ":");
                    if token.is_name() && !is_declared && !is_member_or_attribute {
                        self.write_name(token.text, scope, text)?;
                    } else {
                        text.push_str(token.text);
                        self.expand(&token.inside, scope, text)?;
                    }
                    before = token.text;
                    after
                }
            };
        }
        Ok(())
    }

    /// An alias is replaced by its type. naga takes the two for different types, and then defines the
    /// same helper function twice in HLSL, which neither FXC nor DXC accepts.
    fn write_name(
        &mut self,
        name: &'a str,
        scope: &Scope<'a, '_>,
        text: &mut String,
    ) -> Result<()> {
        if let Some((_, value, suffix)) = scope.counters.iter().rfind(|counter| counter.0 == name) {
            text.push_str(&format!("{value}{suffix}"));
            return Ok(());
        }
        match self.resolve(scope.module, name)? {
            Some(alias) if alias.tokens[0].text == "alias" => {
                let mut aliased = String::new();
                let scope = Scope { module: alias.module, ..scope.clone() };
                self.expand(&alias.tokens[3..alias.tokens.len() - 1], &scope, &mut aliased)?;
                text.push_str(aliased.trim_start());
                return Ok(());
            }
            Some(declaration) => self.write_declaration(&declaration)?,
            None if scope.locals.contains(name) => {}
            None => self.unresolved.push((name, scope.module)),
        }
        text.push_str(name);
        Ok(())
    }

    fn unroll(
        &mut self,
        space: &str,
        head: &Token<'a>,
        body: &Token<'a>,
        scope: &Scope<'a, '_>,
        text: &mut String,
    ) -> Result<()> {
        let words = texts(head.contents());
        let (counter, first, end) = match words[..] {
            ["var", counter, "=", first, ";", tested, "<", end, ";", raised, "+", "+"]
                if tested == counter
                    && raised == counter
                    && !has_word(&body.inside, "break")
                    && !has_word(&body.inside, "continue")
                    && !declares(&body.inside, counter) =>
            {
                (counter, first, end)
            }
            _ => return Err(format!("the loop `{}` cannot be unrolled", words.join(" "))),
        };
        let suffix = if first.ends_with('u') { 'u' } else { 'i' };
        for value in self.bound(first, scope)?..self.bound(end, scope)? {
            let mut inner = scope.clone();
            inner.counters.push((counter, value, suffix));
            let mut copy = String::new();
            self.expand(body.contents(), &inner, &mut copy)?;
            // A copy takes one line, and needs braces only for what it declares.
            let copy = copy.split_whitespace().collect::<Vec<_>>().join(" ");
            let has_scope = body.inside.iter().any(|token| is_declaration(token.text));
            text.extend(if has_scope {
                [space, "{ ", &copy, " }"]
            } else {
                [space, "", &copy, ""]
            });
        }
        Ok(())
    }

    fn test_at_foot(
        &mut self,
        space: &str,
        head: &Token<'a>,
        body: &Token<'a>,
        scope: &Scope<'a, '_>,
        text: &mut String,
    ) -> Result<()> {
        let clauses: Vec<_> = head.contents().split(|token| token.text == ";").collect();
        let (&[start, condition, step], false) = (&clauses[..], has_word(&body.inside, "continue"))
        else {
            let words = texts(head.contents()).join(" ");
            return Err(format!("the loop `{words}` cannot be tested at its foot"));
        };
        let repeats = match texts(condition)[..] {
            [flag, "&", "&", ..] => self.flag(flag).unwrap_or(true),
            _ => true,
        };
        let pieces: &[(&[Token], &str)] = if repeats {
            &[
                (start, "; loop { {"),
                (&body.inside, " "),
                (step, "; if !("),
                (condition, ") { break; } } }"),
            ]
        } else {
            &[(start, "; {"), (&body.inside, " }")]
        };
        text.extend([space, "{ "]);
        for &(tokens, after) in pieces {
            self.expand(tokens, scope, text)?;
            text.push_str(after);
        }
        Ok(())
    }

    fn bound(&mut self, word: &'a str, scope: &Scope<'a, '_>) -> Result<i32> {
        let counter = scope.counters.iter().rfind(|counter| counter.0 == word);
        if let Some(value) = counter.map(|c| c.1).or(word.trim_end_matches('u').parse().ok()) {
            return Ok(value);
        }
        let not_constant = || format!("the loop bound {word} is not a constant");
        let declaration = self.resolve(scope.module, word)?.ok_or_else(not_constant)?;
        match texts(&declaration.tokens)[..] {
            ["const", .., "=", "constants", "::", name, ";"] => match self.constant(name)? {
                Constant::Int(value) => Ok(value),
                Constant::Unsigned(value) => Ok(value.cast_signed()),
                _ => Err(not_constant()),
            },
            ["const", .., "=", value, ";"] => {
                self.bound(value, &Scope { module: declaration.module, ..scope.clone() })
            }
            _ => Err(not_constant()),
        }
    }
}

pub(super) fn is_declaration(word: &str) -> bool {
    matches!(word, "let" | "var" | "const")
}

fn declares(tokens: &[Token], name: &str) -> bool {
    tokens.windows(2).any(|pair| is_declaration(pair[0].text) && pair[1].text == name)
        || tokens.iter().any(|token| declares(&token.inside, name))
}

fn has_word(tokens: &[Token], word: &str) -> bool {
    tokens.iter().any(|token| token.text == word || has_word(&token.inside, word))
}

fn literal(constant: Constant) -> String {
    let list = |kind: &str, values: &[i32]| {
        let values: Vec<String> = values.iter().map(|value| format!("{value}i")).collect();
        format!("{kind}({})", values.join(", "))
    };
    match constant {
        Constant::Bool(value) => value.to_string(),
        Constant::Int(value) => format!("{value}i"),
        Constant::Unsigned(value) => format!("{value}u"),
        Constant::Vec3(values) => list("vec3", &values),
        Constant::Vec4(values) => list("vec4", &values),
        Constant::Ints(values) => list("array", values),
    }
}
