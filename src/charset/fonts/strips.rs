//! The two layouts of a film strip.

use crate::charset::{MINUS, SPECIALS, slot_of};

/// Sixteen positions to a row: four rows for the lower half, and three for the upper. Two letters are a name after `\(`.
type Layout = [&'static [u8; 47]; 7];

/// The manufacturer's Commercial II layout.
const TEXT: Layout = [
    br#"   h  t  n  m  l  i  z  s  d  b  x  f  j  u  k "#,
    br#"   p  em ;     a  ru c  `  e  '  o  14 r  12 v "#,
    br#"hy w  q  /  .  g  34 ,  &  y     %     Q  T  O "#,
    br#"H  N  M  L  R  G  I  P  C  V  E  Z  D  B  S  Y "#,
    br#"   F  X  A  W  J  U  K  0  1  2  3  4  5  6  7 "#,
    br#"8  9  *  \- fi fl ff ct Fl Fi (  )  [  ]  de dg"#,
    br#"=  rg :  +     !  bu ?  fm |     co sq $       "#,
];

const SPECIAL: Layout = [
    br#"   *q *h *n *m *l *i *z *s *d *b *c *y *f *u *k"#,
    br#"   *p @  da    *a or *x "  *e eq *o <- *r ua *t"#,
    br#"ul \  *Q bs if *g ip pt rh *w    gr    *F *H *W"#,
    br#"cu rn ts *L mi *G is *P sb sp ap pd *D sr *S ~="#,
    br#"   >  *C <  sl ca *U no rc lt bv lk lb rt rk rb"#,
    br#"rf lf lc mu di +- <= >= == != {  }  aa ga ^  # "#,
    br#"lh mo ~  es    dd br ** ib ci    pl -> sc      "#,
];

/// The slot in each position of each strip, or 0.
static SLOTS: [[u8; 128]; 2] = [slots(&TEXT), slots(&SPECIAL)];
static PLACES: [Option<(Strip, Position)>; 256] = places();

const fn slots(layout: &Layout) -> [u8; 128] {
    let mut slots = [0; 128];
    let mut index = 0;
    while index < 16 * layout.len() {
        let (row, column) = (layout[index / 16], index % 16 * 3);
        slots[index] = match [row[column], row[column + 1]] {
            [b' ', b' '] => 0,
            [ascii, b' '] => ascii,
            [b'\\', b'-'] => MINUS,
            name => slot_of(name).unwrap(),
        };
        index += 1;
    }
    slots
}

const fn places() -> [Option<(Strip, Position)>; 256] {
    let mut places = [None; 256];
    let mut index = 0;
    while index < 128 {
        places[SLOTS[0][index] as usize] = Some((Strip::Text, Position(index as u8)));
        places[SLOTS[1][index] as usize] = Some((Strip::Special, Position(index as u8)));
        index += 1;
    }
    places[0] = None;
    places[b'-' as usize] = places[slot_of(*b"hy").unwrap() as usize];
    places[b'_' as usize] = places[slot_of(*b"ul").unwrap() as usize];
    places
}

/// Which layout a font has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strip {
    /// The layout of every font but S.
    Text,
    Special,
}

impl Strip {
    /// The slot of the character at `position`, unless that is blank.
    pub fn character(self, position: Position) -> Option<u8> {
        Some(SLOTS[self as usize][usize::from(position.0)]).filter(|&slot| slot != 0)
    }

    #[inline(always)]
    pub fn is_special(slot: u8) -> bool {
        matches!(Self::find(slot), Some((Self::Special, _)))
    }

    /// Where the character in `slot` is, unless it is a space or there is none.
    #[inline(always)]
    pub fn find(slot: u8) -> Option<(Self, Position)> {
        PLACES[usize::from(slot)]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Half {
    #[default]
    Lower,
    Upper,
}

/// A place on a strip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position(u8);

impl Position {
    pub fn new(half: Half, flash_code: u8) -> Self {
        Self((half as u8) << 6 | flash_code & 0o77)
    }

    pub fn half(self) -> Half {
        if self.0 < 64 { Half::Lower } else { Half::Upper }
    }

    pub fn flash_code(self) -> u8 {
        self.0 & 0o77
    }
}

/// How a document writes the character in `slot`.
pub fn name(slot: u8) -> String {
    match SPECIALS.iter().find(|special| special.1 == slot && !slot.is_ascii()) {
        Some((name, ..)) => format!("\\({}", String::from_utf8_lossy(name)),
        None if slot == MINUS => "\\-".into(),
        None => char::from(slot).into(),
    }
}

/// The nearest Unicode to what the typesetter draws for `slot`.
pub fn unicode(slot: u8) -> char {
    match slot {
        b'`' => '‘',
        b'\'' => '’',
        MINUS => '−',
        ..0o200 => char::from(slot),
        _ => SPECIALS.iter().find(|special| special.1 == slot).map_or(' ', |special| special.2),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_strip_has_102_characters_and_each_is_found_again() {
        for strip in [Strip::Text, Strip::Special] {
            let held: Vec<_> =
                (0..128).map(Position).filter_map(|at| Some((strip.character(at)?, at))).collect();
            assert_eq!(held.len(), 102);
            assert!(held.iter().all(|&(slot, at)| Strip::find(slot) == Some((strip, at))));
        }
        assert_eq!(Strip::find(b'h'), Some((Strip::Text, Position::new(Half::Lower, 1))));
        assert_eq!(Strip::find(b' '), None);
    }
}
