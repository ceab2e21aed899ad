//! Turns the input into cells, numbers and names, obeying escapes on the way.
//!
//! The reader is pulled one cell at a time, because an escape may interpolate text in the middle of
//! anything, even of another escape's name.
//!
//! | Module | Reads |
//! |---|---|
//! | `escapes`, `drawing`, `width` | what follows a backslash; `shapes` has the geometry of what is drawn |
//! | `fields` | tabs, leaders and fields |
//! | `operands`, `expression` | names, characters and numbers |
//! | `calls`, `definitions` | a macro's arguments; the text of a macro or string |
//! | `conditions` | the condition of `.if`, and its branch |
//! | `later` | what the later edition adds, or reads in another way |
//! | `fast` | many plain cells at a time |

mod calls;
mod conditions;
mod definitions;
mod drawing;
mod escapes;
mod expression;
mod fast;
mod fields;
mod later;
mod operands;
mod registers;
mod shapes;
#[cfg(test)]
mod tests;
mod width;

use std::mem;

pub use self::definitions::USUAL_END;
pub use self::expression::{Numeral, Scale, Units, Value, apply_operator, evaluate_flag, operator};
pub use self::operands::{Change, Delimiter, Unit};
use super::input::{Arguments, InputStack, System};
use super::stores::{Character, Class, Effects, Ligatures, Stores};
use super::vocabulary::{Cell, Dialect, Flow, Length, Name, Style, code};
use crate::charset::fonts::Strip;

/// All that the reader knows of the rest of the formatter.
pub trait Context: System {
    fn stores(&self) -> &Stores;

    /// The few changes that reading may make to the stores.
    fn effects(&mut self) -> Effects<'_>;
    #[inline]
    fn dialect(&self) -> &Dialect {
        self.stores().dialect()
    }

    /// The value of a read-only register that the reader does not keep itself, by the letter after its dot.
    fn state_register(&self, letter: u8) -> Option<i16>;

    /// The value of such a register of the later edition, by its whole name.
    fn later_register(&self, name: &[u8]) -> Option<i32>;

    /// The register `nl`.
    fn page_position_mut(&mut self) -> &mut Length;

    /// How far down the page or diversion the output is.
    fn vertical_position(&self) -> Length;

    fn diversion(&self) -> Option<Name>;

    /// How many cells the open diversion holds.
    fn diverted_cells(&self) -> usize;

    /// Obeys `\p`, which ends the output line after this word.
    fn spread_line(&mut self);
}

pub struct Reader {
    input: InputStack,
    /// Copy mode: only the escapes that interpolate are obeyed, and characters get no font.
    is_copying: bool,
    /// Cells read for an escape's own use do not count toward `position`.
    is_in_escape: bool,
    is_in_field: bool,
    /// The letters of a name make no ligatures.
    is_in_name: bool,
    /// The operands of some requests make no ligatures either.
    suppresses_ligatures: bool,
    /// Whether the characters being measured count for the register `ct`.
    notes_character_types: bool,
    nesting: usize,
    /// The newline has been read, and is read again and again until the next line is begun.
    is_at_line_end: bool,
    keeps_line: bool,
    /// An escape has changed the font or the size on this line.
    has_changed_type: bool,
    is_at_branch: bool,
    /// A `\` has hidden a newline since this line began.
    has_joined_lines: bool,
    /// The width of the input line so far, which tabs are measured from.
    position: Length,
    last_width: Length,
    scale: Scale,
    diverted_spacing: Option<Length>,
    /// This is `Some` while a request reads a character as its operand, so that the character is not spelled out. It
    /// holds the last named character that was read.
    named_operand: Option<Option<Character>>,
    /// These three buffers are reused, so that reading a line allocates nothing.
    spelling: Vec<u8>,
    text: Vec<Cell>,
    arguments: Arguments,
}

impl Reader {
    pub fn new(input: InputStack) -> Self {
        Self {
            input,
            is_copying: false,
            is_in_escape: false,
            is_in_field: false,
            is_in_name: false,
            suppresses_ligatures: false,
            notes_character_types: false,
            nesting: 0,
            is_at_line_end: false,
            keeps_line: false,
            has_changed_type: false,
            is_at_branch: false,
            has_joined_lines: false,
            position: Length::ZERO,
            last_width: Length::ZERO,
            scale: Scale::default(),
            diverted_spacing: None,
            named_operand: None,
            spelling: Vec::new(),
            text: Vec::new(),
            arguments: Arguments::default(),
        }
    }

    pub fn input(&self) -> &InputStack {
        &self.input
    }

    pub fn input_mut(&mut self) -> &mut InputStack {
        &mut self.input
    }

    /// Whether an escape is the reason that the input has ended in the middle of a line.
    pub fn is_cut_short_by_escape(&self) -> bool {
        self.has_joined_lines || self.nesting != 0
    }

    /// Forgets whatever was half read when the input ended.
    pub fn recover(&mut self) {
        (self.is_copying, self.is_in_escape, self.is_in_field, self.is_in_name) =
            (false, false, false, false);
        (self.nesting, self.named_operand) = (0, None);
    }

    #[inline]
    pub fn begin_line(&mut self) {
        // The line of a branch began at its condition, so a change of type since then still counts.
        self.has_changed_type &= mem::take(&mut self.is_at_branch);
        (self.is_at_line_end, self.keeps_line, self.has_joined_lines) = (false, false, false);
        self.suppresses_ligatures = false;
    }

    /// Stops making ligatures for the rest of the line, even within `\w` (V7 n4.c, casenr).
    pub fn suppress_ligatures(&mut self) {
        self.suppresses_ligatures = true;
    }

    pub fn is_at_line_end(&self) -> bool {
        self.is_at_line_end
    }

    /// Takes the line as ended, without reading any more of it.
    pub fn end_line(&mut self) {
        self.is_at_line_end = true;
    }

    /// Whether the rest of the line is wanted, so that a trap or the end of a request must not discard it.
    pub fn keep_line(&mut self, keeps: bool) {
        self.keeps_line = keeps;
    }

    /// The width of the cell that was read last.
    pub fn last_width(&self) -> Length {
        self.last_width
    }

    /// The spacing that the diverted line being read was given, in no-fill mode.
    pub fn take_diverted_spacing(&mut self) -> Option<Length> {
        self.diverted_spacing.take()
    }

    /// The next cell, with all escapes before it obeyed.
    #[inline]
    pub fn next(&mut self, cx: &mut impl Context) -> Flow<Cell> {
        self.take_unread().map_or_else(|| self.next_fast(cx), Ok)
    }

    /// The next cell, which is left to be read. That must happen before the font, the mode or the macro changes;
    /// if it may not, use [`Self::read_ahead`].
    #[inline]
    pub fn peek(&mut self, cx: &mut impl Context) -> Flow<Cell> {
        self.peek_fast(cx.stores()).map_or_else(|| self.read_ahead(cx), Ok)
    }

    /// Takes the next cell if it is a character that is `wanted`, and else only [peeks](Self::peek) at it.
    #[inline(always)]
    pub fn next_if(&mut self, wanted: impl Fn(u8) -> bool, cx: &mut impl Context) -> Flow<Option<u8>> {
        if let Some(taken) = self.next_if_fast(&wanted, &mut cx.effects()) {
            return Ok(taken);
        }
        let cell = self.next(cx)?;
        let taken = cell.code().filter(|&code| wanted(code));
        if taken.is_none() {
            self.input.unread(cell);
        }
        Ok(taken)
    }

    /// Reads the next cell in the present font and mode, and puts it back.
    #[inline(never)]
    pub fn read_ahead(&mut self, cx: &mut impl Context) -> Flow<Cell> {
        self.next(cx).inspect(|&cell| self.input.unread(cell))
    }

    pub fn unread(&mut self, cell: Cell) {
        self.input.unread(cell);
    }

    /// The next cell of text. `.ul` underlines only what the device allows; `.cu` spaces too (V7 n7.c, gettch).
    #[inline]
    pub fn next_text(&mut self, cx: &mut impl Context) -> Flow<Cell> {
        let cell = self.next_printed(cx)?;
        let Stores { characters, env, .. } = cx.stores();
        let underline = characters.underline_font().bits();
        Ok(match cell.code().filter(|_| cell.style().intersects(underline)) {
            Some(code) if env.underlines_spaces() && characters.translation().get(code) == b' ' => {
                cell.without(underline).with_code(b'_')
            }
            Some(code) if !env.underlines_spaces() && !characters.can_underline(code) => {
                cell.without(underline)
            }
            _ => cell,
        })
    }

    /// The next cell that is to be printed as it is.
    #[inline]
    fn next_printed(&mut self, cx: &mut impl Context) -> Flow<Cell> {
        loop {
            let cell = self.next(cx)?;
            if let Some(cell) = self.as_printed(cell, cx)? {
                return Ok(cell);
            }
        }
    }

    /// Reads in copy mode.
    #[inline]
    pub fn copying<T>(&mut self, read: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        let outer = mem::replace(&mut self.is_copying, true);
        let result = read(self);
        self.is_copying = outer;
        result
    }

    /// Discards the rest of the line, unless it is being kept. Its escapes still interpolate and count
    /// (V7 n1.c, flushi).
    #[inline]
    pub fn discard_line(&mut self, cx: &mut impl Context) -> Flow {
        if !self.keeps_line {
            self.input.take_unread();
            self.is_at_line_end |= self.input.take_ahead().is_some_and(|cell| cell.is(b'\n'));
            if !self.is_at_line_end {
                self.read_to_line_end(cx)?;
            }
            self.position = Length::ZERO;
        }
        Ok(())
    }

    #[inline(never)]
    fn read_to_line_end(&mut self, cx: &mut impl Context) -> Flow {
        while !(self.is_at_line_end || self.input.is_closed() && self.input.depth() == 0) {
            self.skip_run(Class::COPIED, cx.stores());
            self.copying(|reader| reader.next(cx))?;
        }
        Ok(())
    }

    /// Checks that there is room for `cells` beside all that is stored.
    #[inline]
    pub fn check_storage(&self, cells: usize, cx: &mut impl Context) -> Flow {
        let stored = cx.stores().stored_cells() + self.input.stored_cells() + cx.diverted_cells();
        cx.budget().check_storage(stored + cells)
    }

    #[inline]
    fn take_unread(&mut self) -> Option<Cell> {
        self.input.take_unread().inspect(|cell| self.is_at_line_end |= cell.is(b'\n'))
    }

    /// The cell that has been put back, or the newline again if the line has ended.
    #[inline]
    fn repeated_cell(&mut self) -> Option<Cell> {
        self.take_unread().or(self.is_at_line_end.then_some(Cell::NEWLINE))
    }

    /// The plain path for [`Self::next`], once nothing is to be read again.
    #[inline(never)]
    fn next_plain(&mut self, cx: &mut impl Context) -> Flow<Cell> {
        let cell = loop {
            let raw = self.next_raw(cx)?;
            if let Some(cell) = self.interpret(raw, cx)? {
                break cell;
            }
            if let Some(cell) = self.repeated_cell() {
                return Ok(cell);
            }
        };
        if cell.is(b'\n') {
            self.note_newline();
        }
        if !self.is_in_escape {
            self.last_width = cx.stores().characters.width(cell);
            self.position += self.last_width;
            if !cell.is_motion() && self.last_width.is_positive() {
                cx.effects().note_width(self.last_width);
            }
        }
        Ok(cell)
    }

    #[inline]
    fn note_newline(&mut self) {
        (self.is_at_line_end, self.position) = (true, Length::ZERO);
        self.input.count_line();
    }

    /// What a cell stands for; `None` if its whole effect is on the state or on what comes next.
    #[inline]
    fn interpret(&mut self, cell: Cell, cx: &mut impl Context) -> Flow<Option<Cell>> {
        match cell.code() {
            Some(code::ESCAPE) if cx.dialect().has_more_escapes => self.escape_within_line(cx),
            Some(code::ESCAPE) => self.nested(cx, Self::escape),
            Some(code::SPACING) => {
                let spacing = Length(self.next_number(cx)?);
                if !cx.stores().env.is_filling() {
                    self.diverted_spacing = Some(spacing).filter(|spacing| !spacing.is_zero());
                }
                Ok(None)
            }
            Some(code::REPEAT) => self.begin_repeat(cx).map(|()| None),
            _ if self.is_copying => Ok(Some(cell)),
            Some(b'f') if self.makes_ligatures(cx.stores()) => self.ligature(cell, cx).map(Some),
            Some(code) if self.begins_field(code, cx.stores()) => {
                self.nested(cx, |reader, cx| reader.field(code, cx))
            }
            Some(code::BACKSPACE) => Ok(Some(self.motion(-cx.stores().width_of(b' ')))),
            _ => Ok(Some(cell)),
        }
    }

    #[inline]
    fn makes_ligatures(&self, stores: &Stores) -> bool {
        stores.characters.ligatures() != Ligatures::None && !self.is_in_name && !self.suppresses_ligatures
    }

    /// The longest ligature that begins with this `f`, in its font.
    #[inline(never)]
    fn ligature(&mut self, f: Cell, cx: &mut impl Context) -> Flow<Cell> {
        let mut so_far = b'f';
        while so_far == b'f' || so_far == code::FF && cx.stores().characters.ligatures() == Ligatures::All {
            let next = self.next_raw(cx)?;
            let Some(longer) = next.code().and_then(|letter| code::ligature(so_far, letter)) else {
                self.input.put_ahead(next);
                break;
            };
            so_far = longer;
        }
        Ok(f.with_code(so_far))
    }

    /// Runs something that reads for its own use, and may so come to call itself.
    #[inline]
    fn nested<T, C: Context>(
        &mut self,
        cx: &mut C,
        read: impl FnOnce(&mut Self, &mut C) -> Flow<T>,
    ) -> Flow<T> {
        self.nesting += 1;
        cx.budget().check_nesting(self.nesting)?;
        let outer = mem::replace(&mut self.is_in_escape, true);
        let result = read(self, cx)?;
        self.is_in_escape = outer;
        self.nesting -= 1;
        Ok(result)
    }

    /// Does something that may come to call itself, as `.do` may.
    pub fn deeper<T, C: Context>(
        &mut self,
        cx: &mut C,
        act: impl FnOnce(&mut Self, &mut C) -> Flow<T>,
    ) -> Flow<T> {
        self.nesting += 1;
        cx.budget().check_nesting(self.nesting)?;
        let result = act(self, cx)?;
        self.nesting -= 1;
        Ok(result)
    }

    /// Only the low eight bits of the count are heeded, so a rule is at most 255 long (V7 n1.c, setrpt).
    fn begin_repeat(&mut self, cx: &mut impl Context) -> Flow {
        let count = self.next_number(cx)?;
        if count >= 0 {
            let cell = self.next_raw(cx)?;
            if !cell.is(code::REPEAT) {
                self.repeat(cell, count & 0xff, cx)?;
            }
        }
        Ok(())
    }

    fn repeat(&mut self, cell: Cell, times: i16, cx: &mut impl Context) -> Flow {
        self.input.repeat(cell, times);
        cx.budget().spend(usize::from(times as u16))
    }

    /// The next cell in the current font, with the escape character recognised but not obeyed.
    #[inline(always)]
    fn next_raw(&mut self, cx: &mut impl Context) -> Flow<Cell> {
        if let Some(cell) = self.input.take_queued() {
            return Ok(cell);
        }
        let cell = loop {
            let cell = self.input.take(cx)?;
            if !cell.is_nothing() && !cell.is(code::GAP) {
                break cell.or_style(self.style_for(cell, cx.stores()));
            }
        };
        let is_escape = cx.stores().characters.escape().is_some_and(|escape| cell.is(escape));
        Ok(if is_escape { cell.with_code(code::ESCAPE) } else { cell })
    }

    fn next_number(&mut self, cx: &mut impl Context) -> Flow<i16> {
        self.input.take_queued().map_or_else(|| self.input.take(cx), Ok).map(Cell::as_number)
    }

    /// The style that a character is given as it is read.
    #[inline]
    fn style(&self, stores: &Stores) -> Style {
        if self.is_copying { Style::empty() } else { stores.env.fonts().style() }
    }

    /// `.fz` may size the characters of S apart, though not those that `\(` names (V7 n1.c, getch0).
    #[inline]
    fn style_for(&self, cell: Cell, stores: &Stores) -> Style {
        match stores.env.fonts().special_style() {
            Some(style) if !self.is_copying && Strip::is_special(cell.low_byte()) => style,
            _ => self.style(stores),
        }
    }

    /// A motion along the axis of the number being read, which is across unless that is a vertical one.
    fn motion(&self, distance: Length) -> Cell {
        Cell::motion(self.scale.axis, distance)
    }
}
