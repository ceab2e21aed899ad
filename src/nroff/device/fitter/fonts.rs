//! Remembers how the fonts stood for each line that is held back, since a document may change them within a page.

use crate::charset::fonts::USUAL;
use crate::nroff::device::{Device, MountedFonts};
use crate::nroff::vocabulary::Font;

/// The number of one state of the fonts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct FontState(u8);

type Names = [String; Font::MOST];

pub struct FontHistory {
    /// The last is the present one. There is always one.
    states: Vec<(MountedFonts, Names)>,
    /// What the document has mounted, and what the device has been told of.
    mounted: Names,
    announced: Names,
}

impl FontHistory {
    pub fn new() -> Self {
        let names: Names =
            std::array::from_fn(|position| USUAL.get(position).copied().unwrap_or_default().to_owned());
        Self {
            states: vec![(MountedFonts::default(), names.clone())],
            mounted: names.clone(),
            announced: names,
        }
    }

    pub fn note_mounted(&mut self, position: Font, name: &str) {
        name.clone_into(&mut self.mounted[usize::from(position.0)]);
    }

    pub fn present(&self) -> FontState {
        FontState((self.states.len() - 1) as u8)
    }

    pub fn is_full(&self) -> bool {
        self.present().0 == u8::MAX
    }

    /// Makes `fonts` the present state. The history must not be full.
    pub fn follow(&mut self, fonts: &MountedFonts) {
        if self.states.last().is_none_or(|(last, _)| last.changes() != fonts.changes()) {
            self.states.push((fonts.clone(), self.mounted.clone()));
        }
    }

    pub fn forget_past(&mut self) {
        self.states.drain(..self.states.len() - 1);
    }

    /// Tells `device` of any font that `state` has mounted anew, and gives the fonts.
    pub fn restore(&mut self, state: FontState, device: &mut dyn Device) -> &mut MountedFonts {
        let (fonts, names) = &mut self.states[usize::from(state.0)];
        for (position, (name, announced)) in (0..).zip(names.iter().zip(&mut self.announced)) {
            if name != announced {
                device.note_mounted(Font(position), name);
                announced.clone_from(name);
            }
        }
        fonts
    }
}
