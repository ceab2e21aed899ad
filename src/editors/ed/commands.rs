//! The table of commands, and those that need neither a pattern nor a file.

use std::io;

use super::address;
use super::buffer::Span;
use super::editor::Editor;
use super::files::Writing;
use super::output::{self, Style};
use super::stop::{self, Flow, Stop, ensure};
use crate::editors::regex::{Source, character};
use crate::host::message::Message;

impl Editor<'_> {
    pub fn obey(&mut self, letter: char, span: Option<Span>) -> Flow {
        if matches!(letter, 'E' | 'Q') {
            self.buffer.is_changed = false;
        }
        match letter {
            '\n' => self.print(Some(Span::of(span.map_or(self.dot + 1, |span| span.last))), Style::Plain),
            '!' => address::none(span).and_then(|()| self.shell()),
            'e' | 'E' => address::none(span).and_then(|()| self.edit()),
            'f' => address::none(span).and_then(|()| self.name_file()),
            'g' => self.global(span, true),
            'k' => self.set_mark(span),
            'm' => self.move_lines(span),
            'r' => self.read(span),
            's' => self.substitute(span),
            't' => self.copy_lines(span),
            'v' => self.global(span, false),
            'w' => self.write(span, Writing::Replace),
            'W' => self.write(span, Writing::Append),
            'a' | 'c' | 'd' | 'i' | 'j' | 'l' | 'p' | 'P' | 'q' | 'Q' | 'u' | 'x' | '=' => {
                self.end_of_command().and_then(|()| self.obey_without_operand(letter, span))
            }
            ',' | ';' => {
                Err(Stop::hinted(format!("{letter} needs an address before it"), "1,$ is every line"))
            }
            _ if matches!(character::stray_byte(letter), Some(0xfe | 0xff)) => {
                Err(Message::new("the commands are in UTF-16").hinted("save them as UTF-8").into())
            }
            _ => Err(Stop::hinted(
                format!("ed has no command {letter:?}"),
                "a adds text, 1,$p prints it, w writes it, and q quits",
            )),
        }
    }

    fn obey_without_operand(&mut self, letter: char, span: Option<Span>) -> Flow {
        match letter {
            'a' => self.type_in(self.place(span)?.last),
            'i' => self.type_in(self.lines(span)?.last - 1),
            'c' => self.delete(span).and_then(|deleted| self.type_in(deleted.first - 1)),
            'd' => self.delete(span).map(drop),
            'j' => self.join(span),
            'l' => self.print(span, Style::Listed),
            'q' | 'Q' => address::none(span).and_then(|()| self.quit()),
            'u' => self.undo(span),
            'x' => address::none(span).and(Err(stop::no_encryption().into())),
            '=' => {
                let line = self.place(span.or(Some(self.buffer.whole())))?.last;
                Ok(writeln!(self.output, "{line}")?)
            }
            _ => self.print(span, Style::Plain),
        }
    }

    /// A `p` or an `l` may come before the newline.
    pub fn end_of_command(&mut self) -> Flow {
        if self.input.take_if('p') {
            self.print_after = Some(Style::Plain);
        } else if self.input.take_if('l') {
            self.print_after = Some(Style::Listed);
        }
        match self.input.take() {
            Some('\n') => Ok(()),
            Some(extra) => {
                Err(Stop::because(format!("{extra:?} follows the command, where only p or l may")))
            }
            None => Err(Stop::because("the command has no newline")),
        }
    }

    /// Prints the lines. If `l` follows `p`, these lines are listed, and the current line is then printed plainly.
    pub fn print(&mut self, span: Option<Span>, mut style: Style) -> Flow {
        let span = self.lines(span)?;
        if self.print_after == Some(Style::Listed) {
            (style, self.print_after) = (Style::Listed, Some(Style::Plain));
        }
        for text in self.buffer.texts(span) {
            self.heed_signals()?;
            output::show(text, style, &mut self.output)?;
        }
        self.dot = span.last;
        Ok(())
    }

    /// Reads the text of `a`, `c` or `i`, which ends at a line that holds only a full stop.
    fn type_in(&mut self, after: usize) -> Flow {
        self.dot = after;
        while let Some(text) = self.input.take_line().filter(|text| text != b".") {
            let outcome = self.add_line(&text, true);
            // If the text is too long to hold, ed must stop reading, or it would take the rest of the text for
            // commands.
            if outcome.is_err() && !self.input.is_in_list() {
                self.take_back_to(after);
                self.input.give_up(io::Error::other("the text is more than ed can hold"));
            }
            outcome?;
        }
        Ok(())
    }

    /// Removes the lines that have just been added after `place`.
    pub fn take_back_to(&mut self, place: usize) {
        if self.dot != place {
            self.buffer.remove(Span { first: place + 1, last: self.dot });
        }
        self.dot = place;
    }

    /// Adds a typed or read line after the current one. The line counts toward the limit on growth unless it `is_new`.
    /// A line that a `g` adds always counts, because a `g` can add the same text again and again.
    pub fn add_line(&mut self, text: &[u8], is_new: bool) -> Flow {
        if is_new && !self.input.is_in_list() {
            self.buffer.expect(text);
        }
        self.buffer.insert_after(self.dot, text)?;
        self.dot += 1;
        Ok(())
    }

    fn delete(&mut self, span: Option<Span>) -> Flow<Span> {
        let span = self.lines(span)?;
        self.buffer.remove(span);
        self.dot = span.first.min(self.buffer.last());
        Ok(span)
    }

    fn join(&mut self, span: Option<Span>) -> Flow {
        let span = self.lines(span.or(Some(Span { first: self.dot, last: self.dot + 1 })))?;
        let joined = self.buffer.remove(span).concat();
        self.buffer.put_back(span.first - 1, joined.into());
        self.dot = span.first;
        Ok(())
    }

    fn set_mark(&mut self, span: Option<Span>) -> Flow {
        let mark = self.mark()?;
        self.end_of_command()?;
        self.buffer.set_mark(mark, self.lines(span)?.last);
        Ok(())
    }

    fn undo(&mut self, span: Option<Span>) -> Flow {
        let line = self.lines(span)?.last;
        ensure(self.buffer.undo(line), "u undoes only the last substitution, and only on its own line")?;
        self.dot = line;
        Ok(())
    }

    /// The lines of `m` or `t`, and the line that they are to follow.
    fn source_and_target(&mut self, span: Option<Span>) -> Flow<(Span, usize)> {
        let span = self.lines(span)?;
        let target = self.address()?.ok_or_else(|| Stop::because("m and t need an address after them"))?;
        self.end_of_command().map(|()| (span, target))
    }

    fn move_lines(&mut self, span: Option<Span>) -> Flow {
        let (span, target) = self.source_and_target(span)?;
        ensure(!(span.first..=span.last).contains(&target), "lines cannot be moved into themselves")?;
        let was_changed = self.buffer.is_changed;
        let texts = self.buffer.remove(span);
        self.dot = if target > span.last { target - texts.len() } else { target };
        for text in texts {
            self.buffer.put_back(self.dot, text);
            self.dot += 1;
        }
        self.buffer.is_changed = was_changed || target + 1 != span.first;
        Ok(())
    }

    fn copy_lines(&mut self, span: Option<Span>) -> Flow {
        let (span, target) = self.source_and_target(span)?;
        self.dot = target;
        for text in self.buffer.texts(span).cloned().collect::<Vec<_>>() {
            self.buffer.insert_after(self.dot, &text)?;
            self.dot += 1;
        }
        Ok(())
    }

    fn shell(&mut self) -> Flow {
        if self.policy.is_safe {
            return Err(Message::new("--safe allows no shell").into());
        }
        let command = self.input.take_line().ok_or_else(|| Stop::because("the command has no newline"))?;
        self.output.flush()?;
        self.host
            .run_shell(&command)
            .map_err(|error| Message::new(format!("cannot run a shell: {error}")))?;
        Ok(self.output.write_all(b"!\n")?)
    }

    pub fn quit(&mut self) -> Flow {
        if self.buffer.last() != 0 {
            self.warn_of_changes()?;
        }
        Err(Stop::Quit)
    }

    /// Refuses to throw away changes that have not been written. The user can give the command again to insist.
    pub fn warn_of_changes(&mut self) -> Flow {
        if self.is_verbose && std::mem::take(&mut self.buffer.is_changed) {
            return Err(Stop::hinted(
                "the changes have not been written",
                "write them with w, or say it again to lose them",
            ));
        }
        Ok(())
    }
}
