//! col: carries out reverse and half line feeds, for a printer that can only go forward.

use std::io::{self, Write};
use std::mem;

use crate::host::bounded::Bound;
use crate::host::limits::LONGEST_LINE;
use crate::host::loss;
use crate::host::message::Message;

const BACKSPACE: u8 = 0o10;
const VERTICAL_TAB: u8 = 0o13;
const SHIFT_OUT: u8 = 0o16;
const SHIFT_IN: u8 = 0o17;
const ESCAPE: u8 = 0o33;

/// How many half lines back the paper can go.
const WINDOW: usize = 256;
/// This column lies far beyond any carriage. Whatever is typed further to the right piles up in it.
const LAST_COLUMN: usize = 4096;

/// The characters that the window may hold: sixteen in each of its places.
const MOST_HELD: usize = 16 * WINDOW * LAST_COLUMN;

/// col's flags.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// `-b`: keep only the last character typed in each place.
    pub no_backspaces: bool,
    /// `-f`: keep half lines, and reach them by half line feeds forward.
    pub half_lines: bool,
    /// `-x`: do not turn spaces into tabs.
    pub no_tabs: bool,
}

#[derive(Clone, Copy)]
struct Character {
    column: u16,
    code: u8,
    is_greek: bool,
}

/// The filter. It takes its input in pieces of any size, and holds back the last 128 lines.
#[derive(Default)]
pub struct Col {
    options: Options,
    /// Half line *n* is at *n* modulo the window.
    window: Vec<Vec<Character>>,
    /// What has been typed since the paper last moved.
    typed: Vec<Character>,
    /// The first half line that is still in the window.
    top: usize,
    row: usize,
    lowest_row: usize,
    column: usize,
    /// Half line feeds that have not been made, without `-f`: 0 or -1.
    half_feeds: i8,
    is_greek: bool,
    follows_escape: bool,
    line_bound: Option<Bound>,
    printer: Printer,
    losses: Losses,
}

/// What could not be carried out.
#[derive(Default)]
struct Losses {
    /// The lowest half line that had been reached when the paper first could not go back far enough.
    stopped_at_row: Option<usize>,
    has_piled_up: bool,
    has_text: bool,
    unknown_codes: usize,
    /// The unknown codes since the last character. Before and after all the text, such codes only set up the terminal.
    latest_unknown_codes: usize,
}

impl Col {
    /// A filter at the top of its first page.
    pub fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    /// Takes more input, and writes the lines that can no longer be gone back to.
    ///
    /// It fails if `output` does, or if the input seems to stay for ever on the same lines.
    pub fn feed(&mut self, bytes: &[u8], output: &mut dyn Write) -> io::Result<()> {
        const PIECE: usize = 8 << 10;
        self.window.resize(WINDOW, Vec::new());
        bytes.chunks(PIECE).try_for_each(|piece| {
            self.line_bound.get_or_insert(Bound::on_lines(LONGEST_LINE)).count(piece)?;
            piece.iter().for_each(|&byte| self.take(byte));
            if self.typed.len() + self.window.iter().map(Vec::len).sum::<usize>() > MOST_HELD {
                let words = format!("col is given more than {MOST_HELD} characters for the same lines");
                return Err(io::Error::new(io::ErrorKind::FileTooLarge, words));
            }
            output.write_all(&mem::take(&mut self.printer.bytes))
        })
    }

    /// What is lost or misplaced if the input ends here. The original said nothing of it.
    pub fn losses(&self) -> Vec<Message> {
        let mut messages = Vec::new();
        if let Some(row) = self.losses.stopped_at_row {
            let limit = if row < WINDOW { "above the first line" } else { "more than 127 lines" };
            let summary =
                format!("col cannot go back {limit}, so text near line {} is misplaced", row / 2 + 1);
            messages.push(loss::message(summary, "leave col out, and use a printer whose paper can go back"));
        }
        if let count @ 1.. = self.losses.unknown_codes {
            let summary = format!("col drops control codes that it does not know: {count} in all");
            messages.push(loss::message(summary, "it knows only those of the Teletype 37; format with -T37"));
        }
        if self.losses.has_piled_up {
            let summary = format!("col piles up all that is typed beyond column {LAST_COLUMN}");
            messages.push(loss::message(summary, "break the line"));
        }
        if !self.typed.is_empty() {
            let summary = "col drops the last line, which has no newline";
            messages.push(loss::message(summary, "end the input with a newline"));
        }
        messages
    }

    /// Writes the rest. Quirk (col.c, `main`): what was typed after the paper last moved is lost.
    pub fn finish(mut self, output: &mut dyn Write) -> io::Result<()> {
        for row in self.top..self.top + self.window.len() {
            self.printer.print(&mut self.window[row % WINDOW], row, self.options);
        }
        self.printer.go_to(self.lowest_row.next_multiple_of(2));
        output.write_all(&self.printer.bytes)
    }

    fn take(&mut self, byte: u8) {
        match (mem::take(&mut self.follows_escape), byte) {
            (true, b'7') | (false, VERTICAL_TAB) => self.move_up(2),
            (true, b'8') => self.half_feed(-1),
            (true, b'9') => self.half_feed(1),
            (true, _) => self.losses.latest_unknown_codes += 1,
            (_, ESCAPE) => self.follows_escape = true,
            (_, b'\n') => {
                self.move_down(2);
                self.column = 0;
            }
            (_, b'\r') => self.column = 0,
            (_, b'\t') => self.column = (self.column + 1).next_multiple_of(8),
            (_, BACKSPACE) => self.column = self.column.saturating_sub(1),
            (_, b' ') => self.column += 1,
            (_, SHIFT_OUT | SHIFT_IN) => self.is_greek = byte == SHIFT_OUT,
            _ if (byte & 0o177).is_ascii_graphic() => self.strike(byte & 0o177),
            // NUL and DEL are only padding.
            (_, 0 | 0o177) => {}
            _ => self.losses.latest_unknown_codes += 1,
        }
    }

    fn strike(&mut self, code: u8) {
        let losses = &mut self.losses;
        if mem::replace(&mut losses.has_text, true) {
            losses.unknown_codes += losses.latest_unknown_codes;
        }
        losses.latest_unknown_codes = 0;
        losses.has_piled_up |= self.column > LAST_COLUMN;
        let character =
            Character { column: self.column.min(LAST_COLUMN) as u16, code, is_greek: self.is_greek };
        self.typed.push(character);
        self.column += 1;
    }

    fn half_feed(&mut self, direction: i8) {
        match (self.options.half_lines, direction + self.half_feeds) {
            (true, 1) => self.move_down(1),
            (true, _) => self.move_up(1),
            (false, 1) => {
                self.move_down(2);
                self.half_feeds = -1;
            }
            (false, -2) => {
                self.move_up(2);
                self.half_feeds = 0;
            }
            (false, half_feeds) => self.half_feeds = half_feeds,
        }
    }

    fn move_down(&mut self, half_lines: usize) {
        self.window[self.row % WINDOW].append(&mut self.typed);
        self.row += half_lines;
        self.lowest_row = self.lowest_row.max(self.row);
        while self.row >= self.top + WINDOW {
            self.printer.print(&mut self.window[self.top % WINDOW], self.top, self.options);
            self.top += 1;
        }
    }

    fn move_up(&mut self, half_lines: usize) {
        // On blank paper it makes no difference where the text begins.
        if self.row < self.top + half_lines && self.losses.has_text {
            self.losses.stopped_at_row.get_or_insert(self.lowest_row);
        }
        if self.row > self.top {
            self.window[self.row % WINDOW].append(&mut self.typed);
            self.row = self.row.saturating_sub(half_lines).max(self.top);
        }
    }
}

/// The output, and where it has left the paper.
#[derive(Default)]
struct Printer {
    bytes: Vec<u8>,
    row: usize,
    column: usize,
    is_greek: bool,
}

impl Printer {
    /// Empties `line`. Quirk (col.c, `outc`): in each place the first character typed comes first, and then the
    /// others, newest first.
    fn print(&mut self, line: &mut Vec<Character>, row: usize, options: Options) {
        if !line.is_empty() {
            self.go_to(row);
        }
        line.sort_by_key(|character| character.column);
        for place in line.chunk_by(|left, right| left.column == right.column) {
            self.space_to(place[0].column.into(), options);
            self.strike(place[if options.no_backspaces { place.len() - 1 } else { 0 }]);
            for &over in place[1..].iter().rev().filter(|_| !options.no_backspaces) {
                self.bytes.push(BACKSPACE);
                self.strike(over);
            }
            self.column += 1;
        }
        line.clear();
    }

    /// Moves the paper to the start of a half line.
    fn go_to(&mut self, row: usize) {
        self.shift(false);
        let distance = row - mem::replace(&mut self.row, row);
        self.bytes.extend(std::iter::repeat_n(b'\n', distance / 2));
        if distance % 2 == 1 {
            self.bytes.extend([ESCAPE, b'9']);
        }
        if mem::take(&mut self.column) != 0 && distance < 2 {
            self.bytes.push(b'\r');
        }
    }

    fn space_to(&mut self, column: usize, options: Options) {
        while self.column < column {
            let stop = (self.column + 1).next_multiple_of(8);
            let (code, next) =
                if stop <= column && !options.no_tabs { (b'\t', stop) } else { (b' ', self.column + 1) };
            self.bytes.push(code);
            self.column = next;
        }
    }

    fn strike(&mut self, character: Character) {
        self.shift(character.is_greek);
        self.bytes.push(character.code);
    }

    fn shift(&mut self, is_greek: bool) {
        if mem::replace(&mut self.is_greek, is_greek) != is_greek {
            self.bytes.push(if is_greek { SHIFT_OUT } else { SHIFT_IN });
        }
    }
}
