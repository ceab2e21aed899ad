//! All that is told of a document without formatting it, in one pass over its lines and those of its included files.
//!
//! Each module has a type that takes the lines one at a time, and gives one part of the [`Survey`].

mod contents;
pub mod figures;
pub mod later;
mod outline;
mod package;
mod stages;

use std::sync::Arc;

pub use self::contents::Contents;
use self::figures::Figure;
use self::later::Verdict;
pub use self::outline::{Heading, Outline};
pub use self::package::{Package, is_known_macro};
pub use self::stages::Stages;
use super::includes::Includes;
use super::input::Text;
use super::reading::Reader;

#[derive(Debug)]
pub struct Survey {
    /// The preprocessors that the document's own files need.
    pub stages: Stages,
    /// Those that it needs once soelim has put the included files in place.
    pub stages_after_soelim: Stages,
    pub package: Package,
    /// What points to the later edition. A document that has been read for that edition is not searched.
    pub later: Option<Verdict>,
    pub outline: Outline,
    pub contents: Contents,
    /// In the order of the document.
    pub figures: Vec<Figure>,
}

impl Survey {
    pub fn of(files: &[Arc<Text>], includes: &Includes) -> Self {
        let (mut reader, mut contents) = (Reader::default(), Contents::default());
        let (mut stages, mut package) = (Stages::default(), package::Search::default());
        let mut stages_after_soelim = includes.needs_soelim().then(Stages::default);
        let mut outline = outline::Search::default();
        let mut later = (!includes.formatter().is_later()).then(later::Search::default);
        let mut texts = files.iter().chain(includes.texts());
        let mut figures = texts.any(|text| figures::may_be_in(text.bytes())).then(figures::Search::default);
        includes.walk(files, |line, within| {
            let reading = reader.take(line);
            if within.is_empty() {
                stages.take(line);
            }
            if let Some(stages) = &mut stages_after_soelim
                && within.last().is_none_or(|name| includes.is_wanted(name))
            {
                stages.take(line);
            }
            package.take(line);
            outline.take(line);
            contents.take(line, reading.role);
            later.iter_mut().for_each(|later| later.take(line, reading));
            figures.iter_mut().for_each(|figures| figures.take(line));
        });
        Self {
            stages,
            stages_after_soelim: stages_after_soelim.unwrap_or(stages),
            package: package.finish(),
            later: later.map(|later| later.verdict),
            outline: outline.finish(),
            contents,
            figures: figures.map(figures::Search::finish).unwrap_or_default(),
        }
    }
}
