//! The choices about one texture. They are kept as flags until the command line and the rules have
//! been merged, so that one parser defines the names, values and conflicts for both.

use std::{collections::BTreeMap, sync::LazyLock};

use blockfit::{ErrorStats, FileKind};
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, parser::ValueSource};

use super::{assemble::Assembly, recipe::Recipe};

/// Everything that may differ from one texture of a run to the next.
#[derive(clap::Args)]
pub struct Choices {
    /// ktx2, dds or astc, where -o names no file [default: ktx2, or dds with --dds-legacy]
    #[arg(long, value_parser = container)]
    pub container: Option<FileKind>,

    /// Fail a texture whose PSNR is lower than this, and do not write it
    #[arg(long, value_name = "DB", value_parser = decibels)]
    pub min_psnr: Option<f64>,

    #[command(flatten)]
    pub recipe: Recipe,

    #[command(flatten)]
    pub assembly: Assembly,
}

static PARSER: LazyLock<Command> = LazyLock::new(|| {
    Choices::augment_args(Command::new("blockfit").no_binary_name(true).disable_help_flag(true))
});

/// Flags of [`Choices`], by their long names.
#[derive(Clone, Debug, Default)]
pub struct Options(BTreeMap<String, Value>);

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// Takes back an earlier flag.
    Off,
    /// The flag by itself.
    On,
    Text(String),
}

impl Options {
    pub fn names() -> impl Iterator<Item = &'static str> {
        PARSER.get_arguments().filter_map(Arg::get_long)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(|value| *value != Value::Off)
    }

    /// Whether all inputs go into one output.
    pub fn joins(&self) -> bool {
        ["cube", "array", "volume", "from-levels"].iter().any(|name| self.has(name))
    }

    /// Sets a flag, if `value` is one that it takes.
    pub fn set(&mut self, name: &str, value: Value) -> Result<(), String> {
        let is_switch =
            |arg: &Arg| arg.get_long() == Some(name) && !arg.get_action().takes_values();
        if matches!(value, Value::Text(_)) && PARSER.get_arguments().any(is_switch) {
            return Err(format!("{name} must be true or false"));
        }
        let lenient = PARSER.clone().mut_arg("format", |format| format.required(false));
        lenient.try_get_matches_from(flag(name, &value)).map_err(summary)?;
        self.0.insert(name.to_owned(), value);
        Ok(())
    }

    pub fn override_with(&mut self, later: &Self) {
        self.0.extend(later.0.clone());
    }

    pub fn parse(&self) -> Result<Choices, String> {
        let flags = self.0.iter().filter_map(|(name, value)| flag(name, value));
        let matches = PARSER.clone().try_get_matches_from(flags);
        matches.and_then(|matches| Choices::from_arg_matches(&matches)).map_err(summary)
    }
}

impl Args for Options {
    fn augment_args(command: Command) -> Command {
        Choices::augment_args(command)
            .mut_arg("format", |format| format.required(false).required_unless_present("rules"))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Options {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut options = Self::default();
        options.update_from_arg_matches(matches).map(|()| options)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for arg in PARSER.get_arguments() {
            let id = arg.get_id().as_str();
            if matches.value_source(id) == Some(ValueSource::CommandLine) {
                let raw = matches.get_raw(id).into_iter().flatten().next();
                let text = raw.filter(|_| arg.get_action().takes_values());
                let value = text.map_or(Value::On, |text| Value::Text(text.display().to_string()));
                self.0.extend(arg.get_long().map(|name| (name.to_owned(), value)));
            }
        }
        Ok(())
    }
}

fn flag(name: &str, value: &Value) -> Option<String> {
    match value {
        Value::Off => None,
        Value::On => Some(format!("--{name}")),
        Value::Text(text) => Some(format!("--{name}={text}")),
    }
}

/// clap's message on one line, without its advice on usage.
fn summary(error: clap::Error) -> String {
    let text = error.to_string();
    let lines = text.trim_start_matches("error: ").lines().map(str::trim);
    lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}

fn container(name: &str) -> Result<FileKind, &'static str> {
    let kind = FileKind::from_extension(name);
    kind.filter(|kind| kind.saves_blocks()).ok_or("use ktx2, dds or astc")
}

fn decibels(text: &str) -> Result<f64, String> {
    let psnr = text.parse().ok().filter(|psnr| (0.0..=ErrorStats::MAX_PSNR).contains(psnr));
    psnr.ok_or_else(|| format!("use a number from 0 to {}", ErrorStats::MAX_PSNR))
}
