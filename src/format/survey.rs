//! Tells from a document's control lines which stages and which macro package it was written for.

use std::collections::HashSet;

use super::{Document, Plan};
use crate::host::{Asker, Host};
use crate::input::{Input, Source};

/// Each package's name after `-m`, and the macros that point to it. Those that several share count for each.
const SIGNS: [(&str, &str); 5] = [
    ("s", "TL AU AI AB AE RP TM ND DA NH SH PP LP IP QP QS RS RE DS DE KS KF KE FS FE 1C 2C UX UL I B R SM"),
    ("an", "SH SS PP LP IP TP HP RS RE PD DT I B SM BI BR IB IR RB RI"),
    ("m", "H HU P AL BL DL ML VL LI LE MT PH PF AS AF TC SK SP TL AU AE DS DE FS FE I B R"),
    (
        "e",
        "pp lp ip np sh uh tp he fo eh oh (b )b (q )q (l )l (z )z (f )f (c )c (x )x +c ++ sz ba 2c i b r u q",
    ),
    ("doc", "Dd Dt Os Sh Ss Nm Nd Pp Op Fl Ar Bl It El Xr"),
];

/// A control line's name, whole, and what follows it.
pub fn control_line(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let rest = line.strip_prefix(b".").or(line.strip_prefix(b"'"))?.trim_ascii_start();
    let length = rest.iter().position(|byte| byte.is_ascii_whitespace() || *byte == b'\\');
    let (name, rest) = rest.split_at(length.unwrap_or(rest.len()));
    Some((name, rest.trim_ascii()))
}

#[derive(Default)]
struct Survey {
    plan: Plan,
    defined: HashSet<Vec<u8>>,
    called: HashSet<Vec<u8>>,
    /// These may well be defined further on.
    called_by_macros: HashSet<Vec<u8>>,
    /// The name that will end the macro being defined.
    end_of_macro: Option<Vec<u8>>,
    is_in_table: bool,
    is_manual_page: bool,
    loads_own_package: bool,
    sourced: Vec<String>,
}

pub fn plan(document: &Document, host: &mut dyn Host) -> Plan {
    const MOST_SOURCED: usize = 20;
    let mut survey = Survey::default();
    for file in &document.files {
        file.bytes().split(|&byte| byte == b'\n').for_each(|line| survey.take(line));
    }
    // The preprocessors never see these files, so they count only toward the package.
    let stages = survey.plan.clone();
    for name in std::mem::take(&mut survey.sourced).into_iter().take(MOST_SOURCED) {
        if let Ok(mut source) = Source::open(&Input::File(name.into()), host, Asker::Document) {
            start_of(&mut source).split(|&byte| byte == b'\n').for_each(|line| survey.take(line));
        }
    }
    Plan { package: survey.package().map(String::from), ..stages }
}

/// Enough of a file to tell its package by, however much comes at one read.
fn start_of(source: &mut Source) -> Vec<u8> {
    const ENOUGH: usize = 16 << 10;
    let mut start = Vec::new();
    while start.len() < ENOUGH
        && let piece @ [_, ..] = source.upcoming(&mut Silent)
    {
        let length = piece.len();
        start.extend(piece);
        source.advance(length);
    }
    start
}

/// What is wrong with a file will be said when nroff reads it.
struct Silent;

impl Host for Silent {
    fn open(&mut self, _: &std::path::Path, _: Asker) -> std::io::Result<Box<dyn std::io::Read>> {
        Err(std::io::ErrorKind::NotFound.into())
    }

    fn report(&mut self, _: crate::message::Message) {}
}

impl Survey {
    fn take(&mut self, line: &[u8]) {
        let Some((name, rest)) = control_line(line) else { return };
        let mut operands = rest.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        let operand = operands.next().unwrap_or_default();
        self.end_of_macro.take_if(|end| end == name);
        self.plan.tables |= line.starts_with(b".TS");
        self.plan.equations |= line.starts_with(b".EQ");
        match name {
            b"de" | b"am" => {
                self.defined.extend((name == b"de").then(|| operand.to_vec()));
                let end = operands.next().filter(|end| !end.starts_with(b"\\"));
                self.end_of_macro = Some(end.unwrap_or(b".").to_vec());
            }
            b"ds" | b"di" => self.defined.extend([operand.to_vec()]),
            b"TS" | b"TE" => self.is_in_table = name == b"TS",
            b"TH" if !self.is_in_table && !operand.is_empty() => {
                self.is_manual_page |= !self.defined.contains(name)
            }
            b"so" if operand.starts_with(b"/") && operand.windows(5).any(|part| part == b"tmac.") => {
                self.loads_own_package = true;
            }
            b"so" => self.sourced.push(String::from_utf8_lossy(operand).into()),
            _ if self.end_of_macro.is_some() => self.called_by_macros.extend([name.to_vec()]),
            _ if !self.defined.contains(name) && !self.called.contains(name) => {
                self.called.extend([name.to_vec()])
            }
            _ => {}
        }
    }

    fn package(&self) -> Option<&'static str> {
        let is_wanted = |name: &&[u8]| {
            self.called.contains(*name)
                || self.called_by_macros.contains(*name) && !self.defined.contains(*name)
        };
        let score = |signs: &str| signs.split(' ').map(str::as_bytes).filter(is_wanted).count();
        // Of equals the first wins, and a stray word or two does not make a document one for a package we lack.
        let likely =
            SIGNS.iter().rev().map(|&(name, signs)| (score(signs), name)).max_by_key(|&(score, _)| score);
        let likely = likely.filter(|&(score, name)| score >= if matches!(name, "s" | "an") { 1 } else { 2 });
        match likely {
            _ if self.loads_own_package => None,
            _ if self.is_manual_page => Some("an"),
            likely => likely.map(|(_, name)| name),
        }
    }
}
