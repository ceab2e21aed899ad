//! Reads a pattern. It is pulled a character at a time, since ed's is in the midst of what is being typed.

use super::pattern::{Atom, Class, Dialect, NAMED_GROUPS, Pattern, Piece};

/// The groups that ed had. Beyond them `\6` is still a plain 6, unless the pattern has a sixth group.
const GROUPS_OF_ED: usize = 5;

/// The characters of a command.
pub trait Source {
    fn peek(&mut self) -> Option<char>;

    fn take(&mut self) -> Option<char>;

    fn take_if(&mut self, wanted: char) -> bool {
        self.peek() == Some(wanted) && self.take().is_some()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Mistake {
    #[error("the pattern has no closing {0}")]
    Unfinished(char),
    #[error("a \\( in the pattern has no \\)")]
    OpenGroup,
    #[error("a \\) in the pattern has no \\(")]
    UnopenedGroup,
    #[error("a * cannot repeat a group")]
    StarredGroup,
    #[error("\\{0} comes before the end of its group")]
    Premature(usize),
}

/// Takes all up to and including `delimiter`. An empty pattern is `None`.
pub fn parse(
    source: &mut impl Source,
    delimiter: char,
    dialect: Dialect,
) -> Result<Option<Pattern>, Mistake> {
    if source.take_if(delimiter) {
        return Ok(None);
    }
    let pattern = Pattern { dialect, is_anchored: source.take_if('^'), pieces: Vec::new(), groups: 0 };
    Parser { source, delimiter, pattern, open_groups: Vec::new(), can_repeat: false }.finish().map(Some)
}

struct Parser<'a, S> {
    source: &'a mut S,
    delimiter: char,
    pattern: Pattern,
    open_groups: Vec<usize>,
    /// Whether a star here repeats what came before. At the start, and after a star that was taken literally, it does
    /// not.
    can_repeat: bool,
}

impl<S: Source> Parser<'_, S> {
    fn finish(mut self) -> Result<Pattern, Mistake> {
        while !self.source.take_if(self.delimiter) {
            let piece = match self.on_this_line(self.delimiter)? {
                '*' => {
                    self.star()?;
                    continue;
                }
                '\\' => self.escape()?,
                '.' => Piece::One(Atom::Class(Class::any())),
                '[' => Piece::One(Atom::Class(self.class()?)),
                '$' if self.source.peek() == Some(self.delimiter) => Piece::End,
                character => Piece::One(Atom::Literal(character)),
            };
            self.pattern.pieces.push(piece);
            self.can_repeat = true;
        }
        if self.open_groups.is_empty() { Ok(self.pattern) } else { Err(Mistake::OpenGroup) }
    }

    fn is_sed(&self) -> bool {
        self.pattern.dialect == Dialect::Sed
    }

    fn on_this_line(&mut self, awaited: char) -> Result<char, Mistake> {
        self.source.take().filter(|&character| character != '\n').ok_or(Mistake::Unfinished(awaited))
    }

    fn star(&mut self) -> Result<(), Mistake> {
        let is_sed = self.is_sed();
        match self.pattern.pieces.last_mut().filter(|_| self.can_repeat) {
            Some(Piece::Close(_)) if is_sed => return Err(Mistake::StarredGroup),
            Some(Piece::Open(_)) if is_sed => {}
            None | Some(Piece::Open(_) | Piece::Close(_)) => {
                self.pattern.pieces.push(Piece::One(Atom::Literal('*')));
                self.can_repeat = false;
            }
            Some(last) => match last {
                Piece::One(atom) => *last = Piece::Star(atom.clone()),
                Piece::BackReference(group) => *last = Piece::StarredBackReference(*group),
                _ => {}
            },
        }
        Ok(())
    }

    fn escape(&mut self) -> Result<Piece, Mistake> {
        let groups = if self.is_sed() { NAMED_GROUPS } else { self.pattern.groups.max(GROUPS_OF_ED) };
        Ok(match self.on_this_line(self.delimiter)? {
            '(' => {
                self.pattern.groups += 1;
                self.open_groups.push(self.pattern.groups);
                Piece::Open(self.pattern.groups)
            }
            ')' => Piece::Close(self.open_groups.pop().ok_or(Mistake::UnopenedGroup)?),
            'n' if self.is_sed() => Piece::One(Atom::Literal('\n')),
            character => match character.to_digit(10).map(|digit| digit as usize) {
                Some(group) if (1..=groups).contains(&group) => self.back_reference(group)?,
                _ => Piece::One(Atom::Literal(character)),
            },
        })
    }

    /// A back-reference may name a group that has not ended. ed complains only when a search gets that far. sed
    /// complains at once, and decides by counting the groups that have ended.
    fn back_reference(&self, group: usize) -> Result<Piece, Mistake> {
        let has_ended = group <= self.pattern.groups && !self.open_groups.contains(&group);
        let ended = self.pattern.groups - self.open_groups.len();
        match self.pattern.dialect {
            Dialect::Sed if !has_ended || group > ended => Err(Mistake::Premature(group)),
            _ if has_ended => Ok(Piece::BackReference(group)),
            _ => Ok(Piece::Premature),
        }
    }

    /// A `]` is a member if it comes first, and a `-` if it comes first or last. Only sed heeds a backslash here.
    fn class(&mut self) -> Result<Class, Mistake> {
        let mut class = Class::default();
        class.is_negated = self.source.take_if('^');
        let mut previous = None;
        while previous.is_none() || !self.source.take_if(']') {
            let mut written = self.member()?;
            match (written, previous) {
                ('-', Some(first)) if self.source.peek() != Some(']') => {
                    written = self.member()?;
                    class.add(first..=written);
                    class.add(written..=written);
                }
                ('\\', _) if self.is_sed() => {
                    written = self.member()?;
                    let meant = if written == 'n' { '\n' } else { written };
                    class.add(meant..=meant);
                }
                _ => class.add(written..=written),
            }
            previous = Some(written);
        }
        Ok(class)
    }

    fn member(&mut self) -> Result<char, Mistake> {
        if self.is_sed() {
            self.source.take().ok_or(Mistake::Unfinished(']'))
        } else {
            self.on_this_line(']')
        }
    }
}
