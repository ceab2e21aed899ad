//! The fast path: the same pattern in `regex-automata`, whose greedy stars choose as V7's did.

use regex_automata::Input;
use regex_automata::meta::{self, Cache};
use regex_automata::util::primitives::NonMaxUsize;

use super::pattern::{Atom, Class, NAMED_GROUPS, Pattern, Piece};
use super::{Search, Spans, character};

pub struct Automaton {
    regex: meta::Regex,
    cache: Cache,
    slots: Vec<Option<NonMaxUsize>>,
    /// Whether the pattern has a `.` or a `[^...]`. The automaton would not match those with a byte that is not UTF-8.
    needs_utf8: bool,
    /// Whether every match begins with a character, so that the rules about the end of the last match cannot matter.
    pub can_resume: bool,
}

impl Automaton {
    /// `None` if the pattern has a back-reference or a stray byte, or is too large.
    pub fn new(pattern: &Pattern) -> Option<Self> {
        let pieces: String = pattern.pieces.iter().map(spell_piece).collect::<Option<_>>()?;
        let syntax = if pattern.is_anchored { format!(r"\A{pieces}") } else { pieces };
        let regex =
            meta::Regex::builder().configure(meta::Config::new().utf8_empty(false)).build(&syntax).ok()?;
        let is_negated = |piece: &Piece| matches!(piece, Piece::One(Atom::Class(class)) | Piece::Star(Atom::Class(class)) if class.is_negated);
        let first = pattern.pieces.iter().find(|piece| !matches!(piece, Piece::Open(_) | Piece::Close(_)));
        Some(Self {
            cache: regex.create_cache(),
            slots: vec![None; 2 * regex.captures_len()],
            regex,
            needs_utf8: pattern.pieces.iter().any(is_negated),
            can_resume: matches!(first, Some(Piece::One(_))),
        })
    }

    pub fn can_read(&self, text: &[u8]) -> bool {
        !self.needs_utf8 || character::is_plain_utf8(text)
    }

    pub fn is_match(&mut self, text: &[u8]) -> bool {
        self.regex.search_half_with(&mut self.cache, &Input::new(text).earliest(true)).is_some()
    }

    pub(super) fn find(&mut self, search: Search, wants_groups: bool, spans: &mut Spans) -> bool {
        let input = Input::new(search.text).range(search.from..);
        let slots = if wants_groups { &mut self.slots[..] } else { &mut self.slots[..2] };
        let is_found = self.regex.search_slots_with(&mut self.cache, &input, slots).is_some();
        if is_found {
            for (place, slot) in spans.0.as_flattened_mut().iter_mut().zip(slots) {
                *place = slot.map_or(0, NonMaxUsize::get);
            }
        }
        is_found
    }
}

fn spell_piece(piece: &Piece) -> Option<String> {
    Some(match piece {
        Piece::One(atom) => spell_atom(atom)?,
        Piece::Star(atom) => spell_atom(atom)? + "*",
        Piece::Open(group) => if *group <= NAMED_GROUPS { "(" } else { "(?:" }.into(),
        Piece::Close(_) => ")".into(),
        Piece::End => r"\z".into(),
        Piece::BackReference(_) | Piece::StarredBackReference(_) | Piece::Premature => return None,
    })
}

fn spell_atom(atom: &Atom) -> Option<String> {
    match atom {
        Atom::Literal(literal) => spell(*literal),
        Atom::Class(class) if class.ranges().is_empty() => Some("(?s:.)".into()),
        Atom::Class(class) => spell_class(class),
    }
}

fn spell_class(class: &Class) -> Option<String> {
    let ranges = class
        .ranges()
        .iter()
        .map(|range| Some(format!("{}-{}", spell(*range.start())?, spell(*range.end())?)));
    Some(format!("[{}{}]", if class.is_negated { "^" } else { "" }, ranges.collect::<Option<String>>()?))
}

fn spell(character: char) -> Option<String> {
    character::stray_byte(character).is_none().then(|| format!(r"\x{{{:x}}}", u32::from(character)))
}
