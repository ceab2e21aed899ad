//! Retypes nroff's output for a machine whose paper only goes forward, and which may have no backspace.
//!
//! A Model 37 types the bytes, which puts every mark in its place, and the coder types that paper from the top.

use std::collections::BTreeSet;

use super::coder::{Coder, Method};
use super::discipline::STAND_INS;
use super::profile::Profile;
use crate::machine::printer::{Feeder, Model};
use crate::paper::{Distance, Paper, Position, Ruling, Strike};

pub struct Adapter<'a> {
    profile: &'a Profile,
    reader: Feeder,
    coder: Coder<'a>,
    /// The characters that have had to give way to others.
    pub replaced: BTreeSet<char>,
}

impl<'a> Adapter<'a> {
    /// `None` for a machine that can take nroff's output as it is.
    pub fn new(profile: &'a Profile) -> Option<Self> {
        if profile.model.is_typesetter() || !profile.needs_col() {
            return None;
        }
        // A Model 37 has every code that these machines have, so it can stand for them while they are coded for.
        let model = Model::default().without_right_stop();
        let method = if profile.can_backspace() { Method::PLAIN } else { Method::PASSES };
        let mut coder = Coder::for_model(model, profile, method);
        coder.start();
        Some(Self { profile, reader: Feeder::new(&model), coder, replaced: BTreeSet::new() })
    }

    /// Takes more of nroff's output, and gives the codes for any sheets that it has finished.
    pub fn take(&mut self, bytes: &[u8]) -> Vec<u8> {
        // Nothing here can fail, since the codes go to memory.
        let _ = self.reader.type_on(bytes, &mut |paper, page| retype(paper, page, &mut self.coder));
        self.codes()
    }

    pub fn finish(&mut self) -> Vec<u8> {
        let _ = self.reader.finish(&mut |paper, page| retype(paper, page, &mut self.coder));
        self.coder.finish(whole_line(self.reader.printer.head().y).max(self.coder.head().y));
        self.codes()
    }

    fn codes(&mut self) -> Vec<u8> {
        let mut bytes = self.coder.take_bytes();
        if !self.profile.model.has_small_letters {
            for (code, _) in STAND_INS {
                if self.profile.key_for(code) != code && bytes.contains(&code) {
                    self.replaced.insert(code.into());
                }
            }
            bytes.iter_mut().for_each(|byte| *byte = self.profile.key_for(*byte));
        }
        bytes
    }
}

fn retype(paper: &Paper, page: usize, coder: &mut Coder) -> std::io::Result<()> {
    let highest = coder.head().y;
    let lowered = |strike: &Strike| Strike {
        at: Position { y: whole_line(strike.at.y).max(highest), ..strike.at },
        ..*strike
    };
    let strikes: Vec<Strike> = paper.page(page).iter().map(lowered).collect();
    if !strikes.is_sorted_by_key(|strike| strike.at.y) {
        coder.type_strikes(&strikes);
        return Ok(());
    }
    for line in strikes.chunk_by(|one, next| one.at.y == next.at.y) {
        // This is the fast path, for a new line whose letters come from left to right, each in a column of its own.
        match plain_keys(line).filter(|_| coder.go_to_margin_of(line[0].at.y)) {
            Some(keys) => coder.send(&keys),
            None => coder.type_strikes(line),
        }
    }
    Ok(())
}

fn plain_keys(line: &[Strike]) -> Option<Vec<u8>> {
    let mut keys = Vec::with_capacity(2 * line.len());
    for strike in line {
        let column = usize::try_from(strike.at.x / Ruling::PICA.pitch).ok().filter(|&at| at >= keys.len())?;
        keys.resize(column, b' ');
        keys.push(u8::try_from(strike.glyph).ok().filter(u8::is_ascii)?);
    }
    Some(keys)
}

/// What stands on a half line goes to the whole line below, as it does in col.
fn whole_line(y: Distance) -> Distance {
    Ruling::PICA.line * y.in_steps_of(Ruling::PICA.line)
}
