//! Knows the letters that machines without them build from several strikes, such as a plotted π.

use std::sync::LazyLock;

use super::{Distance, Position, Strike};
use crate::charset::SPECIALS;
use crate::termtab::{Direction, PlotMove, Termtab};

struct Compound {
    character: char,
    /// In the order of their striking, each with its offset from the letter's own place.
    parts: Vec<(char, Position)>,
}

/// All nine plotting tables build their letters as the DASI 300's does. The longest come first.
static COMPOUNDS: LazyLock<Vec<Compound>> = LazyLock::new(|| {
    let compound = |&(_, slot, character)| {
        let glyph = Termtab::builtin("300")?.glyphs.get(slot);
        let parts = parts(glyph.codes)?;
        (glyph.columns == 1 && parts.len() > 1).then_some(Compound { character, parts })
    };
    let mut compounds: Vec<Compound> = SPECIALS.iter().filter_map(compound).collect();
    compounds.sort_by_key(|compound| std::cmp::Reverse(compound.parts.len()));
    compounds
});

/// `None` if the parts stand side by side.
fn parts(codes: &[u8]) -> Option<Vec<(char, Position)>> {
    let (mut parts, mut at, mut is_plotting, mut has_advanced) =
        (Vec::new(), Position::default(), false, false);
    for &code in codes {
        if let Some(PlotMove { direction, steps }) = PlotMove::from_code(code) {
            let (across, down) = (Distance::PLOT_ACROSS * steps.into(), Distance::PLOT_DOWN * steps.into());
            match direction {
                Direction::Right => at.x = at.x + across,
                Direction::Left => at.x = at.x - across,
                Direction::Down => at.y = at.y + down,
                Direction::Up => at.y = at.y - down,
            }
            is_plotting = true;
        } else if code == b'\x08' {
            has_advanced = false;
        } else if std::mem::replace(&mut has_advanced, !is_plotting) {
            return None;
        } else {
            parts.push((code.into(), at));
        }
    }
    Some(parts)
}

/// The letter that `strikes` begin with: its character, its place, and how many strikes it takes.
#[inline]
pub fn recognise(strikes: &[Strike]) -> Option<(char, Position, usize)> {
    let [first, second, ..] = strikes else { return None };
    let are_close = (second.at.x - first.at.x).abs() <= Distance::PLOT_ACROSS * 4;
    if are_close { look_up(first, strikes) } else { None }
}

fn look_up(first: &Strike, strikes: &[Strike]) -> Option<(char, Position, usize)> {
    COMPOUNDS.iter().filter(|compound| compound.parts[0].0 == first.glyph).find_map(|compound| {
        let place_from = |strike: &Strike, offset: Position| Position {
            x: strike.at.x - offset.x,
            y: strike.at.y - offset.y,
        };
        let place = place_from(first, compound.parts[0].1);
        let mut pairs = strikes.get(..compound.parts.len())?.iter().zip(&compound.parts);
        let fits = pairs
            .all(|(strike, &(glyph, offset))| strike.glyph == glyph && place_from(strike, offset) == place);
        fits.then_some((compound.character, place, compound.parts.len()))
    })
}
