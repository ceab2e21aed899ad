//! The plain path: tries each start from the left, and each star from its longest run down.
//!
//! A star never goes twice over the same text, so time grows with the text times the pattern. That cannot be done for
//! a star before a back-reference, whose fate depends on the groups. There the limit on work applies.

use super::pattern::{Atom, Dialect, NAMED_GROUPS, Pattern, Piece};
use super::{Search, Spans, Trouble, character};
use crate::host::limits::{Limit, Limits, Work};

/// What is kept from one search to the next.
pub struct Backtracker {
    /// The first piece after the last back-reference.
    first_free_piece: usize,
    choices: Vec<Choice>,
    /// For each free piece, a bit for each place that it has reached, counted from the start of the search.
    reached: Vec<Vec<u64>>,
}

/// A star that could still match fewer characters, if what follows it fails.
struct Choice {
    piece: usize,
    end: usize,
    shortest_end: usize,
}

impl Backtracker {
    pub fn new(pattern: &Pattern) -> Self {
        let is_back_reference =
            |piece: &Piece| matches!(piece, Piece::BackReference(_) | Piece::StarredBackReference(_));
        let first_free_piece = pattern.pieces.iter().rposition(is_back_reference).map_or(0, |last| last + 1);
        let reached = vec![Vec::new(); pattern.pieces.len() - first_free_piece];
        Self { first_free_piece, choices: Vec::new(), reached }
    }

    pub(super) fn find(
        &mut self,
        pattern: &Pattern,
        search: Search,
        limits: &Limits,
        spans: &mut Spans,
    ) -> Result<bool, Trouble> {
        self.reached.iter_mut().for_each(Vec::clear);
        self.choices.clear();
        let mut work = Work::new(limits);
        work.grant(search.text.len() - search.from);
        let mut attempt = Attempt { memory: self, pattern, search, spans, work };
        let mut start = search.from;
        while !attempt.matches_at(start)? {
            match character::at(search.text, start) {
                Some((_, next)) if !pattern.is_anchored => start = next,
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}

struct Attempt<'a> {
    memory: &'a mut Backtracker,
    pattern: &'a Pattern,
    search: Search<'a>,
    spans: &'a mut Spans,
    work: Work,
}

impl Attempt<'_> {
    fn matches_at(&mut self, start: usize) -> Result<bool, Trouble> {
        self.spans.0[0][0] = start;
        let (mut piece, mut at) = (0, start);
        loop {
            // An empty match where the last one ended would be replaced for ever, as it was in 1979.
            if piece == self.pattern.pieces.len() && !self.is_end_of_last_match(at) {
                self.spans.0[0][1] = at;
                return Ok(true);
            }
            let Some((done, end)) =
                self.step(piece, at)?.map(|end| (piece, end)).or_else(|| self.give_back())
            else {
                return Ok(false);
            };
            if done < self.memory.first_free_piece && !self.work.spend(1 + end.abs_diff(at) / 16) {
                return Err(Trouble::Limit(Limit::Work));
            }
            (piece, at) = (done + 1, end);
        }
    }

    fn is_end_of_last_match(&self, at: usize) -> bool {
        self.search.is_resumed && at == self.search.from
    }

    /// Where `piece` ends if it begins at `at`.
    #[inline]
    fn step(&mut self, piece: usize, at: usize) -> Result<Option<usize>, Trouble> {
        Ok(match self.pattern.pieces.get(piece) {
            Some(Piece::One(atom)) => self.after(atom, at),
            Some(Piece::Star(atom)) => self.star(piece, atom, at),
            Some(&Piece::Open(group)) => self.note(group, 0, at),
            Some(&Piece::Close(group)) => self.note(group, 1, at),
            Some(&Piece::BackReference(group)) => self.back_reference(piece, group, at),
            Some(&Piece::StarredBackReference(group)) => Some(self.starred_back_reference(piece, group, at)),
            Some(Piece::Premature) => return Err(Trouble::OpenGroup),
            Some(Piece::End) => (at == self.search.text.len()).then_some(at),
            None => None,
        })
    }

    #[inline]
    fn after(&self, atom: &Atom, at: usize) -> Option<usize> {
        character::at(self.search.text, at)
            .filter(|&(character, _)| atom.matches(character))
            .map(|(_, end)| end)
    }

    fn note(&mut self, group: usize, side: usize, at: usize) -> Option<usize> {
        if group <= NAMED_GROUPS {
            self.spans.0[group][side] = at;
        }
        Some(at)
    }

    fn star(&mut self, piece: usize, atom: &Atom, at: usize) -> Option<usize> {
        let shortest_end = if self.must_take_one(piece, atom, at) { self.after(atom, at)? } else { at };
        if !self.is_first_visit(piece, shortest_end) {
            return None;
        }
        let mut end = shortest_end;
        while let Some(next) = self.after(atom, end).filter(|&next| self.is_first_visit(piece, next)) {
            end = next;
        }
        self.memory.choices.push(Choice { piece, end, shortest_end });
        Some(end)
    }

    /// Whether a star must match at least one character. Where the last match ended, ed allows no star to be empty. sed
    /// allows it if the star cannot match anything there, or if a plain character or a back-reference comes next.
    fn must_take_one(&self, piece: usize, atom: &Atom, at: usize) -> bool {
        let is_excused = || {
            let next = self.pattern.pieces.get(piece + 1);
            self.after(atom, at).is_none()
                || matches!(next, Some(Piece::One(Atom::Literal(_)) | Piece::BackReference(_)))
        };
        self.is_end_of_last_match(at) && (self.pattern.dialect == Dialect::Ed || !is_excused())
    }

    #[inline]
    fn is_first_visit(&mut self, piece: usize, at: usize) -> bool {
        let Some(free_piece) = piece.checked_sub(self.memory.first_free_piece) else { return true };
        let (reached, place) = (&mut self.memory.reached[free_piece], at - self.search.from);
        let (word, bit) = (place / 64, 1 << (place % 64));
        if reached.len() <= word {
            reached.resize(word + 1, 0);
        }
        let is_first = reached[word] & bit == 0;
        reached[word] |= bit;
        is_first
    }

    /// Matches a back-reference. An empty group matches again only before the same character that followed it the first
    /// time. That rule always holds in ed, and holds in sed just after a star that could have matched less.
    fn back_reference(&self, piece: usize, group: usize, at: usize) -> Option<usize> {
        let (text, span) = (self.search.text, self.spans.of(group));
        let follows_choice = |choice: &Choice| {
            choice.piece + 1 == piece
                && matches!(&self.pattern.pieces[choice.piece], Piece::Star(atom) if self.after(atom, choice.shortest_end).is_some())
        };
        let looks_ahead =
            self.pattern.dialect == Dialect::Ed || self.memory.choices.last().is_some_and(follows_choice);
        let is_barred = looks_ahead && text.get(span.start) != text.get(at);
        (!is_barred && text[at..].starts_with(&text[span.clone()])).then_some(at + span.len())
    }

    /// Matches a starred back-reference. When every count fails, ed also tries stepping back one copy more than it
    /// matched.
    fn starred_back_reference(&mut self, piece: usize, group: usize, at: usize) -> usize {
        let copy = &self.search.text[self.spans.of(group)];
        if copy.is_empty() {
            return at;
        }
        let copies = self.search.text[at..].chunks_exact(copy.len()).take_while(|next| *next == copy).count();
        let end = at + copies * copy.len();
        let overshoots = self.pattern.dialect == Dialect::Ed && at >= self.spans.0[0][0] + copy.len();
        self.memory.choices.push(Choice {
            piece,
            end,
            shortest_end: if overshoots { at - copy.len() } else { at },
        });
        end
    }

    /// Shortens the last star that can be shortened, and gives it with its new end.
    fn give_back(&mut self) -> Option<(usize, usize)> {
        let choices = &mut self.memory.choices;
        while choices.pop_if(|choice| choice.end <= choice.shortest_end).is_some() {}
        let choice = choices.last_mut()?;
        let end = match self.pattern.pieces[choice.piece] {
            Piece::StarredBackReference(group) => choice.end - self.spans.of(group).len(),
            _ => character::before(self.search.text, choice.end),
        };
        choice.end = end.max(choice.shortest_end);
        Some((choice.piece, choice.end))
    }
}
