//! `blockfit completions`: a script that completes commands and flags in a shell.

use clap_complete::Shell;

use crate::{
    exit::{Exit, Failure},
    print,
};

#[derive(clap::Args)]
pub struct Args {
    /// The shell to print a script for
    shell: Shell,
}

pub fn run(args: &Args, mut command: clap::Command) -> Result<Exit, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "blockfit", &mut script);
    print::lines(&[String::from_utf8_lossy(&script).trim_end().to_owned()])
}
