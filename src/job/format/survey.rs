//! Tells from a document's control lines which stages and which macro package it was written for.

use std::collections::HashSet;

use super::includes::{self, Includes};
use super::lines::{Line, When};
use super::{Document, Overrides, Plan};
use crate::col;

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

/// The strings and registers by which a document sets up the pages of -ms. An RFC sets them, and calls no macro.
const MS_SETTINGS: [&[u8]; 15] =
    [b"LH", b"CH", b"RH", b"LF", b"CF", b"RF", b"LL", b"LT", b"PO", b"HM", b"FM", b"PS", b"VS", b"PI", b"PD"];

/// Whether one of the usual packages has a macro of this name.
pub fn is_known_macro(name: &[u8]) -> bool {
    SIGNS.iter().flat_map(|(_, signs)| signs.split(' ')).any(|sign| sign.as_bytes() == name)
}

#[derive(Default)]
struct Survey<'a> {
    /// Those that have been through tbl or neqn already, as in some manual pages, do not count.
    tables: usize,
    equations: usize,
    /// Nothing but control lines has come since a `.TS`.
    follows_ts: bool,
    follows_eq: bool,
    /// The line before was `.li`, as in a page that shows what `.TS` and `.EQ` do.
    is_literal: bool,
    has_citations: bool,
    is_in_citation: bool,
    defined: HashSet<&'a [u8]>,
    called: HashSet<&'a [u8]>,
    /// These may well be defined further on.
    called_by_macros: HashSet<&'a [u8]>,
    ms_settings: HashSet<&'a [u8]>,
    sets_traps: bool,
    is_in_table: bool,
    is_manual_page: bool,
    is_sixth_edition_page: bool,
    loads_own_package: bool,
}

pub fn plan(document: &Document, includes: &Includes, overrides: &Overrides) -> Plan {
    let soelim = overrides.soelim.unwrap_or(true) && includes.needs_soelim();
    let mut survey = Survey::default();
    includes.walk(&document.files, |line, within| {
        if within.last().is_none_or(|name| soelim && includes.is_wanted(name)) {
            survey.look_for_stages(line);
        }
        survey.look_for_package(line);
    });
    let guesses_package = !overrides.no_package && !survey.loads_own_package;
    Plan {
        soelim,
        citations: overrides.citations.unwrap_or(survey.has_citations),
        bibliographies: overrides.bibliographies.clone(),
        tables: overrides.tables.unwrap_or(survey.tables != 0),
        equations: overrides.equations.unwrap_or(survey.equations != 0 || overrides.eqnchar),
        eqnchar: overrides.eqnchar,
        package: survey.package().filter(|_| guesses_package).map(String::from),
        col: overrides.col.then(col::Options::default),
        has_only_whole_lines: false,
        is_for_troff: document.formatter.is_troff,
        is_tbl_guessed: overrides.tables.is_none(),
        is_neqn_guessed: overrides.equations.is_none() && !overrides.eqnchar,
        is_sixth_edition_page: survey.is_sixth_edition_page && guesses_package,
    }
}

impl<'a> Survey<'a> {
    /// The preprocessors heed no condition, and know no definition.
    fn look_for_stages(&mut self, line: &Line) {
        let is_literal = std::mem::replace(&mut self.is_literal, line.bytes == b".li");
        match line.bytes {
            _ if is_literal => {}
            [b'.', b'T', b'S', ..] => (self.tables, self.follows_ts) = (self.tables + 1, true),
            [b'.', b'E', b'Q', ..] => self.equations += 1,
            br".if \n+(b.=1 .nr d. \n(.c-\n(c.-1" | br".nr 35 \n(.u" if self.follows_ts => {
                (self.tables, self.follows_ts) = (self.tables - 1, false);
            }
            br".nr 99 \n(.s" if self.follows_eq => self.equations -= 1,
            _ => {}
        }
        self.follows_ts &= line.bytes.starts_with(b".");
        self.follows_eq = line.bytes.starts_with(b".EQ");
        self.has_citations |= self.is_in_citation && line.bytes.starts_with(b".]");
        self.is_in_citation |= line.bytes.starts_with(b".[") && line.when == When::Now;
    }

    fn look_for_package(&mut self, line: &Line<'a>) {
        let Some(name) = line.name().filter(|_| line.when != When::Never) else { return };
        // Only a package of its own can change the mind about a manual page.
        if self.is_manual_page && name != b"so" {
            return;
        }
        let operand = line.operands().next().unwrap_or_default();
        let is_own = self.defined.contains(name);
        if matches!(name, b"ds" | b"nr") && MS_SETTINGS.contains(&operand) {
            self.ms_settings.insert(operand);
        }
        match name {
            b"de" | b"ds" | b"di" => _ = self.defined.insert(operand),
            b"wh" => self.sets_traps = true,
            b"TS" | b"TE" => self.is_in_table = name == b"TS",
            b"TH" if !self.is_in_table && !operand.is_empty() => self.is_manual_page |= !is_own,
            // The .th of -me takes no operands.
            b"th" if line.operands().count() >= 2 => self.is_sixth_edition_page |= !is_own,
            b"so" => self.loads_own_package |= includes::is_package(operand),
            _ if line.when == When::Later => _ = self.called_by_macros.insert(name),
            _ if !is_own => _ = self.called.insert(name),
            _ => {}
        }
    }

    fn package(&self) -> Option<&'static str> {
        let is_wanted = |name: &&[u8]| {
            self.called.contains(name) || self.called_by_macros.contains(name) && !self.defined.contains(name)
        };
        let score = |signs: &str| signs.split(' ').map(str::as_bytes).filter(is_wanted).count();
        // Of equals the first wins, and a stray word or two does not make a document one for a package we lack.
        let likely =
            SIGNS.iter().rev().map(|&(name, signs)| (score(signs), name)).max_by_key(|&(score, _)| score);
        let likely = likely.filter(|&(score, name)| score >= if matches!(name, "s" | "an") { 1 } else { 2 });
        // A document with traps of its own lays out its own pages, whatever it calls its registers.
        let sets_up_ms = self.ms_settings.len() >= 2 && !self.sets_traps;
        match likely {
            _ if self.is_manual_page => Some("an"),
            _ if self.is_sixth_edition_page => None,
            Some((_, name)) => Some(name),
            None => sets_up_ms.then_some("s"),
        }
    }
}
