//! The lines that are being edited. They are counted from one, and line 0 is the place before the first.

use std::ops::Range;
use std::rc::Rc;

use super::sequence::Sequence;
use crate::editors::editing::Room;
use crate::host::limits::Limit;

/// A line's text, without its newline. Its address in memory is its identity, by which marks and `u` know it.
pub type Text = Rc<[u8]>;

/// What a line takes up besides its text.
const OVERHEAD: usize = 48;

/// The lines from `first` to `last`.
#[derive(Clone, Copy, PartialEq)]
pub struct Span {
    pub first: usize,
    pub last: usize,
}

impl Span {
    pub fn of(line: usize) -> Self {
        Self { first: line, last: line }
    }

    fn indices(self) -> Range<usize> {
        self.first - 1..self.last
    }
}

struct BufferLine {
    text: Text,
    /// Whether a running `g` has still to visit this line. A line that is changed or moved is no longer visited.
    is_chosen: bool,
}

struct Substitution {
    old: Text,
    new: Text,
}

pub struct Buffer {
    lines: Sequence<BufferLine>,
    marks: [Option<Text>; 26],
    last_substitution: Option<Substitution>,
    /// How many lines at the start are known not to be chosen, so that the search for the next can skip them.
    passed: usize,
    size: usize,
    room: Room,
    /// There is something that has not been written, and the user has not been warned.
    pub is_changed: bool,
}

impl Buffer {
    pub fn new(room: Room) -> Self {
        Self {
            lines: Sequence::default(),
            marks: Default::default(),
            last_substitution: None,
            passed: 0,
            size: 0,
            room,
            is_changed: false,
        }
    }

    /// Empties the buffer but keeps the room that it has earned, so that a text that has been written can be read back.
    pub fn clear(&mut self) {
        *self = Self::new(self.room);
    }

    pub fn last(&self) -> usize {
        self.lines.len()
    }

    pub fn whole(&self) -> Span {
        Span { first: self.last().min(1), last: self.last() }
    }

    pub fn text(&self, line: usize) -> &Text {
        &self.lines[line - 1].text
    }

    pub fn texts(&self, span: Span) -> impl Iterator<Item = &Text> {
        self.lines.range(span.indices()).map(|line| &line.text)
    }

    /// Makes room for a line that has come from outside.
    pub fn expect(&mut self, text: &[u8]) {
        self.room.earn(text.len() + OVERHEAD);
    }

    /// The bytes that could still be added.
    pub fn room_left(&self) -> usize {
        self.room.bytes().saturating_sub(self.size)
    }

    pub fn insert_after(&mut self, line: usize, text: &[u8]) -> Result<(), Limit> {
        self.room.check(self.size + text.len() + OVERHEAD)?;
        self.put_back(line, text.into());
        Ok(())
    }

    /// Inserts a line that was removed before, so that its marks find it again.
    pub fn put_back(&mut self, after: usize, text: Text) {
        self.size += text.len() + OVERHEAD;
        self.passed += usize::from(after <= self.passed);
        self.lines.insert(after, BufferLine { text, is_chosen: false });
        self.is_changed = true;
    }

    pub fn remove(&mut self, span: Span) -> Vec<Text> {
        let texts: Vec<Text> = self.lines.remove(span.indices()).into_iter().map(|line| line.text).collect();
        self.size -= texts.iter().map(|text| text.len() + OVERHEAD).sum::<usize>();
        self.passed -= span.last.min(self.passed).saturating_sub(span.first - 1);
        self.is_changed = true;
        texts
    }

    fn replace(&mut self, line: usize, text: Text) -> Text {
        self.size += text.len();
        let old = std::mem::replace(&mut self.lines[line - 1], BufferLine { text, is_chosen: false }).text;
        self.size -= old.len();
        old
    }

    /// Changes a line so that it keeps its marks, and can be changed back.
    pub fn substitute(&mut self, line: usize, text: &[u8]) {
        let new = Text::from(text);
        let old = self.replace(line, new.clone());
        self.marks
            .iter_mut()
            .flatten()
            .filter(|mark| Rc::ptr_eq(mark, &old))
            .for_each(|mark| *mark = new.clone());
        self.last_substitution = Some(Substitution { old, new });
        self.is_changed = true;
    }

    /// Undoes the last substitution, and returns false if that was not on `line`. The line loses its marks, and the
    /// text does not count as changed.
    pub fn undo(&mut self, line: usize) -> bool {
        let text = &self.lines[line - 1].text;
        let last = self.last_substitution.take_if(|last| Rc::ptr_eq(&last.new, text));
        last.map(|last| self.replace(line, last.old)).is_some()
    }

    pub fn set_mark(&mut self, mark: usize, line: usize) {
        self.marks[mark] = Some(self.text(line).clone());
    }

    /// A mark that has never been set is at line 0, and one whose line has gone is after the last.
    pub fn marked(&self, mark: usize) -> usize {
        let Some(text) = &self.marks[mark] else { return 0 };
        1 + self.lines.range(0..self.last()).take_while(|line| !Rc::ptr_eq(&line.text, text)).count()
    }

    /// Chooses the lines in `span` that pass the `test`, and no others.
    pub fn choose<E>(&mut self, span: Span, mut test: impl FnMut(&[u8]) -> Result<bool, E>) -> Result<(), E> {
        self.passed = 0;
        for (index, line) in self.lines.iter_mut().enumerate() {
            line.is_chosen = span.indices().contains(&index) && test(&line.text)?;
        }
        Ok(())
    }

    /// Finds the first chosen line, and clears its choice.
    pub fn take_chosen(&mut self) -> Option<usize> {
        let index =
            self.passed + self.lines.range(self.passed..self.last()).position(|line| line.is_chosen)?;
        self.lines[index].is_chosen = false;
        self.passed = index + 1;
        Some(index + 1)
    }
}
