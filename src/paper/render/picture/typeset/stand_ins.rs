//! The font that stands in for each of the typesetter's.

use typst_assets::pdf;

use crate::paper::Face;

pub struct StandIn {
    pub file: &'static [u8],
    /// How much it is enlarged, to have the height of the typesetter's letters.
    pub scale: f32,
    /// How much wider its stems are made.
    pub spread: f32,
}

/// The typesetter's Times was larger than today's, both ways.
const TIMES: StandIn = StandIn { file: pdf::SERIF, scale: 1.06, spread: 0.0 };

pub const SYMBOL: StandIn = StandIn { file: pdf::SYMBOL, scale: 1.02, spread: 0.0 };

/// Century, Palatino and any unknown font are a Times, at their own widths.
pub fn of(face: Face) -> StandIn {
    let [serif, sans] = match (face.is_bold(), face.is_italic()) {
        (false, false) => [pdf::SERIF, pdf::SANS],
        (false, true) => [pdf::SERIF_ITALIC, pdf::SANS_ITALIC],
        (true, false) => [pdf::SERIF_BOLD, pdf::SANS_BOLD],
        (true, true) => [pdf::SERIF_BOLD_ITALIC, pdf::SANS_BOLD],
    };
    match face.name() {
        // Geneva, News Condensed and Utica have no serifs.
        "G" | "GI" | "GM" | "L" | "LI" | "C" | "UD" => StandIn { file: sans, scale: 1.0, spread: 0.0 },
        // Stymie has slab serifs and no hairlines.
        "SM" | "SI" | "SB" | "XM" => StandIn { file: serif, spread: 20.0, ..TIMES },
        "CW" => StandIn { file: pdf::FIXED, scale: 1.15, spread: 12.0 },
        _ => StandIn { file: serif, ..TIMES },
    }
}
