//! The `blockfit` command.

fn main() {}
