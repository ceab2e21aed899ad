//! Text, rows, and the keywords that change one box.

use super::boxes::Shape;
use super::{
    BoxName, Font, HALF_LINE, LINE, Layout, LayoutResult, at_least_six, em, in_steps, narrow_space_if,
};
use crate::charset::units::Length;
use crate::neqn::lexer::{Kind, Token};
use crate::neqn::names;
use crate::neqn::tree::{Form, Node};
use crate::neqn::words::Word;
use crate::source::script::Verbatim;

impl Layout {
    pub(super) fn atom(&mut self, token: &Token) -> LayoutResult {
        match token.kind {
            Kind::Sum | Kind::Product | Kind::Union | Kind::Intersection | Kind::Integral
                if self.has_only_whole_lines() =>
            {
                self.text(&token.text)
            }
            Kind::Sum => self.big_operator(r"\(*S"),
            Kind::Product => self.big_operator(r"\(*P"),
            Kind::Union => self.big_operator(r"\(cu"),
            Kind::Intersection => self.big_operator(r"\(ca"),
            Kind::Integral => {
                let height = em(self.size.wrapping_add(4).wrapping_mul(12) / 10);
                self.enlarged(r"\(is", 4, ".1m", height)
            }
            Kind::Space => self.text(br"\ "),
            Kind::ThinSpace => self.text(br"\|"),
            Kind::Tab => self.text(br"\t"),
            Kind::Quoted => self.text(&token.text),
            _ => self.word(token),
        }
    }

    fn word(&mut self, token: &Token) -> LayoutResult {
        if let Some(text) = names::spelling(&token.text, &self.global) {
            return self.text(&text);
        }
        let Word { text, first, last } = Word::new(token, self.font, &self.global);
        let name = self.text(&text)?;
        self.boxes[name] = Shape { first, last, ..self.boxes[name] };
        Ok(name)
    }

    pub(super) fn text(&mut self, text: &[u8]) -> LayoutResult {
        let name = self.boxes.take()?;
        let height = if self.is_typeset() { in_steps(em(at_least_six(self.size))) } else { LINE };
        self.boxes[name] = Shape::roman(height, Length::ZERO);
        writeln!(self.script, ".ds {name} \"{}", Verbatim(text));
        Ok(name)
    }

    fn big_operator(&mut self, sign: &str) -> LayoutResult {
        self.enlarged(sign, 5, ".3m", em(self.size.wrapping_add(5)) - em(self.size) * 2 / 10)
    }

    /// A sign that the typesetter makes larger by `points` and lowers by `drop`, and which then has `height`.
    fn enlarged(&mut self, sign: &str, points: u8, drop: &str, height: Length) -> LayoutResult {
        let (name, size) = (self.boxes.take()?, self.unchecked(self.size));
        if self.is_typeset() {
            self.boxes[name] = Shape::roman(in_steps(height), self.distance(0, 3));
            write!(self.script, ".ds {name} \\s{size}\\v'{drop}'\\s+{points}{sign}");
            writeln!(self.script, "\\s-{points}\\v'-{drop}'\\s{size}");
        } else {
            self.boxes[name] = Shape::roman(LINE, Length::ZERO);
            writeln!(self.script, ".ds {name} {sign}");
        }
        Ok(name)
    }

    pub(super) fn row(&mut self, nodes: &[Node]) -> LayoutResult {
        let row = self.set_with_lookahead(&nodes[0])?;
        for (before, node) in nodes.iter().zip(&nodes[1..]) {
            let next = self.set_with_lookahead(node)?;
            let (left, right) = (self.boxes[row], self.boxes[next]);
            let depth = left.depth.max(right.depth);
            let height = depth + left.above().max(right.above());
            self.boxes[row] = Shape { height, depth, last: right.last, ..left };
            let gap = if self.would_run_together(before, node) {
                r"\ "
            } else {
                narrow_space_if(self.leans_into(left, right))
            };
            if let Form::Lineup(Some(_)) = node.form {
                let size = self.unchecked(self.size);
                writeln!(self.script, ".nr {row} \\w'\\s{size}\\*({row}{gap}'");
                writeln!(self.script, ".ds {row} \\h'|\\n(97u-\\n({row}u'\\*({row}");
            }
            writeln!(self.script, ".as {row} \"{gap}\\*({next}");
            self.boxes.release([next]);
        }
        Ok(row)
    }

    /// A terminal has no narrow space and shows no change of font, so the later edition keeps two words apart there.
    fn would_run_together(&self, left: &Node, right: &Node) -> bool {
        (self.is_typed_later() || self.has_only_whole_lines())
            && ![left, right].iter().any(|node| node.outer_text(true) == Some(b"nothing"))
            && left.outer_text(true).and_then(<[u8]>::last).is_some_and(u8::is_ascii_alphanumeric)
            && right.outer_text(false).and_then(<[u8]>::first).is_some_and(u8::is_ascii_alphanumeric)
    }

    pub(super) fn mark(&mut self, name: BoxName) {
        self.is_marked = true;
        writeln!(self.script, ".ds {name} \\k(97\\*({name}");
    }

    pub(super) fn lone_lineup(&mut self) -> LayoutResult {
        self.is_marked = true;
        let name = self.boxes.take()?;
        writeln!(self.script, ".ds {name} \\h'|\\n(97u'");
        Ok(name)
    }

    /// neqn had one font for roman, italic and bold.
    pub(super) fn select_font(&mut self, name: &[u8]) {
        let is_usual = name.first().copied().and_then(Font::usual).is_some();
        let has_one_font = !self.is_typeset() && !self.global.is_later();
        self.font = if is_usual && has_one_font { Font::ROMAN } else { self.font_named(name) };
        writeln!(self.script, ".ft {}", self.font);
    }

    pub(super) fn end_font(&mut self, name: BoxName, outer: Font) {
        let inner = std::mem::replace(&mut self.font, outer);
        let slant = Some(self.global.device.slant(inner));
        self.boxes[name] = Shape { first: slant, last: slant, ..self.boxes[name] };
        writeln!(self.script, ".ds {name} {}\\*({name}{}\n.ft {outer}", inner.escape(), outer.escape());
    }

    pub(super) fn end_size(&mut self, name: BoxName, outer: i16) {
        let inner = std::mem::replace(&mut self.size, outer);
        writeln!(self.script, ".ds {name} \\s{}\\*({name}\\s{}", at_least_six(inner), at_least_six(outer));
    }

    pub(super) fn fatten(&mut self, name: BoxName) {
        self.measure(name, self.size);
        writeln!(self.script, ".ds {name} \\*({name}\\h'-\\n({name}u+{}u'\\*({name}", self.size / 4);
    }

    /// The amount is in hundredths of an em. Quirk (neqn/move.c, `move`): it is rounded as a motion down the page
    /// is, even if it is across.
    pub(super) fn shift(&mut self, name: BoxName, direction: Kind, amount: i16) {
        let u = self.vertical_unit();
        let by = if self.is_typeset() {
            in_steps(em(at_least_six(self.size)) * amount / 100)
        } else {
            let by = HALF_LINE * (amount.wrapping_add(49) / 50);
            if matches!(direction, Kind::Up | Kind::Down) { by.truncated_to(self.least_rise()) } else { by }
        };
        match direction {
            Kind::Up => writeln!(self.script, ".ds {name} \\v'-{by}{u}'\\*({name}\\v'{by}{u}'"),
            Kind::Down => writeln!(self.script, ".ds {name} \\v'{by}{u}'\\*({name}\\v'-{by}{u}'"),
            Kind::Back => writeln!(self.script, ".ds {name} \\h'-{by}u'\\*({name}"),
            _ => writeln!(self.script, ".ds {name} \\h'{by}u'\\*({name}"),
        }
    }
}
