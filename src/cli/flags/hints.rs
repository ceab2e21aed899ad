//! Catches mistyped flags. nroff looks only at a flag's first letter, and so would misread them without a word.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;

use clap::Command;
use platen::line::Profile;
use platen::printer::Model;
use platen::termtab::Termtab;

use super::{OLD_FLAG, OURS_WITH_OLD_FLAGS};
use crate::cli::process::Failure;

/// nroff's flags that take no value.
const SWITCHES: &str = "ehiqz";

/// Refuses a command line, as shaped for clap, that cannot mean what nroff would make of it.
pub fn check(words: &[OsString], commands: fn() -> Command) -> Result<(), Failure> {
    let [_, name, words @ ..] = words else { return Ok(()) };
    let Some(name) = OURS_WITH_OLD_FLAGS.into_iter().find(|ours| name == ours) else { return Ok(()) };
    let words: Vec<String> = words.iter().map(|word| word.to_string_lossy().into_owned()).collect();
    let flags = words.iter().take_while(|word| *word != "--").enumerate();
    let flags =
        flags.filter_map(|(index, word)| Some((index, word.strip_prefix(OLD_FLAG)?.strip_prefix('-')?)));
    // Building clap's commands takes as long as formatting a page, so it is done only if a flag is doubtful.
    let doubtful: Vec<(usize, &str)> = flags.filter(|(_, flag)| !is_usual(flag)).collect();
    if doubtful.is_empty() {
        return Ok(());
    }
    let mut commands = commands();
    commands.build();
    let Some(command) = commands.find_subcommand(name) else { return Ok(()) };
    let line = CommandLine { commands: &commands, command, words: &words };
    for (index, flag) in doubtful {
        let next = words.get(index + 1).map(String::as_str).filter(|next| !next.starts_with('-'));
        line.mistake(flag, next).map_or(Ok(()), Err)?;
    }
    Ok(())
}

fn is_usual(flag: &str) -> bool {
    let is_number =
        |text: &str| text.starts_with(|first: char| first.is_ascii_digit()) && !text.contains('=');
    match flag.split_at_checked(1) {
        Some(("T", _) | ("m", "s" | "an" | "e" | "m") | ("e" | "i" | "q" | "z", "")) => true,
        Some(("h", "")) => !io::stdin().is_terminal(),
        Some(("n" | "o" | "s", value)) => is_number(value),
        Some(("r", register)) => register.get(1..).is_some_and(is_number),
        _ => false,
    }
}

struct CommandLine<'a> {
    commands: &'a Command,
    command: &'a Command,
    words: &'a [String],
}

impl CommandLine<'_> {
    /// `flag` is without its dash, and `next` is the word after it, unless that is a flag too.
    fn mistake(&self, flag: &str, next: Option<&str>) -> Option<Failure> {
        let name = flag.split('=').next().unwrap_or(flag);
        if long_flags(self.command).any(|long| long == name) {
            let hint = format!("write {}", self.as_long_flag(name, flag, next));
            return Some(Failure::hinted(format_args!("-{name} needs two dashes"), hint));
        }
        let (letter, value) = flag.split_at_checked(1)?;
        let stray = next.filter(|next| value.is_empty() && !Path::new(next).exists());
        let is_word = value.starts_with(|first: char| first.is_ascii_alphabetic());
        match letter {
            "m" => None,
            "h" if value.is_empty() => self.waits_for_typing().then(|| {
                let hint = format!("for help, run `platen {} --help`", self.command.get_name());
                Failure::hinted("-h is nroff's flag for tabs, and no file is given", hint)
            }),
            "o" if value.is_empty() => self.word_after_o(next?),
            "o" if value.contains(['.', '/']) => Some(self.output_file(value.trim_start_matches('='))),
            "n" | "s" | "r" if stray.is_some_and(|stray| is_usual(&format!("{letter}{stray}"))) => {
                Some(spaced(letter, stray?))
            }
            "r" if stray.is_some_and(|stray| stray.contains('=')) => self.register(stray?),
            "p" | "P" if Model::named(stray.unwrap_or(value)).is_some() => {
                let meant = self.as_long_flag("printer", "printer", Some(stray.unwrap_or(value)));
                Some(self.unknown(flag, self.owners("printer").unwrap_or(format!("write {meant}"))))
            }
            "t" if Termtab::builtin(value).is_some() => Some(self.unknown(flag, format!("write -T{value}"))),
            "r" => match self.likely_meant(name, flag, next) {
                Some(hint) => Some(self.unknown(flag, hint)),
                None => self.register(value),
            },
            _ if is_word && flag.chars().all(|letter| SWITCHES.contains(letter)) => {
                let apart: Vec<String> = flag.chars().map(|letter| format!("-{letter}")).collect();
                Some(self.unknown(flag, format!("nroff's flags stand apart: write {}", apart.join(" "))))
            }
            _ if is_word => {
                let hint = self.likely_meant(name, flag, next);
                Some(self.unknown(flag, hint.unwrap_or("--help lists the flags".into())))
            }
            _ => None,
        }
    }

    fn unknown(&self, flag: &str, hint: String) -> Failure {
        Failure::hinted(format_args!("{} has no flag -{flag}", self.command.get_name()), hint)
    }

    fn takes_value(&self, long: &str) -> bool {
        self.command
            .get_arguments()
            .any(|known| known.get_long() == Some(long) && known.get_action().takes_values())
    }

    /// The flag `long`, with the value that was given to `flag`.
    fn as_long_flag(&self, long: &str, flag: &str, next: Option<&str>) -> String {
        match flag.split_once('=').map(|(_, value)| value).or(next) {
            Some(value) if self.takes_value(long) => format!("--{long} {value}"),
            _ => format!("--{long}"),
        }
    }

    /// A hint, if `name` is a flag of another command or the start of one of this.
    fn likely_meant(&self, name: &str, flag: &str, next: Option<&str>) -> Option<String> {
        if name == "version" {
            return Some("run `platen --version`".into());
        }
        self.owners(name).or_else(|| {
            let long = long_flags(self.command).find(|long| name.len() > 2 && long.starts_with(name))?;
            Some(format!("write {}", self.as_long_flag(long, flag, next)))
        })
    }

    /// A hint that names the commands with the flag `long`, unless this is one of them.
    fn owners(&self, long: &str) -> Option<String> {
        let owners =
            self.commands.get_subcommands().filter(|other| long_flags(other).any(|known| known == long));
        let owners: Vec<&str> = owners.map(Command::get_name).collect();
        let is_foreign = !owners.is_empty() && !owners.contains(&self.command.get_name());
        is_foreign.then(|| format!("--{long}, with two dashes, is a flag of {}", owners.join(", ")))
    }

    /// The words that name documents.
    fn operands(&self) -> Vec<&str> {
        let (mut operands, mut words) = (Vec::new(), self.words.iter().map(String::as_str));
        while let Some(word) = words.next() {
            match word.strip_prefix("--") {
                Some("") => operands.extend(&mut words),
                Some(long) if self.takes_value(long) => drop(words.next()),
                Some(_) => {}
                None => operands.push(word),
            }
        }
        operands
    }

    fn waits_for_typing(&self) -> bool {
        let needs_no_document = |word: &String| {
            ["--help", "--test-page", "--list-ports", "--manifest"].iter().any(|flag| word.starts_with(flag))
        };
        self.operands().is_empty() && !self.words.iter().any(needs_no_document)
    }

    /// An empty list of pages is all of them, so a script's `-o$PAGES` may well stand before a document.
    fn word_after_o(&self, word: &str) -> Option<Failure> {
        let is_there = Path::new(word).exists();
        if !is_there && word.chars().all(|sign| sign.is_ascii_digit() || ",-".contains(sign)) {
            return Some(spaced("o", word));
        }
        let is_old_output =
            is_picture(word) || has_extension(word, &["txt", "out"]) && self.operands().len() > 1;
        (!is_there || is_old_output).then(|| self.output_file(word))
    }

    fn output_file(&self, file: &str) -> Failure {
        let hint = if self.takes_value("output") {
            format!("write --output {file}")
        } else if is_picture(file) {
            format!("for a file of the pages, use `platen render --output {file}`")
        } else if self.takes_value("capture") {
            format!("write --capture {file}")
        } else {
            format!("to keep the output, write > {file}")
        };
        Failure::hinted("-o is nroff's flag for a list of pages, and names no file", hint)
    }

    fn is_in_later_edition(&self) -> bool {
        self.words.windows(2).any(|pair| pair == ["--edition", "later"])
            || self.words.iter().any(|word| word == "--edition=later")
    }

    /// groff has `-rNAME=VALUE`. nroff takes one letter for the name, and 0 for a value that is no number,
    /// unless it is told to read the later edition.
    fn register(&self, setting: &str) -> Option<Failure> {
        let letters = setting.find(|sign: char| !sign.is_ascii_alphabetic()).unwrap_or(setting.len());
        let (name, value) = setting.split_once('=').unwrap_or(setting.split_at(letters));
        if !name.chars().all(|sign| sign.is_ascii_alphanumeric()) || name.is_empty() {
            return None;
        }
        if name.len() <= 2 && setting.contains('=') && self.is_in_later_edition() {
            return None;
        }
        if name.len() == 1 {
            let what = format!("-r{setting} would set {name} to 0: -r takes no `=`");
            return setting
                .contains('=')
                .then(|| Failure::hinted(what, format_args!("write -r{name}{value}")));
        }
        let request = format!(".nr {name} {}", if value.is_empty() { "N" } else { value });
        let (command, mut files) = (self.command.get_name(), self.operands());
        files.retain(|file| *file != setting);
        let mut hint = if matches!(command, "verify" | "lint") || files.is_empty() || files.contains(&"-") {
            format!("begin the document with the line `{request}`")
        } else {
            format!("set it before the document: echo {request} | platen {command} - {}", files.join(" "))
        };
        if matches!(name, "LL" | "IN") {
            hint += " (in a manual page, put the request after .TH)";
        }
        Some(Failure::hinted(format_args!("-r{setting} cannot set {name}: -r takes a one-letter name"), hint))
    }
}

fn long_flags(command: &Command) -> impl Iterator<Item = &str> {
    command.get_arguments().filter(|flag| !flag.is_hide_set()).filter_map(clap::Arg::get_long)
}

fn spaced(letter: &str, value: &str) -> Failure {
    Failure::hinted(
        format_args!("-{letter} takes its value with no space between"),
        format_args!("write -{letter}{value}"),
    )
}

fn has_extension(file: &str, known: &[&str]) -> bool {
    Path::new(file)
        .extension()
        .is_some_and(|extension| known.iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

fn is_picture(file: &str) -> bool {
    has_extension(file, &["pdf", "svg", "png"])
}

/// Mends the hint for a table's name that was given as a printer's. Only the failed search can tell that it is
/// none of the user's own printers.
pub fn with_better_hint(failure: Failure) -> Failure {
    let Failure::Explained { what, .. } = &failure else { return failure };
    let Some(name) = what.strip_prefix("there is no printer called ") else { return failure };
    let hint = match Termtab::builtin(if name == "lpr" { "tn300" } else { name }) {
        Some(table) => {
            format!(
                "{name} is a table: write -T{name}, or --printer {} -T{name}",
                Profile::of_1979(table).model.name
            )
        }
        None if Path::new(name).is_file() => format!("if the file is a terminal table, write -T{name}"),
        None => return failure,
    };
    Failure::hinted(what, hint)
}
