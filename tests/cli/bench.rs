//! `blockfit bench`. Its figures are checked for their form, never for their size.

use crate::sandbox::Sandbox;

#[test]
fn each_lane_count_that_a_shader_has_gets_a_row() {
    let report = Sandbox::new().run("bench -f DXT1 -q realtime,balanced --json").exits(0).json();
    assert_eq!(report["encoder_version"], blockfit::ENCODER_VERSION);
    assert!(report["adapter"]["name"].is_string());
    let rows = report["results"].as_array().unwrap();
    let names = rows.iter().map(|row| format!("{} {}", row["quality"], row["lanes"]));
    assert_eq!(
        names.collect::<Vec<_>>().join(", ").replace('"', ""),
        "realtime 1, balanced 1, balanced 16, balanced 64"
    );
    assert_eq!(rows.iter().filter(|row| row["default_lanes"] == true).count(), 2);
    for row in rows {
        assert!(row["format"] == "bc1" && row["error"].is_null(), "{row}");
        assert!(row["mpx_per_second"].as_f64().unwrap() > 0.0, "{row}");
        assert!(row["timer"] == "timestamps" || row["timer"] == "clock", "{row}");
    }
}

#[test]
fn the_table_names_the_adapter_and_the_verdict() {
    let sandbox = Sandbox::new();
    let adapter = &sandbox.run("devices --json").exits(0).json()["adapters"][0];
    let table = sandbox.run("bench -f bc6h -q realtime --lanes 64").exits(0).stdout;
    assert!(table.contains(adapter["name"].as_str().unwrap()), "{table}");
    assert_eq!(table.contains("software driver"), adapter["software"] == true, "{table}");
    let cells: Vec<_> = table.lines().last().unwrap().split('|').map(str::trim).collect();
    assert_eq!([cells[1], cells[2], cells[3], cells[7]], ["bc6h", "realtime", "1*", "equal"]);
}

#[test]
fn a_wrong_name_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.run("bench -f bc1,bc9").fails(2, "bc9");
    sandbox.run("bench --adapter abacus").fails(1, "no adapter matches 'abacus'");
}
