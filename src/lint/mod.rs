//! Says what in a document the 1979 programs will misread, since they themselves keep silent.

mod equations;
mod later;
mod pairs;
mod vocabulary;

use self::equations::Equations;
use self::pairs::Pairs;
use self::vocabulary::Vocabulary;
use crate::format::{Document, control_line};
use crate::host::Host;
use crate::message::{Message, Place};
use crate::units::leading_number;

/// Every finding, in the order of the document. `package` is what follows `-m`.
pub fn check(document: &Document, package: Option<&str>, host: &mut dyn Host) -> Vec<Message> {
    let mut linter = Linter::new(Some(Vocabulary::gather(document, package, host)));
    linter.awaits_first_macro = package == Some("s");
    linter.read(document);
    linter.findings
}

/// One line that points to [`check`], if the document uses the language of later formatters.
pub fn later_language(document: &Document) -> Option<Message> {
    let mut linter = Linter::new(None);
    linter.read(document);
    let pointer =
        Message::new("this is the language of later formatters; `platen lint` shows what 1979 will misread");
    linter.first_later.map(|place| pointer.at(place))
}

struct Linter {
    /// Without one, no name is unknown.
    vocabulary: Option<Vocabulary>,
    pairs: Pairs,
    equations: Equations,
    findings: Vec<Message>,
    first_later: Option<Place>,
    block: Option<Block>,
    awaits_first_macro: bool,
    /// The lines that `.li` has still to take as text.
    literal_lines: i16,
    /// After `.cc`, `.ec` or `.eo`, control lines or escapes cannot be told by their looks.
    has_own_control: bool,
    has_own_escape: bool,
}

/// Lines that are not obeyed where they stand.
struct Block {
    end: Vec<u8>,
    is_ignored: bool,
}

impl Linter {
    fn new(vocabulary: Option<Vocabulary>) -> Self {
        Self {
            vocabulary,
            pairs: Pairs::default(),
            equations: Equations::default(),
            findings: Vec::new(),
            first_later: None,
            block: None,
            awaits_first_macro: false,
            literal_lines: 0,
            has_own_control: false,
            has_own_escape: false,
        }
    }

    fn read(&mut self, document: &Document) {
        for file in &document.files {
            for (line, number) in file.bytes().split(|&byte| byte == b'\n').zip(1..) {
                self.take(line, &|| file.place(number));
            }
        }
        self.findings.extend(self.equations.finish());
        self.findings.extend(self.pairs.finish());
    }

    fn take(&mut self, line: &[u8], place: &dyn Fn() -> Place) {
        let mut later = self.equations.take(line, place, &mut self.findings);
        let is_literal = self.literal_lines > 0;
        self.literal_lines -= i16::from(is_literal);
        let control = control_line(line).filter(|_| !self.equations.is_in_display() && !is_literal);
        if let Some((name, _)) = control
            && self.block.take_if(|block| block.end == name).is_some()
        {
            return;
        }
        if self.block.as_ref().is_some_and(|block| block.is_ignored) {
            return;
        }
        if !self.has_own_escape {
            later.extend(later::escapes(line));
        }
        match control {
            Some((b"cc", operands)) => self.has_own_control = !matches!(operands, b"" | b"."),
            _ if self.has_own_control => {
                self.has_own_control = !line.ends_with(b"cc") && !line.ends_with(b"cc .")
            }
            Some((name, operands)) => later.extend(self.control_line(name, operands, place)),
            None if line.starts_with(b".EQ") && !is_literal => {
                self.findings.extend(self.pairs.take(b"EQ", place))
            }
            None if self.block.is_none() && !self.equations.is_in_display() => self.text(line, place),
            None => {}
        }
        for finding in later {
            self.first_later.get_or_insert_with(place);
            self.findings.push(finding.at(place()));
        }
    }

    /// Gives what is of the later language; other findings are noted at once.
    fn control_line(&mut self, name: &[u8], operands: &[u8], place: &dyn Fn() -> Place) -> Option<Message> {
        // nroff reads two characters, so that `.ftB` and `.sp2` are good.
        let short = &name[..name.len().min(2)];
        let is_obeyed = self.block.is_none();
        let mut words = operands.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        match short {
            b"ig" | b"de" | b"am" if is_obeyed && name.len() <= 3 => {
                if short == b"de"
                    && let Some(defined) = words.clone().next()
                {
                    self.pairs.note_definition(defined);
                }
                let end = words.nth(usize::from(short != b"ig")).filter(|end| !end.starts_with(b"\\"));
                self.block = Some(Block { end: end.unwrap_or(b".").to_vec(), is_ignored: short == b"ig" });
            }
            b"li" if is_obeyed => self.literal_lines = leading_number(operands).max(1),
            b"eo" => self.has_own_escape = true,
            b"ec" => self.has_own_escape = !matches!(operands, b"" | b"\\"),
            _ if is_obeyed => self.findings.extend(self.pairs.take(short, place)),
            _ => {}
        }
        let is_macro = short.iter().any(u8::is_ascii_uppercase) || matches!(short, b"so" | b"di");
        self.awaits_first_macro &= !(is_obeyed && is_macro && !matches!(short, b"EN" | b"ND" | b"DA"));
        let later = later::request(name, operands);
        if let (None, Some(vocabulary)) = (&later, &self.vocabulary) {
            self.findings.extend(vocabulary.complaint(name).map(|finding| finding.at(place())));
        }
        later
    }

    fn text(&mut self, line: &[u8], place: &dyn Fn() -> Place) {
        if !line.trim_ascii().is_empty()
            && !line.starts_with(b"\\\"")
            && std::mem::take(&mut self.awaits_first_macro)
        {
            let finding =
                Message::new("text comes before the first -ms macro, so the page is not yet set up");
            self.findings.push(finding.hinted("begin with .TL, .SH, .NH, .PP or .LP").at(place()));
        }
    }
}

/// A piece of the document as a message may show it: short, and with no control codes.
fn shown(text: &[u8]) -> String {
    let visible = |&byte: &u8| if byte.is_ascii_graphic() || byte == b' ' { char::from(byte) } else { '?' };
    text.iter().take(40).map(visible).collect()
}
