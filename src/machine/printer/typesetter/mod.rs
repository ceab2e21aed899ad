//! The Graphic Systems C/A/T phototypesetter.

mod codes;
mod trace;

use self::codes::Code;
pub(crate) use self::codes::is_stream;
pub(super) use self::trace::trace;
use crate::charset::fonts::{self, Font, Half, Strip};
use crate::paper::{Face, Flash, Ink, Paper, Position, Units};

/// The doubler puts its image so far left of the carriage.
const DOUBLER_SHIFT: Units = Units(55);
/// The limit switches. troff keeps the carriage between 16 and 3330.
const LEFT_LIMIT: Units = Units(0);
const RIGHT_LIMIT: Units = Units(3346);
/// troff feeds so much paper before the top of its first page.
const LEADER: Units = Units(93);
/// The paper can be wound back no further than this.
const START_OF_ROLL: Units = Units(-4752);
/// Under `-g`, a stop is followed by `f` and the names of the four fonts, for the operator.
const LABEL_LENGTH: usize = 9;

/// A font that goes into one of the typesetter's positions before the byte at `offset`.
#[derive(Clone, Copy, Debug)]
pub struct Mounting {
    pub offset: usize,
    /// From 1 to 4.
    pub position: usize,
    pub face: Face,
}

impl Mounting {
    /// The same mounting, when so many other bytes have gone before.
    pub fn after(self, bytes: usize) -> Self {
        Self { offset: self.offset + bytes, ..self }
    }

    pub fn usual(offset: usize) -> impl Iterator<Item = Self> {
        (1..)
            .zip(fonts::USUAL)
            .filter_map(move |(position, name)| Some(Self { offset, position, face: Face::named(name)? }))
    }
}

/// A film strip, and the widths that troff has used for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mount {
    face: Face,
    font: Font,
}

impl Mount {
    /// A font that is not one of the Seventh Edition's has the widths of R.
    pub fn new(face: Face) -> Option<Self> {
        let font = Font::built_in(face.name()).or(Font::built_in(fonts::USUAL[0]))?;
        Some(Self { face, font: font.clone() })
    }

    fn strip(&self) -> Strip {
        if self.face.name() == "S" { Strip::Special } else { Strip::Text }
    }
}

/// All that the code to initialize puts back.
#[derive(Clone, Copy, Debug, Default)]
struct Switches {
    is_upper_rail: bool,
    is_upper_magazine: bool,
    half: Half,
    escapes_left: bool,
    leads_up: bool,
    /// A limit switch has been touched.
    is_halted: bool,
}

#[derive(Clone, Debug)]
pub struct Typesetter {
    mounts: [Option<Mount>; 4],
    switches: Switches,
    size: u8,
    is_doubled: bool,
    carriage: Units,
    /// The sheet on which this job began, and how far the paper has moved since the top of that.
    first_page: usize,
    depth: Units,
    /// The bytes of a label that have arrived so far. It is `None` where no label can come.
    label: Option<Vec<u8>>,
    pub first_halt: Option<Position>,
}

impl Typesetter {
    pub fn new() -> Self {
        Self {
            mounts: fonts::USUAL.map(|name| Mount::new(Face::named(name)?)),
            switches: Switches::default(),
            size: 10,
            is_doubled: false,
            carriage: LEFT_LIMIT,
            first_page: 0,
            depth: Units(0),
            label: None,
            first_halt: None,
        }
    }

    /// `position` is counted from one.
    pub fn mount(&mut self, position: usize, mount: Option<Mount>) {
        if let Some(mounted) = self.mounts.get_mut(position.wrapping_sub(1)) {
            *mounted = mount;
        }
    }

    pub fn feed(&mut self, byte: u8, paper: &mut Paper) {
        self.take(byte, paper);
    }

    /// Obeys `byte`, and gives its code unless it is part of a label.
    fn take(&mut self, byte: u8, paper: &mut Paper) -> Option<Code> {
        if self.reads_as_label(byte) {
            return None;
        }
        let (code, switches) = (Code::of(byte), &mut self.switches);
        match code {
            Code::Initialize => self.initialize(paper),
            _ if switches.is_halted => {}
            // The operator cuts the paper before restarting the machine, so a new sheet begins.
            Code::Stop => {
                (self.first_page, self.depth, self.label) = (paper.page_count(), Units(0), Some(Vec::new()))
            }
            Code::Flash(code) => {
                let (page, _) = self.place(paper);
                self.flash(code, paper).into_iter().for_each(|flash| paper.expose(page, flash));
            }
            Code::Escape(units) => self.escape(units, paper),
            Code::Lead(units) if switches.leads_up => self.depth = (self.depth - units).max(START_OF_ROLL),
            Code::Lead(units) => self.depth = self.depth + units,
            Code::Size { points, is_doubled } => (self.size, self.is_doubled) = (points, is_doubled),
            Code::UpperRail(is_upper) => switches.is_upper_rail = is_upper,
            Code::UpperMagazine(is_upper) => switches.is_upper_magazine = is_upper,
            Code::Half(half) => switches.half = half,
            Code::EscapeLeft(is_left) => switches.escapes_left = is_left,
            Code::LeadUp(is_up) => switches.leads_up = is_up,
            Code::Nothing | Code::Tilt | Code::Undefined => {}
        }
        Some(code)
    }

    fn reads_as_label(&mut self, byte: u8) -> bool {
        let Some(mut label) = self.label.take().filter(|label| !label.is_empty() || byte == b'f') else {
            return false;
        };
        label.push(byte);
        if label.len() < LABEL_LENGTH {
            self.label = Some(label);
            return true;
        }
        for (position, name) in (1..).zip(label[1..].chunks(2)) {
            if let Some(face) = Face::named(String::from_utf8_lossy(name).trim_end_matches('\0')) {
                self.mount(position, Mount::new(face));
            }
        }
        true
    }

    /// A job begins on a new sheet, however much blank paper the last one has run out.
    fn initialize(&mut self, paper: &mut Paper) {
        paper.discard_offcut();
        (self.switches, self.carriage) = (Switches::default(), LEFT_LIMIT);
        (self.first_page, self.depth) = (paper.page_count(), Units(0) - LEADER);
    }

    fn escape(&mut self, units: Units, paper: &Paper) {
        let wanted = if self.switches.escapes_left { self.carriage - units } else { self.carriage + units };
        self.carriage = wanted.clamp(LEFT_LIMIT, RIGHT_LIMIT);
        if self.carriage == LEFT_LIMIT || self.carriage == RIGHT_LIMIT {
            self.switches.is_halted = true;
            self.first_halt = self.first_halt.or(Some(self.head(paper)));
        }
    }

    /// The page, counted from zero, and the depth on it. A baseline at the very foot of a page is on that page.
    fn place(&self, paper: &Paper) -> (usize, Units) {
        let length = Units::of(paper.ruling().page).0.max(1);
        let pages = (self.depth - Units(1)).0.max(0) / length;
        (self.first_page + pages as usize, self.depth - Units(pages * length))
    }

    /// Where the next character's left side would be.
    fn across(&self) -> Units {
        if self.is_doubled { self.carriage - DOUBLER_SHIFT } else { self.carriage }
    }

    pub fn head(&self, paper: &Paper) -> Position {
        let (page, depth) = self.place(paper);
        Position { x: self.across().distance(), y: paper.ruling().top_of(page) + depth.distance() }
    }

    /// Which of the four fonts is before the lens, counted from one.
    fn font_position(&self) -> usize {
        1 + usize::from(self.switches.is_upper_rail) + 2 * usize::from(self.switches.is_upper_magazine)
    }

    /// What a flash would expose now. Some positions of a strip are blank.
    fn flash(&self, code: u8, paper: &Paper) -> Option<Flash> {
        let (mount, half) = (self.mounts[self.font_position() - 1].as_ref()?, self.switches.half);
        let slot = mount.strip().character(fonts::Position::new(half, code))?;
        Some(Flash {
            y: self.place(paper).1,
            x: self.across(),
            size: self.size,
            face: mount.face,
            position: code + if half == Half::Upper { 64 } else { 0 },
            character: fonts::unicode(slot),
            width: Units(fonts::scale(mount.font.width(slot), self.size).into()),
            ink: Ink::Black,
            slot,
        })
    }
}
