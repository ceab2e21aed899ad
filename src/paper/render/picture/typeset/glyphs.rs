//! The outline of each character on the typesetter's film, fitted to the width that troff allows for it.

use tiny_skia::{Path, Rect, Transform};

use super::signs::{self, AXIS};
use super::stand_ins::{self, SYMBOL};
use crate::paper::render::picture::foxit::Font;
use crate::paper::render::picture::path;
use crate::paper::render::picture::sheet::{EM, Glyph};
use crate::paper::{Face, Flash};

/// The PostScript names of what is taken from the stand-in for a flash's own font, besides plain ASCII.
#[rustfmt::skip]
const IN_TEXT: &[(char, &str)] = &[
    ('‘', "quoteleft"), ('’', "quoteright"), ('‐', "hyphen"), ('—', "emdash"), ('¼', "onequarter"), ('½', "onehalf"),
    ('¾', "threequarters"), ('ﬁ', "fi"), ('ﬂ', "fl"), ('°', "degree"), ('†', "dagger"), ('‡', "daggerdbl"),
    ('¢', "cent"), ('®', "registered"), ('©', "copyright"), ('§', "section"), ('´', "acute"), ('`', "grave"),
    // On the typesetter these characters are accents.
    ('^', "circumflex"), ('~', "tilde"),
];

#[rustfmt::skip]
const IN_SYMBOL: &[(char, &str)] = &[
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "epsilon"), ('ζ', "zeta"), ('η', "eta"),
    ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"), ('ν', "nu"), ('ξ', "xi"),
    ('ο', "omicron"), ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"), ('ς', "sigma1"), ('τ', "tau"), ('υ', "upsilon"),
    ('φ', "phi"), ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"), ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"),
    ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"), ('Σ', "Sigma"), ('Υ', "Upsilon1"), ('Φ', "Phi"), ('Ψ', "Psi"),
    ('Ω', "Omega"), ('′', "minute"), ('∞', "infinity"), ('∂', "partialdiff"), ('∇', "gradient"), ('∫', "integral"),
    ('∝', "proportional"), ('∅', "emptyset"), ('∗', "asteriskmath"),
];

/// All that decides the shape of a flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Flashed {
    character: char,
    face: Face,
    /// In 36ths of an em, as the font has it for every size.
    width: u8,
    /// It is flashed again so much further right.
    repeat: Option<u16>,
}

impl Flashed {
    pub fn of(flash: &Flash, repeat: Option<u16>) -> Self {
        let width = (flash.width.points() / f32::from(flash.size) * 36.0).round() as u8;
        Self { character: flash.character, face: flash.face, width, repeat }
    }

    fn once(self) -> Option<Path> {
        let Self { character, face, .. } = self;
        let width = f32::from(self.width) * EM / 36.0;
        signs::outline(character, width, face.is_bold()).or_else(|| {
            let stand_in = if name_in(IN_SYMBOL, character).is_some() { SYMBOL } else { stand_ins::of(face) };
            let (outline, own_width) = borrowed(&Font::new(stand_in.file)?, character)?;
            let fitting = fit(character, outline.bounds(), own_width, width, stand_in.scale);
            let fitted = outline.transform(fitting)?;
            if stand_in.spread == 0.0 { Some(fitted) } else { path::emboldened(fitted, stand_in.spread) }
        })
    }
}

impl Glyph for Flashed {
    fn outline(self) -> Option<Path> {
        let once = self.once()?;
        let again =
            self.repeat.and_then(|x| once.clone().transform(Transform::from_translate(x.into(), 0.0)));
        path::joined([Some(once), again])
    }
}

fn name_in(names: &[(char, &'static str)], character: char) -> Option<&'static str> {
    names.iter().find(|(known, _)| *known == character).map(|&(_, name)| name)
}

/// A font's outline, and its width there.
fn borrowed(font: &Font, character: char) -> Option<(Path, f32)> {
    let after_f = match character {
        'ﬀ' => 'f',
        'ﬃ' => 'ﬁ',
        'ﬄ' => 'ﬂ',
        _ => {
            let name = name_in(IN_TEXT, character).or_else(|| name_in(IN_SYMBOL, character));
            let glyph = name.map_or_else(|| font.ascii(character), |name| font.named(name))?;
            return Some((font.outline(glyph)?, font.width(glyph)?));
        }
    };
    // The fonts lack these ligatures. The f stands as close as it does in fi, which is 0 at a fixed pitch.
    let [f, fi, i, rest] = ['f', 'ﬁ', 'i', after_f].map(|character| borrowed(font, character));
    let ((f, f_width), (rest, rest_width)) = (f?, rest?);
    let step = Some(fi?.1 - i?.1).filter(|&step| step > 0.0).unwrap_or(f_width * 0.7);
    Some((path::joined([Some(f), rest.transform(Transform::from_translate(step, 0.0))])?, step + rest_width))
}

/// What puts an outline of `own_width` in the middle of `width`. A letter is stretched to fill that, within reason.
fn fit(character: char, bounds: Rect, own_width: f32, width: f32, scale: f32) -> Transform {
    // Some of the fonts give no width for some of their characters.
    let width = if width == 0.0 { own_width * scale } else { width };
    let (stretch, middle) = (width / own_width, Transform::from_translate(width / 2.0, 0.0));
    let scaled = |across: f32, up: f32| middle.pre_scale(across, up).pre_translate(-own_width / 2.0, 0.0);
    let centred = |height: f32, scale: f32| {
        let (x, y) = (bounds.left() + bounds.width() / 2.0, bounds.top() + bounds.height() / 2.0);
        middle.pre_translate(0.0, -height).pre_scale(scale, scale).pre_translate(-x, -y)
    };
    match character {
        // The troff manual calls it a 3/4 em dash.
        '—' => scaled(stretch * 0.82, scale),
        '®' | '©' => centred(440.0, stretch.min(scale) * 1.04),
        '∗' | '∞' | '∝' => centred(AXIS, stretch.min(1.2)),
        '∫' => centred(AXIS, 1.0).post_concat(Transform::from_row(1.0, 0.0, -0.22, 1.0, -0.22 * AXIS, 0.0)),
        '/' | '\\' => scaled(stretch.min(scale * 1.35), scale),
        '(' | ')' | '[' | ']' => scaled(stretch.min(scale * 1.12), scale),
        _ if character.is_alphanumeric() => scaled(stretch.min(scale * 1.14), scale),
        // Other marks keep their shape, unless they would touch their neighbours.
        _ => scaled((width / bounds.width() * 0.95).min(scale), scale),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::charset::fonts::{self, Half, Position, Strip};
    use crate::paper::render::picture::typeset::rules;

    /// What is on a font's strip, but for the parts of rules and brackets.
    fn glyphs(name: &str) -> impl Iterator<Item = Flashed> {
        let (font, face) = (fonts::Font::built_in(name).unwrap(), Face::named(name).unwrap());
        let strip = if name == "S" { Strip::Special } else { Strip::Text };
        let positions =
            (0..64).flat_map(|code| [Half::Lower, Half::Upper].map(|half| Position::new(half, code)));
        let slots = positions.filter_map(move |position| strip.character(position));
        slots
            .map(move |slot| Flashed {
                character: fonts::unicode(slot),
                face,
                width: font.width(slot),
                repeat: None,
            })
            .filter(|glyph| !rules::is_part(glyph.character))
    }

    #[test]
    fn every_glyph_of_every_font_is_drawn_about_the_middle_of_its_width() {
        let mut count = 0;
        for glyph in fonts::Font::built_in_names().flat_map(glyphs) {
            let ink = glyph.outline().and_then(|ink| ink.compute_tight_bounds());
            let (ink, width) =
                (ink.unwrap_or_else(|| panic!("{glyph:?}")), f32::from(glyph.width) * EM / 36.0);
            // An italic f hangs over on both sides.
            let overhang = if glyph.face.is_italic() { 260.0 } else { 110.0 };
            assert!(
                width == 0.0 || ink.left() > -overhang && ink.right() < width + overhang,
                "{glyph:?} {ink:?}"
            );
            count += 1;
        }
        assert_eq!(count, 24 * 100 + 86);
    }

    #[test]
    fn spreading_adds_ink_whichever_way_a_glyph_winds() {
        for glyph in glyphs("R").filter(|glyph| glyph.character.is_alphanumeric()) {
            let outline = glyph.outline().unwrap();
            let spread = path::emboldened(outline.clone(), 20.0).unwrap();
            assert!(path::inked_area(&spread) > path::inked_area(&outline) * 1.1, "{glyph:?}");
        }
    }
}
