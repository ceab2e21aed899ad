//! Brackets, built of pieces to the height of what they enclose.

use super::boxes::Shape;
use super::{BoxName, HALF_LINE, LINE, Layout, at_least_six, em, in_steps};
use crate::charset::units::Length;
use crate::neqn::losses::is_bracket;
use crate::source::script::Verbatim;

const VERTICAL_PIECE: &str = r"\(bv";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
}

impl Layout {
    /// Each bracket is known by the first letter of its name.
    pub(super) fn brackets(&mut self, left: &[u8], name: BoxName, right: &[u8]) -> BoxName {
        if self.has_only_whole_lines() {
            self.brackets_of_whole_lines(left, name, right);
            return name;
        }
        let u = self.vertical_unit();
        let inside = self.boxes[name];
        let mut pieces = self.pieces_to_cover(inside).max(1);
        // An even number of pieces would have to be centred by half a line, which not every terminal can move.
        pieces |= i16::from(self.is_typed_later());
        let is_typed_whole = self.is_typed_later() && pieces == 1;
        let mut extension_pieces = pieces - 2;
        // A brace needs a middle piece. Quirk (neqn/paren.c, `paren`): its partner is made shorter by that piece.
        if !is_typed_whole && (left.starts_with(b"{") || right.starts_with(b"}")) {
            pieces = (pieces | 1).max(3);
            extension_pieces = pieces - 3;
        }
        self.boxes[name] = if self.is_typeset() {
            let height = in_steps(em(self.size) * pieces);
            Shape::built_up(height, inside.depth + (height - inside.height) / 2)
        } else {
            Shape { height: LINE * pieces, depth: HALF_LINE * (pieces - 1), ..inside }
        };
        let down = inside.depth - inside.height / 2 + self.distance(1, 4);

        write!(self.script, ".ds {name} \\|\\v'{down}{u}'");
        self.bracket(Side::Left, left, pieces, extension_pieces.max(0) as usize);
        write!(self.script, "\\v'{}{u}'\\*({name}", -down);
        if right.first().is_some_and(|&sign| sign != 0) {
            write!(self.script, "\\|\\v'{down}{u}'");
            self.bracket(Side::Right, right, pieces, extension_pieces.max(0) as usize);
            write!(self.script, "\\v'{}{u}'", -down);
        }
        self.script.put("\n");
        name
    }

    /// A piece is a line or an em high. A terminal's brackets reach equally far above and below the line.
    fn pieces_to_cover(&self, inside: Shape) -> i16 {
        if self.is_typeset() {
            let piece = em(at_least_six(self.size));
            (inside.height + piece - Length(1)) / piece
        } else {
            (inside.depth + HALF_LINE).max(inside.above() - HALF_LINE) / HALF_LINE
        }
    }

    fn bracket(&mut self, side: Side, name: &[u8], pieces: i16, extension_pieces: usize) {
        let sign = name.first().copied().unwrap_or(0);
        if self.global.is_later() && self.is_written_whole(side, name, pieces) {
            return write!(self.script, "\\f1{}\\fP", Verbatim(name));
        }
        // Quirk (neqn/paren.c, `paren`): `right nothing` is a pile of the letter n.
        if sign == 0 || sign == b'n' && (side == Side::Left || self.global.is_later()) {
            return;
        }
        self.pile_of_pieces(side, sign, pieces, extension_pieces);
    }

    /// The later edition builds only what there are pieces for, and on a terminal only if it must be tall.
    fn is_written_whole(&self, side: Side, name: &[u8], pieces: i16) -> bool {
        let buildable: &[u8] = if side == Side::Left { b"([{|" } else { b")]}|" };
        match name {
            [sign] if buildable.contains(sign) => pieces == 1 && !self.is_typeset(),
            [] | [b'f' | b'c' | b'n'] => false,
            [_] => true,
            _ => !is_bracket(name),
        }
    }

    fn pile_of_pieces(&mut self, side: Side, sign: u8, pieces: i16, extension_pieces: usize) {
        let piece = |part| format!("\\({}{part}", if side == Side::Left { 'l' } else { 'r' });
        let [top, middle, bottom] = match (side, sign) {
            (_, b'f' | b'c') if pieces == 1 => return self.script.put(piece(char::from(sign))),
            (_, b'f') => [VERTICAL_PIECE.into(), VERTICAL_PIECE.repeat(extension_pieces), piece('f')],
            (_, b'c') => [piece('c'), VERTICAL_PIECE.repeat(extension_pieces), VERTICAL_PIECE.into()],
            (Side::Left, b'(') | (Side::Right, b')') => {
                [piece('t'), VERTICAL_PIECE.repeat(extension_pieces), piece('b')]
            }
            (Side::Left, b'[') | (Side::Right, b']') => {
                [piece('c'), VERTICAL_PIECE.repeat(extension_pieces), piece('f')]
            }
            (Side::Left, b'{') | (Side::Right, b'}') => {
                let arm = VERTICAL_PIECE.repeat(extension_pieces / 2);
                [piece('t'), format!("{arm}{}{arm}", piece('k')), piece('b')]
            }
            _ => [1, extension_pieces, 1].map(|count| char::from(sign).to_string().repeat(count)),
        };
        write!(self.script, "\\b'{top}{middle}{bottom}'");
    }
}
