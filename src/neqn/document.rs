//! Finds the equations, displayed and in-line, and passes the rest of the document through.

use std::io;
use std::mem;

use super::Options;
use super::grammar::{self, TooDeep};
use super::layout::{Layout, LayoutError};
use super::lexer::{Event, Kind, Lexer, Tokens};
use super::losses::{self, Opening};
use super::reader::{Fatal, FatalAt, Position, Reader};
use crate::host::Host;
use crate::host::limits::Limit;
use crate::host::message::{Message, Status};
use crate::source::input::{Input, Sink};
use crate::source::scan::{is_call_of, is_comment};
use crate::source::script::Verbatim;

const SAVE_STYLE: &str = ".nr 99 \\n(.s\n.nr 98 \\n(.f\n";
const RESTORE_STYLE: &str = ".ps \\n(99\n.ft \\n(98\n";
const FAILURE: Status = Status(1);

pub struct Document<'a> {
    lexer: Lexer<'a>,
    layout: Layout,
    options: Options,
    /// The text before the next equation or the end of the line.
    text: Vec<u8>,
    /// The original's line count when the last line had been read.
    first_line: u32,
}

impl<'a> Document<'a> {
    pub fn new(inputs: &[Input], options: &Options, host: &'a mut dyn Host) -> Self {
        let lexer = Lexer::new(Reader::new(inputs, options.is_later(), host), options);
        Self { lexer, layout: Layout::new(options), options: *options, text: Vec::new(), first_line: 0 }
    }

    pub fn translate(mut self, output: &mut dyn Sink) -> io::Result<Status> {
        let mut is_over = false;
        while !is_over {
            let progress = self.read_text().map_err(|fatal| (fatal, None)).and_then(|end| {
                output.trace_to(&|| self.lexer.reader.place(&self.lexer.reader.position()));
                end.map_or(Ok(false), |end| self.line(end).map(|()| true))
            });
            is_over = !progress.unwrap_or_else(|(fatal, position)| self.give_up(fatal, position));
            output.write_all(&self.layout.script.0)?;
            self.layout.script.0.clear();
        }
        output.flush().map(|()| self.lexer.reader.status)
    }

    /// Reads up to a newline, which it keeps, or the left delimiter. Gives which; `None` at the end of the input.
    fn read_text(&mut self) -> Result<Option<u8>, Fatal> {
        let (reader, left) = (&mut self.lexer.reader, self.lexer.delimiters[0]);
        self.text.clear();
        loop {
            reader.take_until(left, &mut self.text);
            reader.spend(0, self.text.len())?;
            let byte = reader.next()?;
            if self.options.is_later() && byte == Some(left) && is_comment(&self.text) {
                self.text.push(left);
                continue;
            }
            self.text.extend(byte.filter(|&byte| byte != left));
            if byte.is_none_or(|byte| byte == left || byte == b'\n') {
                return Ok(byte);
            }
        }
    }

    fn line(&mut self, end: u8) -> Result<(), FatalAt> {
        self.first_line = self.lexer.reader.line();
        if self.text.starts_with(b".EQ") && (!self.options.is_later() || is_call_of(b".EQ", &self.text)) {
            self.display()
        } else if end == self.lexer.delimiters[0] {
            self.line_with_equations()
        } else {
            self.layout.script.put(&self.text);
            Ok(())
        }
    }

    /// Leaves the equation in string 10 for the macro `.EN`, and prints it too.
    fn display(&mut self) -> Result<(), FatalAt> {
        self.layout.boxes.release_all();
        self.layout.is_marked = false;
        write!(self.layout.script, "{}{SAVE_STYLE}", Verbatim(&self.text));
        self.lexer.reader.stops_at_end_of_display = self.options.is_later();
        self.equation(Opening::Display)?;
        let has_end_to_read = mem::take(&mut self.lexer.reader.stops_at_end_of_display)
            && self.lexer.reader.is_at_end_of_display();
        let Layout { script, result, result_height: height, is_marked, .. } = &mut self.layout;
        if let Some(name) = result {
            writeln!(script, ".nr {name} \\w'\\*({name}'\n.nr MK {}", u8::from(*is_marked));
            writeln!(script, ".if {height}>\\n(.v .ne {height}u\n.rn {name} 10");
            script.put(if self.options.prints_displays { "\\*(10\n" } else { "" });
        }
        script.put(RESTORE_STYLE);
        if has_end_to_read {
            return Ok(());
        }
        script.put(".EN");
        let mut byte = self.lexer.reader.last_read;
        while let Some(argument) = byte.filter(|&byte| byte != b'\n') {
            script.put([argument]);
            byte = self.lexer.reader.next().map_err(|fatal| (fatal, None))?;
        }
        script.put("\n");
        Ok(())
    }

    /// Gathers the text and the equations of the line in one string, and prints that.
    fn line_with_equations(&mut self) -> Result<(), FatalAt> {
        self.layout.script.put(SAVE_STYLE);
        let line = self.layout.boxes.take().map_err(|fatal| (fatal, None))?;
        writeln!(self.layout.script, ".rm {line} ");
        loop {
            if !self.text.is_empty() {
                writeln!(self.layout.script, ".as {line} \"{}", Verbatim(&self.text));
            }
            self.equation(Opening::Delimiter)?;
            if let Some(name) = self.layout.result {
                writeln!(self.layout.script, ".as {line} \\*({name}");
                self.layout.boxes.release([name]);
            }
            self.layout.script.put(RESTORE_STYLE);
            match self.read_text().map_err(|fatal| (fatal, None))? {
                Some(end) if end == self.lexer.delimiters[0] => continue,
                Some(_) => {}
                None if self.options.is_later() => self.text.push(b'\n'),
                // Quirk (neqn/io.c, `getline`): it stores the end of its input as a character.
                None => self.text.push(0xff),
            }
            writeln!(self.layout.script, ".as {line} \"{}{RESTORE_STYLE}\\*({line}", Verbatim(&self.text));
            self.layout.boxes.release([line]);
            return Ok(());
        }
    }

    fn equation(&mut self, opening: Opening) -> Result<(), FatalAt> {
        let start = self.lexer.reader.position();
        let mut tokens = self.lexer.equation();
        self.report_losses(opening, &start, &tokens);
        self.layout.begin_equation(mem::take(&mut tokens.events).into_iter().peekable());
        if self.options.is_later() {
            return self.mended_equation(&tokens);
        }
        let (all, limits) = (&tokens.tokens, self.lexer.reader.limits);
        let laid = match grammar::parse(all, limits.nesting) {
            Ok(Some(tree)) => self.layout.equation(&tree).map(|()| tree.end),
            Ok(None) => Ok(0),
            Err(TooDeep) => Err(Fatal::Limit(Limit::Nesting).into()),
        };
        match laid {
            // Quirk (neqn/e.y, `stuff`): an equation that is wrong from its first token counts as empty too.
            Ok(0) => {
                self.layout.result = None;
                if all[0].kind != Kind::End {
                    self.recover(LayoutError::Syntax(0), &tokens)?;
                }
            }
            Ok(end) if all[end].kind == Kind::End => {}
            Ok(end) => self.recover(LayoutError::Syntax(end), &tokens)?,
            Err(error) => self.recover(error, &tokens)?,
        }
        self.apply_events(usize::MAX)
    }

    /// The later edition sets all that it can of an equation that is wrong.
    fn mended_equation(&mut self, tokens: &Tokens) -> Result<(), FatalAt> {
        let (tree, first_mended) = grammar::parse_mending(&tokens.tokens, self.lexer.reader.limits.nesting)
            .map_err(|TooDeep| (Fatal::Limit(Limit::Nesting), None))?;
        self.layout.result = None;
        if let Some(error) = tree.and_then(|tree| self.layout.equation(&tree).err()) {
            self.recover(error, tokens)?;
        }
        if let Some(at) = first_mended {
            self.report_syntax_error(&tokens.tokens[at].position);
        }
        self.apply_events(usize::MAX)
    }

    fn report_losses(&mut self, opening: Opening, start: &Position, Tokens { tokens, events }: &Tokens) {
        let reader = &mut self.lexer.reader;
        if events.iter().any(|(_, event, _)| matches!(event, Event::Fatal(_))) {
            return;
        }
        if let Some(message) = losses::wrong_end(opening, tokens, reader.last_read.is_none()) {
            reader.report_at(start, message);
        } else if let Some((word, message)) = losses::misread_operand(tokens, self.options.is_later()) {
            reader.report_at(&word.position, message);
        }
    }

    /// After a syntax error, the rest of the equation is passed over.
    fn recover(&mut self, error: LayoutError, tokens: &Tokens) -> Result<(), FatalAt> {
        self.report_errors_met();
        match error {
            LayoutError::Fatal(fatal) => Err(fatal),
            LayoutError::Syntax(at) => {
                self.apply_events(at + 1)?;
                self.report_syntax_error(&tokens.tokens[at].position);
                Ok(())
            }
        }
    }

    fn report_syntax_error(&mut self, position: &Position) {
        let hint = "braces may not balance, or a keyword may lack its operand; quote a keyword to print it";
        let message = self.error(b"syntax error", position, false);
        self.lexer.reader.host.report(message.hinted(hint));
    }

    fn apply_events(&mut self, tokens: usize) -> Result<(), FatalAt> {
        let reached = self.layout.apply_events(tokens);
        self.report_errors_met();
        reached
    }

    fn report_errors_met(&mut self) {
        if self.layout.errors.is_empty() {
            return;
        }
        let (script, mut done) = (mem::take(&mut self.layout.script.0), 0);
        for (at, words, position) in mem::take(&mut self.layout.errors) {
            self.layout.script.put(&script[mem::replace(&mut done, at)..at]);
            let message = self.error(&words, &position, false);
            self.lexer.reader.host.report(message);
        }
        self.layout.script.put(&script[done..]);
    }

    /// Gives an error as a message. Quirk (neqn/io.c, `error`): it is written into the document too.
    fn error(&mut self, words: &[u8], position: &Position, is_fatal: bool) -> Message {
        let summary = format!("equation: {}", String::from_utf8_lossy(words));
        let message = Message::new(summary).at(self.lexer.reader.place(position));
        if self.options.is_later() {
            return message;
        }
        let lines =
            format!("\nfile {}, between lines {} and {}\n", position.file, self.first_line, position.line);
        let said =
            [if is_fatal { b"fatal error: ".as_slice() } else { b"" }, words, lines.as_bytes()].concat();
        self.layout.script.put(if is_fatal { "eqn " } else { "" });
        self.layout.script.put(&said);
        message.worded([b"eqn: ", &*said].concat())
    }

    /// The result is always false, which tells the caller that there is no more to do.
    fn give_up(&mut self, fatal: Fatal, position: Option<Position>) -> bool {
        let reader = &self.lexer.reader;
        let position = position.unwrap_or_else(|| reader.position());
        let (message, status) = match fatal {
            Fatal::Error(words) => (self.error(&words, &position, true), FAILURE),
            Fatal::Limit(limit) => (reader.limits.exceeded(limit).at(reader.place(&position)), Status::LIMIT),
        };
        self.lexer.reader.host.report(message);
        self.lexer.reader.status = status;
        false
    }
}
