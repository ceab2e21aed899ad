//! The one font of a PDF. It has just the glyphs that are used, each with its width and its meaning.

use std::io;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Finish, Name, Ref, Str};
use rustc_hash::FxHashMap;

use super::file::File;
use super::{BOUNDS, cff, pack};
use crate::paper::render::picture::sheet::{Character, Glyph, Meaning};

const SYSTEM: SystemInfo = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub struct Font<G> {
    /// In the order of their codes, which begin at 1: 0 is for a missing glyph.
    characters: Vec<Character<G>>,
    codes: FxHashMap<(Option<G>, Meaning, u16), u16>,
    /// The last code that was given for each letter of ASCII, which spares most characters the hashing.
    recent: [u16; 128],
}

impl<G: Glyph> Font<G> {
    pub fn new() -> Self {
        Self { characters: Vec::new(), codes: FxHashMap::default(), recent: [0; 128] }
    }

    pub fn code(&mut self, character: &Character<G>) -> u16 {
        let key = |character: &Character<G>| (character.mark.glyph, character.meaning, character.width);
        let recent =
            &mut self.recent[character.meaning.letters().next().map_or(0, |letter| letter as usize % 128)];
        if self
            .characters
            .get(usize::from(*recent).wrapping_sub(1))
            .is_none_or(|last| key(last) != key(character))
        {
            *recent = *self.codes.entry(key(character)).or_insert_with(|| {
                self.characters.push(*character);
                self.characters.len() as u16
            });
        }
        *recent
    }

    pub fn write(&self, pdf: &mut File) -> io::Result<Ref> {
        if self.characters.len() >= u16::MAX.into() {
            return Err(io::Error::other("the pages have more different glyphs than a PDF's font can hold"));
        }
        let [id, descendant, descriptor, file, meanings] = [(); 5].map(|()| pdf.reserve());
        let glyphs =
            self.characters.iter().map(|one| cff::glyph(one.mark.glyph.and_then(G::outline), one.width));
        let glyphs: Vec<Vec<u8>> = std::iter::once(cff::glyph(None, 0)).chain(glyphs).collect();
        let name = subset_name(&glyphs);
        let packed = pack(&cff::font(&name, &glyphs))?;
        pdf.object(file)
            .stream(file, &packed)
            .filter(Filter::FlateDecode)
            .pair(Name(b"Subtype"), Name(b"CIDFontType0C"));

        let name = Name(name.as_bytes());
        let mut font = pdf.object(id).type0_font(id);
        font.base_font(name).encoding_predefined(Name(b"Identity-H"));
        font.descendant_font(descendant).to_unicode(meanings);
        font.finish();
        let mut font = pdf.object(descendant).cid_font(descendant);
        font.subtype(CidFontType::Type0).base_font(name).system_info(SYSTEM).font_descriptor(descriptor);
        font.widths().consecutive(1, self.characters.iter().map(|character| character.width.into()));
        font.finish();
        let mut measures = pdf.object(descriptor).font_descriptor(descriptor);
        measures.name(name).flags(FontFlags::SYMBOLIC).bbox(BOUNDS).font_file3(file);
        measures.italic_angle(0.0).ascent(750.0).descent(-250.0).cap_height(700.0).stem_v(80.0);
        measures.finish();

        let mut map = UnicodeCmap::new(Name(b"Meanings"), SystemInfo { ordering: Str(b"UCS"), ..SYSTEM });
        for (character, code) in self.characters.iter().zip(1..=u16::MAX) {
            map.pair_with_multiple(code, character.meaning.letters());
        }
        pdf.object(meanings).cmap(meanings, &map.finish());
        Ok(id)
    }
}

/// A subset is named by six capitals, which must differ from another's so that files can be merged.
fn subset_name(glyphs: &[Vec<u8>]) -> String {
    let mut sum = flate2::Crc::new();
    glyphs.iter().for_each(|glyph| sum.update(glyph));
    let capitals = (0..6).map(|place| char::from(b'A' + (sum.sum() / 26_u32.pow(place) % 26) as u8));
    capitals.chain("+Platen".chars()).collect()
}
