//! The source keeps the shape that docs/architecture.md describes: imports go one way, and never in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use crate::support;

/// The modules of `src/`. Each may use only those before it.
const CRATE: &str =
    "host charset termtab source col refer neqn tbl nroff troff editors paper machine job check cli";
/// The layers of `src/nroff/`, likewise.
const ENGINE: &str = "vocabulary device stores input read fill page options packages formatter tests";

/// A path from the root of the crate, such as `["job", "part", "Part"]`.
type ModulePath = Vec<String>;

/// Each file's module, with its code. Comments and unit tests are left out.
fn modules() -> BTreeMap<ModulePath, String> {
    let files =
        support::files_in("src").into_iter().filter(|file| file.extension().is_some_and(|e| e == "rs"));
    let modules = files.map(|file| {
        let parts = file.with_extension("");
        let parts = parts.iter().skip(1).map(|part| part.to_string_lossy().into_owned());
        let text = fs::read_to_string(&file).unwrap();
        // What is only for tests comes at the end of a file, except for the line that names a file of them.
        let is_inline =
            |&(at, _): &(usize, &str)| !text[at + 1..].lines().nth(1).unwrap_or("").ends_with(';');
        let end = text.match_indices("\n#[cfg(test)]\n").find(is_inline).map_or(text.len(), |(at, _)| at);
        let code = text[..end].lines();
        let code = code.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
        (ModulePath::from_iter(parts.filter(|part| part != "mod")), code)
    });
    let is_product = |path: &ModulePath| !path.iter().any(|part| ["tests", "lib", "main"].contains(&&**part));
    modules.filter(|(path, _)| is_product(path)).collect()
}

/// Reads the path or the tree of paths that `text` begins with, adds each to `found`, and gives the rest.
fn read_tree<'a>(mut path: ModulePath, mut text: &'a str, found: &mut Vec<ModulePath>) -> &'a str {
    loop {
        if let Some(mut group) = text.strip_prefix('{') {
            while !group.trim_start().starts_with('}') {
                let rest = read_tree(path.clone(), group.trim_start(), found);
                group = rest[rest.find([',', '}']).unwrap()..].trim_start_matches(',');
            }
            return &group.trim_start()[1..];
        }
        let (name, rest) =
            text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
        match name {
            "crate" => path.clear(),
            "super" => _ = path.pop(),
            "self" | "" => {}
            _ => path.push(name.into()),
        }
        let Some(next) = rest.strip_prefix("::") else {
            found.push(path);
            return rest;
        };
        text = next;
    }
}

/// Every path in `code` that begins with `crate`, `super` or `self`.
fn paths(module: &[String], code: &str) -> Vec<ModulePath> {
    let (mut found, mut rest) = (Vec::new(), code);
    while let Some(at) = ["crate::", "super::", "self::"].iter().filter_map(|start| rest.find(start)).min() {
        rest = read_tree(module.to_vec(), &rest[at..], &mut found);
    }
    found
}

/// For each module that has modules within it, which of those uses which.
///
/// A name that a module only passes on from one of its parts counts as that part's.
fn uses_between_siblings(
    modules: &BTreeMap<ModulePath, String>,
) -> BTreeMap<ModulePath, BTreeSet<(String, String)>> {
    let named: BTreeMap<_, _> = modules.iter().map(|(module, code)| (module, paths(module, code))).collect();
    let mut uses: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
    for (module, path) in
        named.iter().flat_map(|(module, paths)| paths.iter().map(move |path| (module, path)))
    {
        let shared = module.iter().zip(path).take_while(|(one, other)| one == other).count();
        let (parent, Some(user), Some(name)) =
            (module[..shared].to_vec(), module.get(shared), path.get(shared))
        else {
            continue;
        };
        let is_part =
            |name: &String| modules.contains_key(&[&parent[..], std::slice::from_ref(name)].concat());
        let imports = named.get(&parent).into_iter().flatten();
        let mut owners = imports.filter(|path| path.starts_with(&parent) && path.last() == Some(name));
        let used = [name]
            .into_iter()
            .chain(owners.next().and_then(|path| path.get(shared)))
            .find(|name| is_part(name));
        if let Some(used) = used.filter(|&used| used != user) {
            uses.entry(parent).or_default().insert((user.clone(), used.clone()));
        }
    }
    uses
}

/// What is left of `uses` when those that lead nowhere, or come from nowhere, have been taken away.
fn circles(mut uses: BTreeSet<(String, String)>) -> BTreeSet<(String, String)> {
    loop {
        let (users, used): (BTreeSet<String>, BTreeSet<String>) = uses.iter().cloned().unzip();
        let count = uses.len();
        uses.retain(|(from, to)| used.contains(from) && users.contains(to));
        if uses.len() == count {
            return uses;
        }
    }
}

#[test]
fn src_has_only_the_names_of_the_design() {
    let names = fs::read_dir("src").unwrap().map(|entry| entry.unwrap().path());
    let names =
        BTreeSet::from_iter(names.map(|path| path.file_stem().unwrap().to_string_lossy().into_owned()));
    assert_eq!(names, CRATE.split(' ').chain(["lib", "main"]).map(String::from).collect());
}

#[test]
fn no_module_uses_one_that_comes_after_it() {
    let uses = uses_between_siblings(&modules());
    for (parent, order) in [(vec![], CRATE), (vec!["nroff".to_owned()], ENGINE)] {
        let place = |name: &str| order.split(' ').position(|known| known == name).expect(name);
        let upward = Vec::from_iter(uses[&parent].iter().filter(|(user, used)| place(used) > place(user)));
        assert!(upward.is_empty(), "in src/{}: {upward:?}", parent.join("/"));
    }
}

#[test]
fn no_files_use_each_other_in_a_circle() {
    let found =
        uses_between_siblings(&modules()).into_iter().map(|(parent, uses)| (parent.join("/"), circles(uses)));
    let found = found
        .filter(|(_, circle)| !circle.is_empty())
        .map(|(parent, circle)| format!("{parent}: {circle:?}\n"));
    let found = String::from_iter(found);
    assert!(found.is_empty(), "{found}");
}

#[test]
fn a_circle_is_seen_however_it_is_written() {
    let files = [
        ("top", "pub use self::c::{C, Other};"),
        ("top/a", "use super::{b::{self, B}, Top};"),
        ("top/b", "fn f(_: crate::top::C) {}"),
        ("top/c", "use crate::top::{d::D as E, a::*};"),
        ("top/d", ""),
    ];
    let files = files.map(|(path, code)| (path.split('/').map(String::from).collect(), code.to_owned()));
    let uses = uses_between_siblings(&files.into()).remove(&vec!["top".to_owned()]).unwrap();
    let circle = Vec::from_iter(circles(uses).into_iter().map(|(user, used)| user + &used));
    assert_eq!(circle, ["ab", "bc", "ca"]);
}
