//! `platen verify`.

mod cases;
mod verdict;

use std::borrow::Cow;
use std::path::PathBuf;

use platen::input::Input;
use platen::limits::Limits;
use platen::message::Status;
use platen::termtab::Termtab;
use platen::verify::{self, Outcome, Pair, Pairs};

use self::cases::{Case, MachineFlags};
use self::verdict::Verdict;
use super::compare::report::{self, ReportFlags};
use super::flags::job::JobFlags;
use super::flags::nroff;
use super::flags::system::SystemFlags;
use super::host::{self, System, input_file, output_file};
use super::process::{self, DIFFERENT, Failure, TROUBLE, escape_controls, threads};

const USAGE: &str = "\
platen verify [OPTIONS] SOURCE... ARCHIVED
       platen verify [OPTIONS] FOLDER [FOLDER]
       platen verify [OPTIONS] --manifest FILE";

const EXAMPLE: &str = "platen verify --root /old/bsd /old/bsd/usr/man/man1 /old/bsd/usr/man/cat1";

/// Find out whether a source made an archived printout, and with which settings
///
/// What the flags do not fix is searched for: the date, the table, -h, -e, col, the edition, the stages, the
/// macro package and --raw-input.
/// The status is 0 if every archive is reproduced, 1 if one is not, and 2 for trouble.
#[derive(clap::Args)]
#[command(disable_help_flag = true, after_help = nroff::help(EXAMPLE), override_usage = USAGE)]
pub struct Arguments {
    /// A document's files and then its printout; or a folder of sources and one of printouts, which may be the same
    #[arg(value_name = "FILE", required_unless_present = "manifest")]
    files: Vec<PathBuf>,

    /// A list of pairs, one a line: each SOURCE, then ARCHIVED, and perhaps flags, with tabs between
    #[arg(long, value_name = "FILE", conflicts_with = "files")]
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
    machine: MachineFlags,

    #[command(flatten)]
    job: JobFlags,
}

pub fn run(arguments: Arguments) -> process::Outcome {
    arguments.job.nroff.options()?;
    let is_one = arguments.files.first().is_some_and(|source| !source.is_dir());
    let (cases, unpaired) = find_cases(&arguments)?;
    cases.iter().flat_map(|case| &case.pair.sources).for_each(|source| input_file::note(source));
    // The report of the last run may lie among the files that have no partner.
    let lone_files =
        unpaired.iter().filter(|path| path.extension().is_none_or(|extension| extension != "xml"));
    lone_files.for_each(|path| input_file::note(path));
    arguments.junit.iter().try_for_each(|path| output_file::check(path))?;
    let verdicts =
        if arguments.record { record_all(&cases, &arguments)? } else { judge_all(&cases, &arguments)? };
    cases.iter().for_each(|case| input_file::note(&case.pair.archive));
    let worst = verdicts.iter().map(|verdict| verdict.outcome).max().ok_or_else(|| {
        let hint = "in folders, ls.1 goes with ls.0, ls.1.out or cat1/ls.1; --manifest pairs any names";
        Failure::hinted("there is no pair of source and archive", hint)
    })?;
    if let Some(path) = &arguments.junit {
        output_file::replace(path, |file| {
            file.write_all(verdict::to_junit(&verdicts, &unpaired, arguments.report).as_bytes())
        })?;
    }
    let passes = |outcome: Outcome| outcome.passes(arguments.report.bytes);
    let text = match &verdicts[..] {
        _ if arguments.report.json => report::json_text(&verdict::to_json(&verdicts, &unpaired)),
        [only] if is_one && worst == Outcome::Trouble => return Err(Failure::new(&only.detail)),
        [only] if is_one => only.in_full(arguments.report),
        _ => {
            let shown = verdicts.iter().filter(|verdict| arguments.report.all || !passes(verdict.outcome));
            let alone = unpaired
                .iter()
                .filter(|_| arguments.report.all)
                .map(|path| format!("no partner: {}\n", escape_controls(path.display())));
            shown
                .map(Verdict::in_brief)
                .chain(alone)
                .chain([verdict::summary(&verdicts, &unpaired)])
                .collect()
        }
    };
    report::print(&text)?;
    Ok(match worst {
        Outcome::Trouble => TROUBLE,
        _ if passes(worst) => Status::SUCCESS,
        _ => DIFFERENT,
    })
}

/// Gives the files that have no partner too.
fn find_cases(arguments: &Arguments) -> Result<(Vec<Case>, Vec<PathBuf>), Failure> {
    if let Some(path) = &arguments.manifest {
        return Ok((cases::read_manifest(path)?, Vec::new()));
    }
    let found = Pairs::find(&arguments.files, arguments.record, &mut System::peeking())?;
    Ok((found.pairs.into_iter().map(Case::new).collect(), found.unpaired))
}

fn judge_all<'a>(cases: &'a [Case], arguments: &Arguments) -> Result<Vec<Verdict<'a>>, Failure> {
    threads::map_in_parallel(cases, "pairs", arguments.job.system.policy().limits, |case| {
        judge(case, arguments).unwrap_or_else(|failure| Verdict::of_failure(&case.pair, &failure))
    })
}

/// Nothing is written until all has been read, because one pair's archive may be a file that another includes.
fn record_all<'a>(cases: &'a [Case], arguments: &Arguments) -> Result<Vec<Verdict<'a>>, Failure> {
    let (system, limits) = (&arguments.job.system, arguments.job.system.policy().limits);
    let baselines = threads::map_in_parallel(cases, "pairs", limits, |case| {
        let request = case.request(&arguments.job, arguments.machine)?;
        let mut host = arguments.job.host(&request.sources);
        Ok(verify::record(&request, &mut host, &|name| find_table(name, system))?)
    })?;
    let save = |(Case { pair, .. }, baseline): (&'a Case, Result<(Vec<u8>, verify::Command), Failure>)| {
        match baseline.and_then(|(bytes, command)| write_archive(pair, bytes).map(|()| command)) {
            Ok(command) => Verdict::new(pair, Outcome::Recorded, command.for_shell(&host_flags(system))),
            Err(failure) => Verdict::of_failure(pair, &failure),
        }
    };
    Ok(cases.iter().zip(baselines).map(save).collect())
}

fn write_archive(pair: &Pair, baseline: Vec<u8>) -> Result<(), Failure> {
    output_file::check(&pair.archive)?;
    let contents = pair.archive_of(baseline, &mut System::peeking())?;
    if let Some(folder) = pair.archive.parent() {
        std::fs::create_dir_all(folder).map_err(|error| Failure::about(folder, error))?;
    }
    output_file::replace(&pair.archive, |file| file.write_all(&contents))
}

fn find_table(name: &str, system: &SystemFlags) -> Result<Termtab, String> {
    nroff::find_table(name, system.root()).map(Cow::into_owned).map_err(|failure| failure.to_string())
}

fn judge<'a>(case: &'a Case, arguments: &Arguments) -> Result<Verdict<'a>, Failure> {
    let (pair, request, system) =
        (&case.pair, case.request(&arguments.job, arguments.machine)?, &arguments.job.system);
    let mut host = arguments.job.host(&request.sources);
    let archive = host::read_printout(&Input::File(pair.archive.clone()))?;
    let finding = verify::search(&request, &archive, &mut host, &|name| find_table(name, system))?;
    let verdict = Verdict::new(pair, finding.outcome(), finding.command.for_shell(&host_flags(system)));
    Ok(Verdict { differences: finding.differences, remarks: finding.remarks, ..verdict })
}

/// The flags that the reported command must repeat. They include any raised limit, which the document will need again.
fn host_flags(system: &SystemFlags) -> Vec<String> {
    let values = |limits: Limits| {
        [limits.nesting as u64, limits.stored_text as u64, limits.pages as u64, limits.work_per_byte]
    };
    let names = ["--max-nesting", "--max-stored-text", "--max-pages", "--max-work"];
    let (given, usual) = (values(system.policy().limits), values(Limits::default()));
    let changed = (0..names.len()).filter(|&limit| given[limit] != usual[limit]);
    let limits = changed.flat_map(|limit| [names[limit].into(), given[limit].to_string()]);
    system.words().into_iter().chain(limits).collect()
}
