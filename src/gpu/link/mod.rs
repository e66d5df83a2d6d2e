//! Links the WESL modules in `shaders/` into one WGSL module, for one set of the host's constants.
//!
//! It starts from `main` and follows every name to its declaration, so the result holds only what
//! that variant runs. Names are kept as they are, and two that would clash are an error. It knows
//! this much of WESL:
//!
//! | Form | Meaning |
//! |---|---|
//! | `import package::folder::file::{a, b};` | Brings declarations of another file into scope |
//! | `constants::NAME` | A value that the host gives |
//! | `@if(A && !B)`, `@elif(C)`, `@else` | Keeps or drops the next import, declaration or statement, by the host's booleans |
//! | `@unroll for`, `@at_least_once for` | Our two attributes; see [`expand`] |
//!
//! The `wesl` crate cannot do this job. Loop bounds and array sizes differ among thousands of
//! variants, so linking has to wait until run time, where that crate would add a parser generator
//! and its dependencies to every engine's build.

mod expand;
mod items;
mod tokens;

use std::collections::{HashMap, HashSet};

use self::{items::Module, tokens::Token};
use crate::codec::Constant;

/// Each file of `shaders/`: its module's path, such as `bc1::sort`, and its text.
const MODULES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/modules.rs"));

/// What is wrong with a shader's source.
type Result<T> = std::result::Result<T, String>;

/// The shader whose `main` is in the module `root`.
///
/// # Panics
/// If the sources do not link. No input of a caller can cause that, and the tests link every variant.
pub(super) fn link(root: &'static str, constants: &[(&'static str, Constant)]) -> String {
    link_from(MODULES, root, constants).unwrap_or_else(|error| panic!("linking {root}: {error}"))
}

fn link_from<'a>(
    sources: &'a [(&'a str, &'a str)],
    root: &'a str,
    constants: &'a [(&'a str, Constant)],
) -> Result<String> {
    let mut linker = Linker {
        sources,
        constants,
        modules: HashMap::new(),
        homes: HashMap::new(),
        unresolved: Vec::new(),
        output: String::new(),
    };
    let main = linker.resolve(root, "main")?.ok_or("it has no `main`")?;
    linker.write_declaration(&main)?;
    linker.finish()
}

/// A declaration whose conditions hold, with the module that it is in.
struct Declaration<'a> {
    module: &'a str,
    name: &'a str,
    tokens: Vec<Token<'a>>,
}

struct Linker<'a> {
    sources: &'a [(&'a str, &'a str)],
    constants: &'a [(&'a str, Constant)],
    modules: HashMap<&'a str, Module<'a>>,
    /// The module of each name that has been written.
    homes: HashMap<&'a str, &'a str>,
    /// The words that a module neither declares nor imports, and that module. They must be WGSL's.
    unresolved: Vec<(&'a str, &'a str)>,
    output: String,
}

impl<'a> Linker<'a> {
    fn constant(&self, name: &str) -> Result<Constant> {
        let found = self.constants.iter().find(|(known, _)| *known == name);
        found.map(|&(_, value)| value).ok_or_else(|| format!("the host gives no constant {name}"))
    }

    fn flag(&self, name: &str) -> Result<bool> {
        match self.constant(name)? {
            Constant::Bool(value) => Ok(value),
            _ => Err(format!("{name} is in a condition, but is no boolean")),
        }
    }

    /// What `name` means in `module`: one of its own declarations, one that it imports, or nothing.
    fn resolve(&mut self, module: &'a str, name: &'a str) -> Result<Option<Declaration<'a>>> {
        if !self.modules.contains_key(module) {
            let source = self.sources.iter().find(|(path, _)| *path == module);
            let (_, text) = source.ok_or_else(|| format!("there is no module {module}"))?;
            let parsed = Module::parse(text).map_err(|error| format!("{module}: {error}"))?;
            self.modules.insert(module, parsed);
        }
        let Some(item) = self.modules[module].find(name, |flag| self.flag(flag))? else {
            return Ok(None);
        };
        let Some(path) = &item.imported_from else {
            return Ok(Some(Declaration { module, name, tokens: item.tokens.clone() }));
        };
        let missing = format!("{module} imports {name}, which {path} does not declare");
        let &(path, _) = self.sources.iter().find(|(known, _)| known == path).ok_or(&missing)?;
        let own = self.resolve(path, name)?.filter(|declaration| declaration.module == path);
        own.map(Some).ok_or(missing)
    }

    /// Writes a declaration once, after all that it uses.
    fn write_declaration(&mut self, declaration: &Declaration<'a>) -> Result<()> {
        let Declaration { module, name, tokens } = declaration;
        match self.homes.insert(name, module) {
            Some(home) if home == *module => return Ok(()),
            Some(home) => return Err(format!("both {home} and {module} declare {name}")),
            None => {}
        }
        let mut text = String::new();
        let scope = expand::Scope { module, locals: &locals_of(tokens), counters: Vec::new() };
        self.expand(tokens, &scope, &mut text).map_err(|error| format!("{name}: {error}"))?;
        self.output.extend([&text.trim_start().replace("    ", "\t"), "\n"]);
        Ok(())
    }

    /// A name that a module forgot to import would work by luck if another module had brought it in.
    fn finish(self) -> Result<String> {
        match self.unresolved.iter().find(|(word, _)| self.homes.contains_key(word)) {
            Some((word, module)) => Err(format!("{module} uses {word} without importing it")),
            None => Ok(self.output),
        }
    }
}

/// The names of a declaration's parameters, members and variables.
fn locals_of<'a>(tokens: &[Token<'a>]) -> HashSet<&'a str> {
    let mut locals = HashSet::new();
    for (at, token) in tokens.iter().enumerate() {
        let declared = at > 0 && expand::is_declaration(tokens[at - 1].text);
        if declared || tokens.get(at + 1).is_some_and(|next| next.text == ":") {
            locals.insert(token.text);
        }
        locals.extend(locals_of(&token.inside));
    }
    locals
}

#[cfg(test)]
mod tests;
