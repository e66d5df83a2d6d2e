//! Choosing where to encode.

use crate::sandbox::{Run, Sandbox};

/// Runs where wgpu finds nothing: on Vulkan alone, with no driver.
fn without_adapter(sandbox: &Sandbox, args: &str) -> Run {
    let no_driver = sandbox.path("no-driver.json");
    let mut command = sandbox.command(args);
    command.env("VK_ICD_FILENAMES", &no_driver).env("VK_DRIVER_FILES", &no_driver);
    Run::of(command.env("WGPU_BACKEND", "vulkan"))
}

#[test]
fn without_an_adapter_auto_uses_the_cpu_and_gives_the_file_that_a_gpu_does() {
    let sandbox = Sandbox::new();
    without_adapter(&sandbox, "encode in.png -f bc1 -o cpu.dds").exits(0).says("using the CPU");
    let run =
        sandbox.run("encode in.png -f bc1 -o gpu.dds --device gpu --verify --lanes 16 --json");
    let report = &run.exits(0).says("verified against the CPU").json()["files"][0];
    assert_eq!(report["device"], "gpu");
    assert_eq!(report["verified"], true);
    assert_eq!(sandbox.read("cpu.dds"), sandbox.read("gpu.dds"));
}

#[test]
fn without_an_adapter_what_needs_one_fails() {
    let sandbox = Sandbox::new();
    for flags in ["--device gpu", "--verify", "--device cpu --verify"] {
        let run = without_adapter(&sandbox, &format!("encode in.png -f bc1 {flags}"));
        run.fails(1, "no GPU adapter was found");
    }
    without_adapter(&sandbox, "bench").fails(1, "no GPU adapter was found");
    assert_eq!(sandbox.list(""), ["in.png"]);
    let listed = without_adapter(&sandbox, "devices").exits(0).stdout;
    assert_eq!(listed, "No GPU adapter was found.\n--device auto takes the CPU\n");
}

#[test]
fn an_adapter_is_chosen_by_the_name_that_devices_lists() {
    let sandbox = Sandbox::new();
    let listed = sandbox.run("devices --json").exits(0).json();
    let name = listed["adapters"][0]["name"].as_str().expect("the tests need an adapter");
    let mut command = sandbox.command("encode in.png -f bc1 -q realtime --device gpu --adapter");
    Run::of(command.arg(name)).exits(0).says(name);
    let run = sandbox.run("encode in.png -f bc1 --device gpu --adapter abacus");
    run.fails(1, "no adapter matches 'abacus'").says(name);
}
