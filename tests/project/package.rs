//! What must travel with the binary.

use crate::support;
use toml::{Table, Value};

fn read(path: &str) -> String {
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn the_notices_were_made_from_this_lock_file() {
    let lock: Table = read("Cargo.lock").parse().unwrap();
    let field = |package: &Value, name: &str| package[name].as_str().unwrap().to_owned();
    let others =
        lock["package"].as_array().unwrap().iter().filter(|package| field(package, "name") != "platen");
    let locked: Vec<String> =
        others.map(|package| format!("{} {}", field(package, "name"), field(package, "version"))).collect();
    assert!(read("notices/locked.txt").lines().eq(&locked), "the notices are stale: run .ci/notices");

    let (manifest, notices): (Table, _) =
        (read("Cargo.toml").parse().unwrap(), support::run("notices", "").quiet());
    for name in manifest["dependencies"].as_table().unwrap().keys() {
        let mut versions = locked.iter().filter(|package| package.starts_with(&format!("{name} ")));
        assert!(
            versions.any(|package| notices.contains(&format!("\n{package} "))),
            "{name}: run .ci/notices"
        );
    }
}

#[test]
fn the_binary_prints_the_notices_that_its_parts_ask_for() {
    let words = [
        "Copyright 2014 PDFium Authors",
        "Copyright(C) Caldera International",
        "Mozilla Public License",
        "https://github.com/serialport/serialport-rs",
        &read("LICENSE"),
    ];
    assert!(!support::run("notices", "").says(0, &words).out.contains("NOT FOUND"));
}
