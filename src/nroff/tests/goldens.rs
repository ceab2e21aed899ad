//! The formatter's goldens, with the fast paths on and off. `tests/golden.rs` runs all the goldens through the binary.

use std::fs;
use std::path::Path;

use super::{Desk, Paths, nroff, options};
use crate::col::Col;
use crate::neqn;
use crate::source::input::Input;
use crate::tbl;

/// `None` for a stage that only the binary can run.
fn run_stage(stage: &str, piped: Vec<u8>, folder: &Path, paths: Paths) -> Option<Vec<u8>> {
    let (command, source) =
        stage.split_once('<').map_or((stage, None), |(command, file)| (command, Some(file)));
    let standard_input = source.map_or(piped, |file| fs::read(folder.join(file.trim())).unwrap());
    let (mut desk, mut output) =
        (Desk { folder: Some(folder.into()), standard_input, ..Desk::default() }, Vec::new());
    let mut words = command.split_whitespace();
    let program = words.next()?;
    let (flags, files): (Vec<&str>, Vec<&str>) = words.partition(|word| word.starts_with(['-', '+']));
    let inputs: Vec<Input> = files.iter().map(|&file| Input::File(file.into())).collect();
    let _ = match (program, flags.as_slice()) {
        ("nroff", _) if !stage.contains(" --") => {
            nroff(&inputs, &options(&flags, paths), &mut desk, &mut output)
        }
        ("troff", ["-t", flags @ ..]) if flags.iter().all(|flag| flag.starts_with("-m")) => {
            nroff(&inputs, &options(&[&["-Tcat"], flags].concat(), paths), &mut desk, &mut output)
        }
        ("tbl", []) => tbl::run(&inputs, &Default::default(), &mut desk, &mut output).unwrap(),
        ("neqn", []) => neqn::run(&inputs, &Default::default(), &mut desk, &mut output).unwrap(),
        ("col", []) => {
            let mut col = Col::default();
            col.feed(&desk.standard_input, &mut output).and_then(|()| col.finish(&mut output)).unwrap();
            return Some(output);
        }
        _ => return None,
    };
    Some(output)
}

#[test]
fn goldens_match_the_originals_on_either_path() {
    let mut count = 0;
    for folder in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/golden"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let list = fs::read_to_string(folder.join("cases")).unwrap_or_default();
        let cases =
            list.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(':'));
        for (name, pipeline) in cases.filter(|(_, pipeline)| pipeline.contains("roff ")) {
            let expected = fs::read(folder.join(format!("{name}.out"))).unwrap();
            for paths in [Paths::Plain, Paths::Fast] {
                let output = pipeline
                    .split('|')
                    .try_fold(Vec::new(), |piped, stage| run_stage(stage, piped, &folder, paths));
                assert!(
                    output.as_ref().is_none_or(|output| *output == expected),
                    "{name} in {folder:?}, {paths:?}"
                );
                count += usize::from(output.is_some());
            }
        }
    }
    assert!(count >= 100, "only {count} were run");
}
