//! The nearest that a machine can strike to each character, and which characters that falls short of.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::keys;
use super::line::{Column, Style, TypedLine};
use crate::charset::{MINUS, SPECIALS};
use crate::host::message::Message;
use crate::machine::line::Profile;
use crate::machine::line::coder::Coder;
use crate::paper::Cell;
use crate::source::input::typography;

pub struct Speller<'a> {
    profile: &'a Profile,
    ascii: [Option<Column>; 128],
    others: HashMap<char, TypedLine>,
    /// The characters that the machine lacks, in the order in which they were met.
    lacking: Vec<char>,
}

impl<'a> Speller<'a> {
    pub fn new(profile: &'a Profile) -> Self {
        let ascii = std::array::from_fn(|code| {
            let (code, key) = (code as u8, profile.key_for(code as u8));
            (matches!(code, b' '..=b'~') && key.eq_ignore_ascii_case(&code)).then(|| Column::of(&[key]))
        });
        Self { profile, ascii, others: HashMap::new(), lacking: Vec::new() }
    }

    /// The column for a printing character of ASCII, if the machine has that very character.
    pub fn own_key(&self, code: u8) -> Option<Column> {
        *self.ascii.get(usize::from(code))?
    }

    /// The columns that stand for `character`: none, one or several.
    pub fn spell(&mut self, character: char) -> &[Column] {
        if !matches!(self.ascii.get(character as usize), Some(Some(_)))
            && !self.others.contains_key(&character)
        {
            let columns = self.nearest(character);
            if !is_invisible(character) && !self.reads_as(&columns, character) {
                self.lacking.push(character);
            }
            self.others.insert(character, columns);
        }
        match self.ascii.get(character as usize) {
            Some(Some(column)) => std::slice::from_ref(column),
            _ => &self.others[&character],
        }
    }

    /// Keys that spell `character` side by side, for a machine that lacks it.
    pub fn keys(&mut self, character: char) -> Vec<u8> {
        let key = |column: &Column| column.keys().last().copied().unwrap_or(b' ');
        self.spell(character).iter().map(key).collect::<Vec<u8>>().trim_ascii_end().into()
    }

    fn columns(&self, ascii: &str) -> TypedLine {
        let keys = ascii.bytes().filter(|code| matches!(code, b' '..=b'~'));
        keys.map(|code| Column::of(&[self.profile.key_for(code)])).collect()
    }

    fn nearest(&self, character: char) -> TypedLine {
        if character.is_whitespace() && !character.is_control() {
            let is_unbreakable = matches!(character, '\u{a0}' | '\u{2007}' | '\u{202f}');
            return vec![Column::BLANK.with(if is_unbreakable {
                Style::UNBREAKABLE
            } else {
                Style::empty()
            })];
        }
        if is_invisible(character)
            || character.is_control()
            || is_combining_mark(character) && character < '\u{370}'
        {
            return Vec::new();
        }
        // A capital O after a number would be read as a nought.
        if character == '°' && !self.profile.model.has_small_letters {
            return self.columns("deg");
        }
        let spelled =
            self.own_glyph(character).or_else(|| self.overstruck(character).map(|column| vec![column]));
        let spelled = spelled.or_else(|| typography::stand_in(character).map(|ascii| self.columns(ascii)));
        spelled.filter(|columns| columns.iter().any(Column::has_ink)).unwrap_or_else(|| self.columns("?"))
    }

    /// The table's glyph, if that is the character itself: on the type, plotted or overstruck.
    fn own_glyph(&self, character: char) -> Option<TypedLine> {
        if self.profile.model.is_typesetter() {
            return on_film(character);
        }
        let &(_, slot, _) = SPECIALS.iter().find(|special| special.2 == character)?;
        let columns = vec![Column::of(&[slot])];
        (self.profile.table.glyphs.get(slot).columns == 1 && self.reads_as(&columns, character))
            .then_some(columns)
    }

    fn overstruck(&self, character: char) -> Option<Column> {
        if !self.profile.can_backspace() && !self.profile.model.is_typesetter() {
            return None;
        }
        let keys = typography::overstruck(character).map(Vec::from).or_else(|| {
            let mut parts = character.nfd();
            let letter = parts.next().filter(char::is_ascii_alphabetic)? as u8;
            parts.map(typography::accent).chain([Some(letter)]).collect()
        });
        keys.map(|keys| Column::of(&keys))
    }

    /// Whether the machine's own paper shows `character` for `columns`.
    fn reads_as(&self, columns: &[Column], character: char) -> bool {
        if self.profile.model.is_typesetter() {
            return on_film(character).is_some() || matches!(columns, [column] if column.keys().len() > 1);
        }
        let [column] = columns else { return false };
        if matches!(column.keys(), [key] if key.is_ascii()) {
            return false;
        }
        // The first line has no room above it for a raised part.
        let mut coder = Coder::for_text(self.profile);
        coder.put(b"\n");
        keys::type_line(0, columns, false, &mut coder);
        let rows = self.profile.model.print(&coder.take_bytes()).rows(0);
        let mut inked = rows.iter().flat_map(|row| &row.cells).filter(|cell| **cell != Cell::BLANK);
        inked.next().is_some_and(|cell| cell.character == character) && inked.next().is_none()
    }

    /// Names each character so far that will not read as itself.
    pub fn warning(&self) -> Option<Message> {
        lacks(self.profile, &self.lacking)
    }
}

/// The typesetter's own way with a character beyond ASCII.
fn on_film(character: char) -> Option<TypedLine> {
    let keys = match character {
        '‘' => b"`".to_vec(),
        '’' => b"'".to_vec(),
        '“' => b"``".to_vec(),
        '”' => b"''".to_vec(),
        '–' | '−' => vec![MINUS],
        'µ' => return on_film('μ'),
        '…' => b"...".to_vec(),
        _ => vec![SPECIALS.iter().find(|special| special.2 == character)?.1],
    };
    Some(keys.into_iter().map(|key| Column::of(&[key])).collect())
}

pub fn lacks(profile: &Profile, characters: &[char]) -> Option<Message> {
    const MOST_NAMED: usize = 200;
    let name = |&character: &char| match character.escape_debug().len() {
        1 | 2 if !character.is_control() => character.to_string(),
        _ => format!("U+{:04X}", u32::from(character)),
    };
    let mut names: Vec<String> = characters.iter().take(MOST_NAMED).map(name).collect();
    names.extend(
        (characters.len() > MOST_NAMED).then(|| format!("and {} more", characters.len() - MOST_NAMED)),
    );
    let fate = if characters.iter().all(|character| character.is_control()) {
        "control codes are left out"
    } else {
        "other characters will stand in"
    };
    let machine = profile.model.description;
    (!names.is_empty())
        .then(|| Message::new(format!("warning: the {machine} lacks {}; {fate}", names.join(" "))))
}

/// Spaces, and hints to a screen, which leave no ink anywhere.
fn is_invisible(character: char) -> bool {
    character.is_whitespace() && !character.is_control()
        || matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{fe00}'..='\u{fe0f}')
}
