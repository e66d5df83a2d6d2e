//! `blockfit devices`: where an encode can run.

use blockfit::{Adapter, Device, Encoder};
use serde::Serialize;

use crate::{
    exit::{Exit, Failure},
    print,
};

#[derive(clap::Args)]
pub struct Args {
    /// Print the list as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report {
    adapters: Vec<AdapterReport>,
    /// `None` is the CPU path.
    auto: Option<AdapterReport>,
}

#[derive(Clone, Serialize)]
pub struct AdapterReport {
    name: String,
    backend: String,
    kind: String,
    driver: String,
    software: bool,
}

impl AdapterReport {
    pub fn new(adapter: &Adapter) -> Self {
        Self {
            name: adapter.name.clone(),
            backend: adapter.backend.clone(),
            kind: adapter.kind.clone(),
            driver: adapter.driver.clone(),
            software: adapter.software,
        }
    }
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let adapters = Adapter::list();
    let auto = Encoder::new(Device::Auto).map_err(Failure::new)?;
    if args.json {
        let adapters = adapters.iter().map(AdapterReport::new).collect();
        return print::json(&Report { adapters, auto: auto.adapter().map(AdapterReport::new) });
    }
    let mut lines: Vec<String> = adapters.iter().map(Adapter::to_string).collect();
    if lines.is_empty() {
        lines.push("No GPU adapter was found.".to_owned());
    }
    lines.push(format!("--device auto takes {}", name(&auto)));
    print::lines(&lines)
}

/// Where `encoder` runs, in words.
pub fn name(encoder: &Encoder) -> String {
    encoder.adapter().map_or_else(|| "the CPU".to_owned(), Adapter::to_string)
}
