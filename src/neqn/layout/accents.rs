//! What is drawn over a box: accents, and the sign of a root.

use super::{BoxName, Font, HALF_LINE, LINE, Layout, LayoutResult, at_least_six, em, in_steps};
use crate::charset::units::Length;
use crate::neqn::lexer::Kind;

impl Layout {
    pub(super) fn root(&mut self, name: BoxName) {
        if self.is_typeset() {
            self.typeset_root(name)
        } else if self.has_only_whole_lines() {
            self.root_of_whole_lines(name)
        } else {
            self.typed_root(name)
        }
    }

    fn typed_root(&mut self, name: BoxName) {
        let u = self.vertical_unit();
        let shape = self.boxes[name];
        self.measure(name, self.size);
        write!(self.script, ".ds {name} \\v'{}{u}'\\e\\L'{}{u}'\\l'\\n({name}u'", shape.depth, -shape.height);
        writeln!(self.script, "\\v'{}{u}'\\h'-\\n({name}u'\\*({name}", shape.above());
        let room = if self.is_typed_later() { LINE } else { HALF_LINE };
        self.boxes[name].height += room;
    }

    /// The sign is one character, in whatever size is tall enough.
    fn typeset_root(&mut self, name: BoxName) {
        let (shape, size) = (self.boxes[name], self.unchecked(self.size));
        let sign_size = self.unchecked(at_least_six((shape.height * 9 / 10 + Length(5)) / em(1)));
        if self.ends_in_italic(shape) {
            writeln!(self.script, ".as {name} \\|");
        }
        self.measure(name, self.size);
        write!(self.script, ".ds {name} \\v'{}u'\\s{sign_size}", shape.depth);
        write!(self.script, "\\v'-.2m'\\(sr\\l'\\n({name}u\\(rn'\\v'.2m'\\s{size}");
        writeln!(self.script, "\\v'{}u'\\h'-\\n({name}u'\\*({name}", -shape.depth);
        self.boxes[name].height = in_steps(em(sign_size) * 12 / 10);
        self.boxes[name].first = Some(Font::ROMAN);
    }

    /// The accent is centred on its base, and raised by register 10.
    pub(super) fn accent(&mut self, base: BoxName, kind: Kind) -> LayoutResult {
        let sign = self.boxes.take()?;
        self.measure(base, self.size);
        let (mut there, mut back) = (String::new(), String::new());
        if self.is_typeset() {
            let slant = self.typeset_accent(base, sign, kind)?;
            (there, back) = (format!("+\\n({slant}u"), format!("-\\n({slant}u"));
        } else {
            self.typed_accent(base, sign, kind);
        }
        write!(self.script, ".as {base} \\h'-\\n({base}u-\\n({sign}u/2u{there}'\\v'0-\\n(10u'\\*({sign}");
        writeln!(self.script, "\\v'\\n(10u'\\h'-\\n({sign}u+\\n({base}u/2u{back}'");
        if kind != Kind::Under {
            let room = if self.is_typeset() { in_steps(em(self.size) * 15 / 100) } else { self.least_rise() };
            self.boxes[base].height += room;
        }
        self.boxes.release([sign]);
        Ok(base)
    }

    fn typed_accent(&mut self, base: BoxName, sign: BoxName, kind: Kind) {
        let u = self.vertical_unit();
        write!(self.script, ".nr 10 {}{u}\n.ds {sign} ", (self.boxes[base].above() - LINE).max(Length::ZERO));
        match kind {
            Kind::Hat if self.has_only_whole_lines() => writeln!(self.script, "\\v'-1'^\\v'1'"),
            Kind::Tilde if self.has_only_whole_lines() => writeln!(self.script, "\\v'-1'~\\v'1'"),
            Kind::Vector if self.has_only_whole_lines() => writeln!(self.script, "\\v'-1'>\\v'1'"),
            Kind::Hat => writeln!(self.script, "^"),
            Kind::Tilde => writeln!(self.script, "~"),
            Kind::Dot => writeln!(self.script, "\\v'-1'.\\v'1'"),
            Kind::DotDot => writeln!(self.script, "\\v'-1'..\\v'1'"),
            Kind::Bar => writeln!(self.script, "\\v'-1'\\l'\\n({base}u'\\v'1'"),
            Kind::Under => writeln!(self.script, "\\l'\\n({base}u'"),
            Kind::Vector if self.global.is_later() => writeln!(self.script, "\\v'-1'\\(->\\v'1'"),
            Kind::Dyad if self.global.is_later() => writeln!(self.script, "\\v'-1'\\(<>\\v'1'"),
            _ => writeln!(self.script, "\\v'-1'_\\v'1'"),
        }
        self.measure(sign, self.size);
    }

    /// Gives the register that holds how far to the right the accent goes, to stand over an italic letter.
    ///
    /// troff's register `ct` tells whether the base has a tall letter.
    fn typeset_accent(&mut self, base: BoxName, sign: BoxName, kind: Kind) -> LayoutResult {
        let (slant, shape, size) = (self.boxes.take()?, self.boxes[base], at_least_six(self.size));
        let (script, small) = (&mut self.script, at_least_six(size - 3));
        writeln!(script, ".nr 10 {}u", in_steps((shape.above() - em(self.size)).max(Length::ZERO)));
        writeln!(script, ".if \\n(ct>1 .nr 10 \\n(10+\\s{size}.25m\\s0");
        writeln!(script, ".nr {slant} \\s{size}.1m\\s0\n.if \\n(ct>1 .nr {slant} \\s{size}.15m\\s0");
        write!(script, ".ds {sign} ");
        match kind {
            Kind::Hat => writeln!(script, "^"),
            Kind::Tilde => writeln!(script, "~"),
            Kind::Dot => writeln!(script, "\\s{size}\\v'-.67m'.\\v'.67m'\\s0"),
            Kind::DotDot => writeln!(script, "\\s{size}\\v'-.67m'..\\v'.67m\\s0'"),
            Kind::Bar => {
                writeln!(
                    script,
                    "\\s{size}\\v'.18m'\\h'.05m'\\l'\\n({base}u-.1m\\(rn'\\h'.05m'\\v'-.18m'\\s0"
                )
            }
            Kind::Under => writeln!(script, "\\l'\\n({base}u\\(ul'\n.nr {slant} 0\n.nr 10 0-{}", shape.depth),
            Kind::Vector => writeln!(script, "\\v'-.4m'\\s{small}\\(->\\s0\\v'.4m'"),
            _ => writeln!(script, "\\v'-.4m'\\s{small}\\z\\(<-\\(->\\s0\\v'.4m'"),
        }
        self.measure(sign, self.size);
        if shape.first != Some(Font::ITALIC) {
            writeln!(self.script, ".nr {slant} 0");
        }
        self.boxes.release([slant]);
        Ok(slant)
    }
}
