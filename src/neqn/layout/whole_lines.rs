//! What is set differently for a machine that has no half lines, and only the letters of ASCII.
//!
//! Every box is a whole number of lines high. A bracket is its own character on each line, since bars would not tell
//! a parenthesis from a modulus, and a root is a word.

use super::{BoxName, LINE, Layout};
use crate::charset::units::Length;
use crate::source::script::Verbatim;

impl Layout {
    pub(super) fn brackets_of_whole_lines(&mut self, left: &[u8], name: BoxName, right: &[u8]) {
        write!(self.script, ".ds {name} \"");
        self.stacked_bracket(left, b'[', name);
        write!(self.script, "\\*({name}");
        self.stacked_bracket(right, b']', name);
        self.script.put("\n");
    }

    /// `square` is this side's square bracket, which also stands for the corner of a floor or a ceiling.
    fn stacked_bracket(&mut self, bracket: &[u8], square: u8, inside: BoxName) {
        let (shape, square) = (self.boxes[inside], [square]);
        let lines = (shape.height / LINE).max(1);
        let sign = |line: i16| match bracket {
            [] | [0 | b'n', ..] => &[][..],
            [b'f', ..] if line == lines - 1 => &square,
            [b'c', ..] if line == 0 => &square,
            [b'f' | b'c', ..] => b"|",
            _ => bracket,
        };
        write!(self.script, "\\v'{}u'", LINE - shape.above());
        for line in 0..lines {
            write!(self.script, "{}", Verbatim(sign(line)));
            if line + 1 < lines {
                write!(self.script, "\\h'-\\w\x07{}\x07u'\\v'{LINE}u'", Verbatim(sign(line)));
            }
        }
        write!(self.script, "\\v'{}u'", shape.above() - LINE * lines);
    }

    pub(super) fn root_of_whole_lines(&mut self, name: BoxName) {
        self.brackets_of_whole_lines(b"(", name, b")");
        writeln!(self.script, ".ds {name} sqrt\\*({name}");
    }

    /// How far a superscript rises, and how far it then overhangs its base.
    pub(super) fn superscript_of_whole_lines(&self, base: BoxName, script: BoxName) -> (Length, Length) {
        let (base, script) = (self.boxes[base], self.boxes[script]);
        let up = (LINE + script.depth).max(base.above() - script.above());
        (up, up + script.above() - base.above())
    }
}
