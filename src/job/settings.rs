//! The user's say in how files are typed.

use super::kind::Kind;
use super::machine::Machine;
use super::part::Part;
use crate::host::Host;
use crate::job::format::Overrides;
use crate::nroff::Options;
use crate::paper::Face;

/// What the user has asked for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// nroff's flags.
    pub options: Options,
    /// The stages that a document of roff goes through.
    pub overrides: Overrides,
    /// The machine.
    pub machine: Machine,
    /// What every file is, however it looks.
    pub kind: Option<Kind>,
    /// The user has given flags that only roff heeds, so what looks like plain text is roff.
    pub expects_roff: bool,
    /// Formatted bytes go to the machine as they are, whatever it will make of them.
    pub as_is: bool,
    /// Whether bold is struck twice where the table has no bold. `None` means yes, except for the page of 1979.
    pub emboldens: Option<bool>,
    /// A document that needs the later edition gets it, and the host is told. This is on at first, and counts only
    /// while the options' edition is the usual one, V7. To insist on V7, turn it off.
    pub chooses_edition: bool,
    /// The input is plain text that comes slowly and may have no end, such as a log. A [`Book`](super::Book) reads
    /// nothing ahead, and hands on each line as soon as it has arrived.
    pub follows: bool,
    /// The typesetter's fonts for formatted bytes, from position 1 on. The others are the usual ones.
    pub fonts: Vec<Face>,
}

impl Settings {
    /// The settings that `platen render` has when it is given only nroff's flags.
    pub fn new(options: Options) -> Self {
        let (overrides, machine) = Default::default();
        Self {
            expects_roff: options.package().is_some(),
            options,
            overrides,
            machine,
            kind: None,
            as_is: false,
            emboldens: None,
            chooses_edition: true,
            follows: false,
            fonts: Vec::new(),
        }
    }

    /// Sorts `files`, which have been named in this order, into documents.
    pub fn documents(&self, mut files: Vec<Part>, host: &mut dyn Host) -> Vec<Part> {
        files.iter_mut().for_each(|file| file.is_named = true);
        match files.len() {
            0 | 1 => files,
            // Formatted files that are sent as they are may be the pieces of one stream, so they are joined.
            _ if self.as_is && files.iter().all(|file| self.kind_of(file) == Kind::Formatted) => {
                Vec::from_iter(Part::joined(files))
            }
            _ => Part::group(files, |file| self.kind_of(file) == Kind::Roff, host),
        }
    }

    /// The bytes of a file that are looked at to tell what it is, and to give plain text its margins.
    pub(super) fn look_ahead(&self) -> usize {
        if self.follows { 0 } else { 1 << 20 }
    }

    pub(super) fn kind_of(&self, part: &Part) -> Kind {
        match (self.kind, part.kind) {
            (Some(kind), _) => kind,
            (None, _) if self.follows => Kind::Text,
            (None, _) if part.foreign.is_some() && self.as_is => Kind::Formatted,
            (None, kind) if part.foreign.is_some() => kind,
            (None, Kind::Text) if self.expects_roff => Kind::Roff,
            (None, kind) => kind,
        }
    }
}
