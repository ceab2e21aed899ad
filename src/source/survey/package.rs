//! Tells from a document's control lines which macro package it was written for.

use crate::source::includes::is_package;
use crate::source::lines::{Line, When};
use crate::source::names::Names;
use crate::source::scan::is_among;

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
    SIGNS.iter().any(|(_, signs)| is_among(signs, name))
}

/// The macro package that a document needs, and does not load for itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Package {
    None,
    /// What follows `-m`.
    Named(&'static str),
    /// The macros of the Sixth Edition's manual, which `-m` has no name for.
    SixthEditionManual,
}

impl Package {
    pub fn name(self) -> Option<&'static str> {
        if let Self::Named(name) = self { Some(name) } else { None }
    }
}

#[derive(Default)]
pub(super) struct Search {
    defined: Names,
    called: Names,
    /// These may well be defined further on.
    called_by_macros: Names,
    /// A bit for each of [`MS_SETTINGS`] that is set.
    ms_settings: u16,
    sets_traps: bool,
    is_in_table: bool,
    is_manual_page: bool,
    is_sixth_edition_page: bool,
    loads_own_package: bool,
}

impl Search {
    pub fn take(&mut self, line: &Line) {
        let Some(name) = line.name().filter(|_| line.when != When::Never) else { return };
        // No sign has a long name. A manual page gets -man whatever follows, unless it loads a package itself.
        if !matches!(name.len(), 1 | 2) || self.is_manual_page && name != b"so" {
            return;
        }
        let operand = || line.operands().next().unwrap_or_default();
        let is_own = self.defined.contains(name);
        if matches!(name, b"ds" | b"nr") {
            let operand = operand();
            self.ms_settings |=
                MS_SETTINGS.iter().position(|known| *known == operand).map_or(0, |at| 1 << at);
        }
        match name {
            b"de" | b"ds" | b"di" => self.defined.insert(operand()),
            b"wh" => self.sets_traps = true,
            b"TS" | b"TE" => self.is_in_table = name == b"TS",
            b"TH" if !self.is_in_table && !operand().is_empty() => self.is_manual_page |= !is_own,
            // The .th of -me takes no operands.
            b"th" if line.operands().count() >= 2 => self.is_sixth_edition_page |= !is_own,
            b"so" => self.loads_own_package |= is_package(operand()),
            _ if line.when == When::Later => self.called_by_macros.insert(name),
            _ if !is_own => self.called.insert(name),
            _ => {}
        }
    }

    pub fn finish(self) -> Package {
        match self {
            Self { loads_own_package: true, .. } => Package::None,
            Self { is_manual_page: true, .. } => Package::Named("an"),
            Self { is_sixth_edition_page: true, .. } => Package::SixthEditionManual,
            _ => self.likeliest().map_or(Package::None, Package::Named),
        }
    }

    fn likeliest(&self) -> Option<&'static str> {
        let is_wanted = |name: &&[u8]| {
            self.called.contains(name) || self.called_by_macros.contains(name) && !self.defined.contains(name)
        };
        let score = |signs: &str| signs.split(' ').map(str::as_bytes).filter(is_wanted).count();
        // In a tie the first package wins. One stray macro is not enough to ask for a package that is not built in.
        let likely =
            SIGNS.iter().rev().map(|&(name, signs)| (score(signs), name)).max_by_key(|&(score, _)| score);
        let likely = likely.filter(|&(score, name)| score >= if matches!(name, "s" | "an") { 1 } else { 2 });
        // A document with traps of its own lays out its own pages, whatever it calls its registers.
        let sets_up_ms = self.ms_settings.count_ones() >= 2 && !self.sets_traps;
        likely.map(|(_, name)| name).or(sets_up_ms.then_some("s"))
    }
}
