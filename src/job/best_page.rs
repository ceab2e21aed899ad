//! How roff is formatted for the best page that a machine can print.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::charset::units::Length;
use crate::charset::{MINUS, SPECIALS};
use crate::host::message::Message;
use crate::host::{Asker, Filter, Host, Policy};
use crate::machine::line::Profile;
use crate::machine::text::{self, Speller};
use crate::nroff::Edition;
use crate::nroff::device::Bounds;
use crate::nroff::vocabulary::code::ROOT_RULE;
use crate::termtab::{Glyph, Glyphs, Termtab};
use crate::troff;

const BACKSPACE: u8 = 0o10;

pub fn bounds(profile: &Profile) -> Bounds {
    if profile.model.is_typesetter() {
        return troff::BOUNDS;
    }
    let width = profile.columns() * usize::from(profile.table.metrics.char_width.0.unsigned_abs());
    let right_margin = i16::try_from(width).map_or(Bounds::WIDEST, |width| Length(width).min(Bounds::WIDEST));
    Bounds { right_margin, has_half_lines: !profile.needs_col() }
}

/// The machine's table, in which each character that the machine lacks has the stand-in that it has in plain text.
pub struct CompletedTable {
    pub table: Termtab,
    /// Each slot that has a stand-in, with the character that it stands for.
    replaced: Vec<(u8, char)>,
}

impl CompletedTable {
    /// The later edition spells special characters itself.
    pub fn new(profile: &Profile, edition: Edition) -> Self {
        let (mut speller, mut replaced) = (Speller::new(profile), Vec::new());
        let glyphs = Glyphs::new(|slot| {
            let own = profile.table.glyphs.get(slot);
            let special = SPECIALS.iter().find(|special| special.1 == slot).map(|special| special.2);
            let lacking = special.filter(|_| edition != Edition::Later && is_lacking(slot, own, profile));
            if let Some(character) = lacking {
                replaced.push((slot, character));
                let keys = speller.keys(character);
                return Glyph { columns: keys.len() as u8, codes: &keys, ..own }.pack();
            }
            let key = own.codes.iter().find(|&&code| !profile.key_for(code).eq_ignore_ascii_case(&code));
            replaced.extend(key.map(|&key| (slot, char::from(key))));
            let keys = Vec::from_iter(own.codes.iter().map(|&code| profile.key_for(code)));
            Glyph { codes: &keys, ..own }.pack()
        });
        let mut table = Termtab { glyphs, ..profile.table.clone() };
        if profile.needs_col() {
            table.metrics.vertical_step = table.metrics.line_height;
        }
        Self { table, replaced }
    }

    /// Names each character among those in the slots `used` that will not read as itself.
    pub fn warning(&self, used: &[u8], profile: &Profile) -> Option<Message> {
        let mut characters = Vec::new();
        for (slot, character) in &self.replaced {
            if used.contains(slot) && !characters.contains(character) {
                characters.push(*character);
            }
        }
        text::lacks(profile, &characters)
    }
}

/// The same host, with the policy that every character of a document is spelled somehow.
pub struct Spelling<'a>(pub &'a mut dyn Host);

impl Host for Spelling<'_> {
    fn policy(&self) -> Policy {
        Policy { spells_unknown_characters: true, ..self.0.policy() }
    }

    fn open(&mut self, path: &Path, asker: Asker) -> io::Result<Box<dyn Read>> {
        self.0.open(path, asker)
    }

    fn system_files(&mut self, folder: &Path) -> Vec<PathBuf> {
        self.0.system_files(folder)
    }

    fn standard_input(&mut self) -> Box<dyn Read> {
        self.0.standard_input()
    }

    fn report(&mut self, message: Message) {
        self.0.report(message);
    }

    fn insertion(&mut self, prompt: &str, is_hidden: bool) -> Vec<u8> {
        self.0.insertion(prompt, is_hidden)
    }

    fn wait_for_paper(&mut self) {
        self.0.wait_for_paper();
    }

    fn filter(&mut self, program: &Path) -> io::Result<Filter> {
        self.0.filter(program)
    }
}

fn is_lacking(slot: u8, glyph: Glyph, profile: &Profile) -> bool {
    // The bar of a root is drawn over text, where any stand-in would be struck through it.
    if slot.is_ascii() || matches!(slot, MINUS | ROOT_RULE) {
        return false;
    }
    let can_be_typed = |&code: &u8| match code {
        BACKSPACE => profile.can_backspace(),
        _ => !code.is_ascii_control() || !profile.needs_col(),
    };
    glyph.codes.is_empty() || !glyph.codes.iter().all(can_be_typed)
}
