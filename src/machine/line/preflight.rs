//! What the owner should know before any paper moves.

use super::profile::Profile;
use super::settings::Flow;
use super::typescript::Typescript;
use super::wire::Wire;
use crate::host::message::Message;
use crate::machine::printer::{Action, Mode, Model, Printer, is_typesetter_stream};
use crate::paper::{Distance, Flash, Paper, Ruling, Units};
use crate::termtab::Termtab;

const SHIFT_OUT: u8 = 0o16;
const SHIFT_IN: u8 = 0o17;

/// Something that will spoil the page.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// The head will reach the end of the carriage.
    #[error("page {page}, line {line} is wider than the carriage's {columns} columns")]
    TooWide {
        /// Of the first such line, counted from one.
        page: usize,
        /// On that page, counted from one.
        line: i32,
        /// What the carriage holds.
        columns: i32,
    },
    /// These characters are not on the machine's type.
    #[error("the machine lacks {0}; other characters will stand in")]
    Lacks(String),
    /// The bytes would give another page on the machine that they were made for, which this describes.
    #[error("the input seems to be formatted for the {0}, and this machine will misread its codes")]
    MeantFor(&'static str),
    /// With these settings the machine's model loses so many characters.
    #[error("the machine is likely to lose {0} characters, for want of waits or flow control")]
    Loses(usize),
    /// The machine, which this describes, may never ask for a rest in the way that the line is set for.
    #[error(
        "the {0} is not known to use this flow control, so the waits are kept; if yours does, add --waits 0"
    )]
    UnknownFlow(&'static str),
    /// The document has nroff's usual pages, and the machine's forms hold so many lines.
    #[error(
        "pages of 11 inches will run across forms of {0} lines; begin the document with .pl {0}, or load \
         11-inch paper and give its lines with --page-lines"
    )]
    ShortForms(i32),
    /// The typesetter's carriage has touched a limit switch on this page, which is counted from one.
    #[error(
        "on page {0} the carriage runs into a limit switch, and the typesetter halts until it is initialized"
    )]
    Halts(usize),
    /// On this page, counted from one, troff has had no room to move the carriage on.
    #[error(
        "on page {0} a line is wider than the typesetter's 7½ inches, and its last characters are piled up"
    )]
    PiledUp(usize),
}

impl Warning {
    /// What can be done about it.
    pub fn hint(&self) -> Option<&'static str> {
        match self {
            Self::TooWide { .. } => {
                Some("shorten the lines with .ll, or give the carriage's true width with --columns")
            }
            Self::PiledUp(_) => Some("shorten the line, or set it smaller with .ps"),
            Self::MeantFor(_) => Some("without --as-is it is retyped for this one"),
            Self::Loses(_) => Some("--printer NAME sets the waits and flow control that a machine needs"),
            _ => None,
        }
    }

    pub(crate) fn message(&self) -> Message {
        Message { hint: self.hint().map(String::from), ..Message::new(format!("warning: {self}")) }
    }
}

impl Typescript {
    /// For bytes that were formatted elsewhere: whether their codes are another machine's.
    pub fn foreign_codes(&self) -> Option<Warning> {
        match (is_typesetter_stream(&self.bytes), self.profile.model.is_typesetter()) {
            (true, true) => return None,
            (true, false) => return Some(Warning::MeantFor(Model::TYPESETTER.description)),
            _ => {}
        }
        let table = Termtab::builtin(Profile::likely_table(&self.bytes))?;
        let mut home = Profile::of_1979(table);
        (home.model.carriage, home.model.ruling) = (self.profile.model.carriage, self.profile.model.ruling);
        let places = |typescript: &Self| {
            typescript.typed().paper().strikes().map(|strike| strike.at).collect::<Vec<_>>()
        };
        let description = home.model.description;
        // col turns a Model 37's codes into what any machine can type.
        let is_adaptable = self.profile.needs_col() && home.model.can(Action::Newline);
        let is_own = home.model.dialect == self.profile.model.dialect;
        let is_same = || places(self) == places(&Self::new(self.bytes.clone(), home));
        (!is_adaptable && !is_own && !is_same()).then_some(Warning::MeantFor(description))
    }

    /// The first line that has been too long for `printer`, which has typed this.
    pub fn overrun(&self, printer: &Printer) -> Option<Warning> {
        let paper = printer.paper();
        overrun(&self.profile.model, printer, paper.inked_pages().find(|&page| has_pile(paper, page)))
    }

    /// What else will go wrong when `wire`, which is this typescript's, is sent.
    pub fn warnings(&self, wire: &Wire) -> Vec<Warning> {
        let Profile { model, settings, .. } = self.profile;
        let mut lacking: Vec<String> = self.replaced.iter().map(char::to_string).collect();
        if self.bytes.contains(&SHIFT_OUT)
            && self.bytes.contains(&SHIFT_IN)
            && !model.can_plot()
            && !model.can(Action::Switch(Mode::Greek, true))
        {
            lacking.push("the Model 37's Greek".into());
        }
        let is_blind = !self.profile.can_rely_on_flow();
        let lost = if is_blind { wire.received_from(wire.motor_wait()).lost() } else { 0 };
        let is_flow_unknown = is_blind && settings.flow != Flow::None && settings.waits != 0;
        let lacks = (!lacking.is_empty()).then(|| Warning::Lacks(lacking.join(" ")));
        let warnings = [
            lacks,
            short_forms(model.ruling, wire.length()),
            is_flow_unknown.then_some(Warning::UnknownFlow(model.description)),
            (lost != 0).then_some(Warning::Loses(lost)),
        ];
        warnings.into_iter().flatten().collect()
    }
}

/// The first line that has been too long for `printer`. `piled_page` is the first that [`has_pile`].
pub fn overrun(model: &Model, printer: &Printer, piled_page: Option<usize>) -> Option<Warning> {
    if let Some(at) = printer.first_halt() {
        return Some(Warning::Halts(model.ruling.locate(at).0));
    }
    if let Some(page) = piled_page {
        return Some(Warning::PiledUp(page + 1));
    }
    let (page, line, _) = model.ruling.locate(printer.mechanism.first_overrun?);
    Some(Warning::TooWide { page, line, columns: model.carriage / model.ruling.pitch })
}

/// troff drops an escape that would pass the right limit, and flashes the next character where the carriage stands.
pub fn has_pile(paper: &Paper, page: usize) -> bool {
    const NEAR_LIMIT: Units = Units(3200);
    let is_pile = |pair: &[Flash]| {
        let is_text =
            |flash: &Flash| flash.character.is_ascii_graphic() && !"_^~`\"".contains(flash.character);
        pair[0].x > NEAR_LIMIT && (pair[0].x, pair[0].y) == (pair[1].x, pair[1].y) && pair.iter().all(is_text)
    };
    paper.flashes(page).windows(2).any(is_pile)
}

/// nroff fills its last page, so a document's length tells what its pages are.
fn short_forms(ruling: Ruling, length: Distance) -> Option<Warning> {
    let fills = |page: Distance| length % page == Distance::ZERO;
    let is_mismatch = ruling.page < Ruling::PICA.page && fills(Ruling::PICA.page) && !fills(ruling.page);
    is_mismatch.then_some(Warning::ShortForms(ruling.page / ruling.line))
}
