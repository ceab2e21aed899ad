//! The index of quirks in the docs is that of the source.

use std::collections::BTreeSet;
use std::fs;

use crate::support;

#[test]
fn the_index_of_quirks_lists_just_those_that_the_source_cites() {
    let mut cited = BTreeSet::new();
    for file in [support::files_in("src/nroff"), support::files_in("src/troff")].concat() {
        let (path, text) = (file.with_extension(""), fs::read_to_string(&file).unwrap());
        let parts = path.iter().filter(|part| !["src", "nroff", "mod"].iter().any(|name| part == name));
        let module = Vec::from_iter(parts.map(|part| part.to_string_lossy())).join("/");
        let citations = text.split("(V7 ").skip(1).map(|rest| rest.split(')').next().unwrap());
        cited.extend(citations.map(|citation| format!("{citation} | `{module}`")));
    }
    let page = fs::read_to_string("docs/exactness.md").unwrap();
    let (page, _) = page.split_once("## Index of the other programs").unwrap();
    let rows = page.lines().filter_map(|line| line.strip_prefix("| ")?.rsplit_once("` | "));
    let listed =
        rows.filter(|(start, _)| start.contains(".c, ")).map(|(start, _)| format!("{start}`")).collect();
    assert_eq!(cited.symmetric_difference(&listed).collect::<Vec<_>>(), [""; 0]);
}
