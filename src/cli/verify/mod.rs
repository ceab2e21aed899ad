//! `platen verify`.

mod pairs;
mod search;
mod settings;
mod source;
mod verdict;

use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};
use platen::input::Input;
use platen::message::Status;
use rayon::prelude::*;

use self::pairs::{Pair, Pairs};
use self::search::Search;
use self::source::Source;
use self::verdict::{Outcome, Verdict};
use super::differences::ReportFlags;
use super::failure::{self, DIFFERENT, Failure, TROUBLE, harmless};
use super::job::JobFlags;
use super::{differences, formatted, nroff_flags, output_file};

const EXAMPLE: &str = "platen verify --root /old/bsd /old/bsd/usr/man/man1 /old/bsd/usr/man/cat1";

/// Find out whether a source made an archived printout, and with which settings
///
/// What the flags do not fix is searched for: the date, the table, -h, -e, col and the edition.
/// The status is 0 if every archive is reproduced, 1 if one is not, and 2 for trouble.
#[derive(clap::Args)]
#[command(disable_help_flag = true, after_help = nroff_flags::help(EXAMPLE))]
pub struct Arguments {
    /// A document, or a folder of them
    #[arg(required_unless_present = "manifest", requires = "archived")]
    source: Option<PathBuf>,

    /// Its printout, or a folder of them
    archived: Option<PathBuf>,

    /// A list of pairs, one a line: SOURCE, a tab, ARCHIVED, and perhaps a tab and flags
    #[arg(long, value_name = "FILE", conflicts_with = "source")]
    manifest: Option<PathBuf>,

    /// Write today's output in place of each archive, as a baseline
    #[arg(long)]
    record: bool,

    #[command(flatten)]
    report: ReportFlags,

    /// Write a JUnit report too
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,

    #[command(flatten)]
    job: JobFlags,
}

pub fn run(arguments: Arguments) -> failure::Outcome {
    arguments.job.nroff.options()?;
    let is_one = arguments.source.as_ref().is_some_and(|source| !source.is_dir());
    let Pairs { pairs, unpaired } =
        match (&arguments.manifest, arguments.source.clone(), arguments.archived.clone()) {
            (Some(manifest), ..) => pairs::from_manifest(manifest)?,
            (_, Some(source), Some(archive)) if is_one => {
                Pairs { pairs: vec![Pair::new(source, archive)], unpaired: Vec::new() }
            }
            (_, sources, archives) => pairs::from_folders(
                &sources.unwrap_or_default(),
                &archives.unwrap_or_default(),
                arguments.record,
            )?,
        };
    let verdicts = judge_all(&pairs, &arguments)?;
    let worst = verdicts.iter().map(|verdict| verdict.outcome).max();
    let worst = worst.ok_or_else(|| Failure::new("there is no pair of source and archive"))?;
    if let Some(path) = &arguments.junit {
        output_file::replace(path, |file| {
            file.write_all(verdict::to_junit(&verdicts, &unpaired).as_bytes())
        })?;
    }
    let passes =
        |outcome| outcome <= if arguments.report.bytes { Outcome::SameBytes } else { Outcome::SameMarks };
    let text = match &verdicts[..] {
        _ if arguments.report.json => differences::json_text(&verdict::to_json(&verdicts, &unpaired)),
        [only] if is_one && worst == Outcome::Trouble => return Err(Failure::new(&only.detail)),
        [only] if is_one => only.in_full(arguments.report),
        _ => {
            let shown = verdicts.iter().filter(|verdict| arguments.report.all || !passes(verdict.outcome));
            let alone = unpaired
                .iter()
                .filter(|_| arguments.report.all)
                .map(|path| format!("no partner: {}\n", harmless(path.display())));
            shown
                .map(Verdict::in_brief)
                .chain(alone)
                .chain([verdict::summary(&verdicts, &unpaired)])
                .collect()
        }
    };
    differences::print(&text)?;
    Ok(match worst {
        Outcome::Trouble => TROUBLE,
        _ if passes(worst) => Status::SUCCESS,
        _ => DIFFERENT,
    })
}

fn judge_all<'a>(pairs: &'a [Pair], arguments: &Arguments) -> Result<Vec<Verdict<'a>>, Failure> {
    let stack = arguments.job.system.policy().limits.stack_needed();
    let workers =
        rayon::ThreadPoolBuilder::new().num_threads(usize::from(pairs.len() == 1)).stack_size(stack);
    let style = ProgressStyle::with_template("{pos} of {len} pairs {wide_bar} {eta} left")
        .unwrap_or(ProgressStyle::default_bar());
    let bar = ProgressBar::new(pairs.len() as u64).with_style(style);
    let judged = |pair| {
        let verdict = judge(pair, arguments)
            .unwrap_or_else(|failure| Verdict::new(pair, Outcome::Trouble, failure.to_string()));
        bar.inc(1);
        verdict
    };
    let verdicts = workers.build().map_err(Failure::new)?.install(|| pairs.par_iter().map(judged).collect());
    bar.finish_and_clear();
    Ok(verdicts)
}

fn judge<'a>(pair: &'a Pair, arguments: &Arguments) -> Result<Verdict<'a>, Failure> {
    let flags = pair.flags(&arguments.job)?;
    let mut source = Source::read(&pair.source, &flags)?;
    if arguments.record {
        let settings = source.as_told();
        let bytes = source.format(&settings)?.bytes;
        output_file::refuse_input(&pair.archive, std::slice::from_ref(&pair.source))?;
        pair.archive.parent().map(std::fs::create_dir_all).transpose()?;
        output_file::replace(&pair.archive, |file| file.write_all(&bytes))?;
        return Ok(Verdict::new(pair, Outcome::Recorded, source.command(&settings)));
    }
    let archive = formatted::read(&Input::File(pair.archive.clone()))?;
    let nearest = Search::new(&mut source, &archive).nearest()?;
    let outcome = match (nearest.bytes_wrong, &nearest.differences[..]) {
        (None, _) => Outcome::SameBytes,
        (_, []) => Outcome::SameMarks,
        _ => Outcome::Different,
    };
    let verdict = Verdict::new(pair, outcome, source.command(&nearest.settings));
    Ok(Verdict { differences: nearest.differences, remarks: nearest.remarks, ..verdict })
}
