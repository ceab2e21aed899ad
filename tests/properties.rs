//! What holds for any input, tried on seeded random ones and on all that fuzzing has found.

use crate::support;
use crate::support::library::{self, Bare};
use crate::support::random;
use platen::compare;
use platen::printer::Model;
use proptest::prelude::*;

const PARSERS: &[&str] = &[
    "nroff",
    "troff",
    "later",
    "typesetter",
    "neqn",
    "tbl",
    "col",
    "termtab",
    "printer",
    "paper",
    "lint",
    "refer",
    "kind",
    "text",
    "formatted",
    "markdown",
    "ed",
    "sed",
    "pattern",
];

/// Each is named for its parser, and once made it panic or hang.
#[test]
fn what_fuzzing_found_is_mended() {
    let found = support::files_in("fuzz/found");
    for path in &found {
        let name = path.file_name().unwrap().to_str().unwrap();
        library::exercise(name.split('-').next().unwrap(), &std::fs::read(path).unwrap());
    }
    assert!(!found.is_empty());
}

#[test]
fn each_stage_reads_compressed_and_packed_files() {
    let numbers: String = (1..=1000).map(|number| format!("{number}\n")).collect();
    for command in ["nroff", "tbl", "neqn", "format"] {
        for name in ["1000.Z", "packed-1000.z"] {
            let ran = support::run(command, std::fs::read(format!("tests/compressed/{name}")).unwrap());
            assert!(ran == support::run(command, &numbers), "{command} {name}");
        }
    }
    support::run("nroff", b"\x1f\x9d\x90\x61\xfe\x03").says(2, &["it is compressed, and is damaged"]);
    assert!(support::run("nroff", b"\x1f\x1etext\n").quiet().contains("text"));
}

/// A golden document, with pieces of it moved about and stray bytes put in.
fn damaged() -> impl Strategy<Value = Vec<u8>> {
    let files = ["golden", "termtabs", "tmac/later"].into_iter().flat_map(support::files_in);
    let sources: Vec<Vec<u8>> =
        files.map(|path| std::fs::read(path).unwrap()).filter(|bytes| !bytes.is_empty()).collect();
    let edits = prop::collection::vec((any::<[prop::sample::Index; 2]>(), 0..12usize, any::<u8>()), 0..12);
    (0..sources.len(), edits).prop_map(move |(choice, edits)| {
        let mut bytes = sources[choice].clone();
        bytes.truncate(3000);
        for ([from, to], length, stray) in edits {
            let piece: Vec<u8> =
                bytes.iter().copied().skip(from.index(bytes.len())).take(length).chain([stray]).collect();
            let to = to.index(bytes.len());
            bytes.splice(to..to + 1, piece);
        }
        bytes
    })
}

fn formatted(flags: &str, document: &str) -> Vec<u8> {
    library::nroff(flags, document.as_bytes(), &mut Bare::default()).1
}

proptest! {
    #![proptest_config(random::seeded(300))]

    #[test]
    fn no_parser_panics(bytes in prop_oneof![4 => damaged(), 1 => random::codes()]) {
        PARSERS.iter().for_each(|name| library::exercise(name, &bytes));
    }

    #[test]
    fn filling_keeps_every_letter_and_squares_every_full_line(words in random::plain_words(), columns in 32..70usize) {
        let output = support::text(&formatted("", &format!(".ll {columns}\n{}\n", words.join(" "))));
        prop_assert_eq!(output.replace([' ', '-', '\n'], ""), words.concat());
        let lines: Vec<&str> = output.trim_end().lines().collect();
        prop_assert!(lines[..lines.len() - 1].iter().all(|line| line.len() == columns), "{}", output);
    }

    #[test]
    fn papers_differ_just_when_their_marks_do(first in random::codes(), second in random::codes(), shared in random::codes()) {
        let model = Model::named("630").unwrap();
        let [first, second] = [first, second].map(|own| model.print(&[&shared[..], &own[..own.len() % 6], &shared[..]].concat()));
        prop_assert_eq!(compare::differences(&first, &second).is_empty(), first.marks() == second.marks());
    }
}
