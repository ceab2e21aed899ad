//! Figures, which nothing here can draw: those for pic, grap, ideal and gremlin, and the lines of the escape `\D`.

use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

use memchr::memmem;

use crate::host::message::{Message, Place};
use crate::source::lines::{Line, When};
use crate::source::scan::{self, Escape, is_among};

/// What one preprocessor reads.
#[derive(Debug)]
struct Language {
    name: &'static str,
    opener: &'static str,
    closers: &'static str,
    /// Its opener nearly always begins a figure. Documents use the other openers for purposes of their own.
    owns_opener: bool,
    /// The words that its statements begin with.
    keywords: &'static str,
    hint: &'static str,
}

const LANGUAGES: [Language; 4] = [
    Language {
        name: "pic",
        opener: "PS",
        closers: "PE PF PY",
        owns_opener: true,
        keywords: "box circle ellipse arc line arrow spline move up down left right define copy reset",
        hint: "`groff -p` can draw it",
    },
    Language {
        name: "grap",
        opener: "G1",
        closers: "G2",
        owns_opener: true,
        keywords: "frame label coord ticks grid draw new next plot line circle bar graph define copy",
        hint: "`groff -G` can draw it, if grap is installed",
    },
    Language {
        name: "ideal",
        opener: "IS",
        closers: "IE IF",
        owns_opener: false,
        keywords: "main var put conn spline boundary opaque construct draw",
        hint: "put it between .ig and .. to leave it out",
    },
    Language {
        name: "gremlin",
        opener: "GS",
        closers: "GE GF",
        owns_opener: false,
        keywords: "file height width scale pointscale narrow medium thick stipple gremlinfile sungremlinfile",
        hint: "`groff -g` can draw it",
    },
];

/// A figure, or a line that draws.
#[derive(Debug)]
pub struct Figure {
    /// `None` for `\D`.
    language: Option<&'static Language>,
    place: Place,
    lines: RangeInclusive<u32>,
    /// Its commands are in a file that only the preprocessor would read.
    is_elsewhere: bool,
}

impl Figure {
    /// What `lint` says of it.
    pub fn finding(&self, is_later: bool) -> Message {
        let summary = match self.language {
            Some(Language { name, opener, .. }) => {
                let fate = if self.is_elsewhere { "it is left out" } else { "its commands are set as text" };
                format!(".{opener} begins a figure for {name}, which is not built in, so {fate}")
            }
            None if is_later => "\\D draws a line or a shape, which is left out".into(),
            None => "\\D is an escape of later formatters that draws; 1979 sets its operands as text".into(),
        };
        let hint = self.language.map_or("groff can draw it", |language| language.hint);
        Message::new(summary).at(self.place.clone()).hinted(hint)
    }

    fn kind(&self) -> Option<&'static str> {
        self.language.map(|language| language.name)
    }
}

/// One warning for each kind of figure in the document, at the first of them.
pub fn warnings(figures: &[Figure], is_later: bool) -> Vec<Message> {
    let mut kinds = HashSet::new();
    let warning = |first: &Figure| {
        let finding = first.finding(is_later);
        let others = match figures.iter().filter(|figure| figure.kind() == first.kind()).count() - 1 {
            0 => String::new(),
            others => format!("; `platen lint` shows {others} more"),
        };
        Message { summary: finding.summary.map(|summary| format!("warning: {summary}{others}")), ..finding }
    };
    figures.iter().filter(|figure| kinds.insert(figure.kind())).map(warning).collect()
}

/// Takes out the findings that say no more than that one of `figures` is not understood.
pub fn remove_explained(figures: &[Figure], findings: &mut Vec<Message>) {
    let mut covered = HashMap::new();
    for figure in figures {
        covered.extend(figure.lines.clone().map(|line| ((figure.place.file(), line), figure)));
    }
    findings.retain(|finding| {
        let figure = finding.place.as_ref().and_then(|place| covered.get(&(place.file(), place.line())));
        let is_of_drawing = finding.summary.as_ref().is_some_and(|what| what.starts_with("\\D "));
        figure.is_none_or(|figure| figure.language.is_none() && !is_of_drawing)
    });
}

/// Most documents have no figure, which is quicker to see than to search their lines.
pub(super) fn may_be_in(text: &[u8]) -> bool {
    [".PS", ".G1", ".IS", ".GS", "\\D"].iter().any(|mark| memmem::find(text, mark.as_bytes()).is_some())
}

#[derive(Default)]
pub(super) struct Search<'a> {
    figures: Vec<Figure>,
    block: Option<Block>,
    defined: HashSet<&'a [u8]>,
    /// The macro whose definition is being read.
    in_hand: &'a [u8],
    /// The macros and strings that draw when they are used.
    drawing: HashSet<&'a [u8]>,
}

/// What follows an opener, and may turn out to be a figure.
struct Block {
    language: &'static Language,
    place: Place,
    /// The document has no macro of its own by that name.
    is_presumed: bool,
    text_lines: usize,
    statements: usize,
    begins_with_statement: bool,
}

impl<'a> Search<'a> {
    pub fn finish(mut self) -> Vec<Figure> {
        self.end_block(None);
        self.figures
    }

    pub fn take(&mut self, line: &Line<'a>) {
        if line.when == When::Never {
            return;
        }
        self.look_for_blocks(line);
        self.look_for_drawing(line);
    }

    /// A preprocessor knows its marks only at the very start of a line.
    fn look_for_blocks(&mut self, line: &Line<'a>) {
        let (mark, rest) = match line.bytes {
            [b'.', _, _] | [b'.', _, _, b' ' | b'\t' | b'<' | b'\\', ..] => line.bytes[1..].split_at(2),
            _ => Default::default(),
        };
        if let Some(language) = LANGUAGES.iter().find(|language| language.opener.as_bytes() == mark) {
            self.end_block(None);
            let place = line.place();
            if language.name == "pic" && rest.trim_ascii_start().starts_with(b"<") {
                let lines = place.line()..=place.line();
                return self.figures.push(Figure {
                    language: Some(language),
                    place,
                    lines,
                    is_elsewhere: true,
                });
            }
            let is_presumed = language.owns_opener && !self.defined.contains(mark);
            let (text_lines, statements, begins_with_statement) = Default::default();
            self.block =
                Some(Block { language, place, is_presumed, text_lines, statements, begins_with_statement });
        } else if let Some(block) = &mut self.block {
            if is_among(block.language.closers, mark) {
                self.end_block(Some(line.place()));
            } else {
                block.take(line.bytes);
            }
        }
    }

    fn end_block(&mut self, closer: Option<Place>) {
        let Some(block) = self.block.take().filter(|block| block.is_figure(closer.is_some())) else { return };
        let closer = closer.filter(|closer| closer.file() == block.place.file());
        let lines = block.place.line()..=closer.map_or(block.place.line(), |closer| closer.line());
        self.figures.push(Figure {
            language: Some(block.language),
            place: block.place,
            lines,
            is_elsewhere: false,
        });
    }

    /// Many pages define a macro that draws, and never call it.
    fn look_for_drawing(&mut self, line: &Line<'a>) {
        let (name, operand) = (line.name().unwrap_or_default(), |index| line.operands().nth(index));
        let is_deferred = line.when == When::Later || matches!(name, b"ds" | b"as" | b"char");
        let called = if matches!(name, b"wh" | b"dt" | b"it") { operand(1) } else { line.name() };
        let draws = called.is_some_and(|name| !name.is_empty() && self.drawing.contains(name))
            || scan::escapes(line.body)
                .any(|escape| (is_deferred || !escape.is_deferred) && self.escape_draws(escape));
        match (name, operand(0)) {
            _ if line.when == When::Later => self.drawing.extend(draws.then_some(self.in_hand)),
            (b"de" | b"de1" | b"am" | b"am1", Some(defined)) => {
                self.in_hand = defined;
                self.defined.insert(defined);
            }
            (b"ds" | b"as", Some(string)) => self.drawing.extend(draws.then_some(string)),
            _ if draws => {
                let place = line.place();
                let lines = place.line()..=place.line();
                self.figures.push(Figure { language: None, place, lines, is_elsewhere: false });
            }
            _ => {}
        }
    }

    fn escape_draws(&self, escape: Escape) -> bool {
        match escape.onward {
            // The commands that set the thickness or the fill draw nothing.
            [b'D', _, command, ..] => escape.has_quotes() && b"lcCeEa~pPg".contains(command),
            [b'*', ..] => {
                let string = escape.operand().and_then(|operand| scan::words(operand.text).next());
                string.is_some_and(|name| self.drawing.contains(name))
            }
            _ => false,
        }
    }
}

impl Block {
    fn take(&mut self, line: &[u8]) {
        // ideal's commands begin with three dots. What a preprocessor has written is all requests and escapes.
        let is_command = self.language.name == "ideal" && line.starts_with(b"...");
        if !is_command && matches!(line.trim_ascii(), [] | [b'.' | b'\'' | b'\\' | b'#', ..]) {
            return;
        }
        let is_statement = is_command || self.is_statement(line);
        self.begins_with_statement |= is_statement && self.text_lines == 0;
        self.statements += usize::from(is_statement);
        self.text_lines += 1;
    }

    fn is_statement(&self, line: &[u8]) -> bool {
        // A statement may have a label, and may follow another.
        let begins_with_keyword = |statement: &[u8]| {
            let word = statement.trim_ascii_start().split(|byte| !byte.is_ascii_alphabetic()).next();
            word.is_some_and(|word| is_among(self.language.keywords, word))
        };
        let is_data = self.language.name == "grap"
            && line.iter().all(|byte| byte.is_ascii_digit() || b" \t.,-".contains(byte));
        is_data || line.split(|byte| b":;[{".contains(byte)).any(begins_with_keyword)
    }

    fn is_figure(&self, is_closed: bool) -> bool {
        match is_closed {
            true if self.is_presumed => self.text_lines != 0,
            true => self.statements != 0 && self.statements * 5 >= self.text_lines,
            false => self.is_presumed && self.begins_with_statement,
        }
    }
}
