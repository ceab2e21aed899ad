//! The engine's source keeps its shape: its layers go one way, and its quirks are in the index.

use crate::support;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

/// Each may use only those before it.
const LAYERS: [&str; 11] = [
    "vocabulary",
    "device",
    "stores",
    "input",
    "read",
    "fill",
    "page",
    "options",
    "packages",
    "formatter",
    "tests",
];

/// Each file of `src/nroff`, as its module's path from there and its text. The root is left out.
fn modules() -> Vec<(Vec<String>, String)> {
    let module = |file: &Path| {
        let parts = file.with_extension("");
        let within = parts.iter().rev().take_while(|&part| part != "nroff").filter(|&part| part != "mod");
        let mut path: Vec<String> = within.map(|part| part.to_string_lossy().into()).collect();
        path.reverse();
        (path, fs::read_to_string(file).unwrap())
    };
    support::files_in("src/nroff")
        .iter()
        .map(|file| module(file))
        .filter(|(path, _)| !path.is_empty())
        .collect()
}

/// What `code` names in the engine's root, from a module so many levels below that. A group counts as `{`.
fn named_in_root(code: &str, depth: usize) -> Vec<&str> {
    let by_super = "super::".repeat(depth);
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let rests = lines.flat_map(|line| {
        line.split("nroff::").skip(1).chain(line.split(&by_super).skip(1)).collect::<Vec<_>>()
    });
    rests
        .map(|rest| {
            &rest[..rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len()).max(1)]
        })
        .collect()
}

/// The names in the root that a module uses against the order. What the root itself exports counts as such.
fn misuses<'a>(module: &[impl AsRef<str>], text: &'a str) -> Vec<&'a str> {
    let layer =
        LAYERS.iter().position(|&layer| layer == module[0].as_ref()).expect("every module is in a layer");
    // A module written inside a file comes at its end, and is one level deeper.
    let inner = ["\nmod tests {", "\npub mod testing {"].iter().find_map(|start| text.find(start));
    let (outer, inner) = text.split_at(inner.unwrap_or(text.len()));
    let named = [named_in_root(outer, module.len()), named_in_root(inner, module.len() + 1)].concat();
    named.into_iter().filter(|name| !LAYERS[..=layer].contains(name)).collect()
}

#[test]
fn no_layer_uses_one_that_comes_after_it() {
    let modules = modules();
    assert!(modules.len() > LAYERS.len());
    for (module, text) in modules.iter().filter(|(module, _)| module[0] != "tests") {
        assert_eq!(misuses(module, text), [""; 0], "in {}", module.join("/"));
    }
}

#[test]
fn a_use_against_the_order_is_seen_however_it_is_written() {
    let text = "use super::Word;\nuse super::super::page::Page;\nuse crate::nroff::stores::Stores;\n\
        use crate::nroff::{read, page};\nfn f(_: crate::nroff::Options) { crate::nroff::formatter::run() }\n";
    assert_eq!(misuses(&["fill", "fit"], text), ["page", "{", "Options", "formatter"]);
}

#[test]
fn the_index_of_quirks_lists_just_those_that_the_source_cites() {
    let mut cited = BTreeSet::new();
    let troff = support::files_in("src/troff").into_iter().map(|file| {
        let name = file.file_stem().unwrap().to_string_lossy().into();
        (vec!["troff".into(), name], fs::read_to_string(file).unwrap())
    });
    for (module, text) in modules().into_iter().chain(troff) {
        let citations = text.split("(V7 ").skip(1).map(|rest| rest.split(')').next().unwrap());
        cited.extend(citations.map(|citation| format!("{citation} | `{}`", module.join("/"))));
    }
    let page = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/exactness.md")).unwrap();
    let (page, _) = page.split_once("## Index of the other programs").unwrap();
    let rows = page.lines().filter_map(|line| line.strip_prefix("| ")?.rsplit_once("` | "));
    let listed =
        rows.filter(|(start, _)| start.contains(".c, ")).map(|(start, _)| format!("{start}`")).collect();
    assert_eq!(cited.symmetric_difference(&listed).collect::<Vec<_>>(), [""; 0]);
}
