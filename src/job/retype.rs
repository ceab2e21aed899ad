//! The files that need no formatter: plain text, and text that has been formatted.

use super::origin::Origin;
use super::{Job, Part, Printout, kind};
use crate::host::limits::Limit;
use crate::host::message::{Message, Status};
use crate::host::{self, Host};
use crate::machine::line::Typescript;
use crate::machine::printer::{Model, Mounting, Printer, is_typesetter_stream};
use crate::machine::text::{LoneReturn, Speller, Typist};
use crate::paper::Paper;
use crate::termtab::TtyModes;

impl Job {
    pub(super) fn plain(&self, part: &Part, host: &mut dyn Host) -> Result<Printout, Status> {
        if self.has_raw_line() {
            self.announce(part, "plain text, and its bytes are sent untouched, since the line is raw", host);
            return Ok(self.untouched(part));
        }
        let text = part.text(usize::MAX, host)?;
        if !text.is_empty() {
            let case = if self.profile.model.has_small_letters { "" } else { ", in capitals" };
            self.announce(
                part,
                &format!("plain text, and is typed as it stands{case}; --source reads it as roff"),
                host,
            );
        }
        self.typed(part, host, |typist| typist.plain(&text, part.lone_return()))
    }

    /// Whoever has switched the driver off wants no byte changed.
    fn has_raw_line(&self) -> bool {
        !self.profile.model.is_typesetter() && self.profile.modes().contains(TtyModes::RAW)
    }

    fn untouched(&self, part: &Part) -> Printout {
        Printout { is_untouched: true, ..Printout::new(part.name(), self.typescript(part.bytes())) }
    }

    fn typed(
        &self,
        part: &Part,
        host: &mut dyn Host,
        work: impl FnOnce(&mut Typist) -> Result<Vec<u8>, Limit>,
    ) -> Result<Printout, Status> {
        let mut typist = Typist {
            profile: &self.profile,
            speller: Speller::new(&self.profile),
            emboldens: self.settings.emboldens.unwrap_or(true),
            most_pages: host.policy().limits.pages,
            bells: Vec::new(),
        };
        let bytes = work(&mut typist).map_err(|limit| host::stop_at(limit, host))?;
        typist.speller.warning().into_iter().for_each(|warning| host.report(warning));
        if self.profile.model.is_typesetter() {
            return self.typeset_listing(part, bytes, host);
        }
        Ok(Printout::new(part.name(), self.typescript(bytes)))
    }

    pub(super) fn formatted(&self, part: &Part, host: &mut dyn Host) -> Result<Printout, Status> {
        let mut untouched = self.untouched(part);
        let mounting = |(position, &face)| Mounting { offset: 0, position, face };
        untouched.typescript.mountings = (1..).zip(&self.settings.fonts).map(mounting).collect();
        let (bytes, machine) = (&untouched.typescript.bytes, self.profile.model.description);
        let is_wanted_whole =
            self.has_raw_line() || self.profile.model.is_typesetter() && is_typesetter_stream(bytes);
        if self.settings.as_is || is_wanted_whole {
            return Ok(untouched);
        }
        if is_typesetter_stream(bytes) {
            self.announce(
                part,
                &format!("formatted for the typesetter, and its words are typed on the {machine}"),
                host,
            );
            let paper = Model::TYPESETTER.print(bytes);
            return self.typed(part, host, |typist| typist.plain(&words(&paper), LoneReturn::EndsLine));
        }
        if kind::is_for_screen(bytes) {
            let text = part.text(usize::MAX, host)?;
            self.announce(part, &format!("formatted for a screen, and is retyped for the {machine}"), host);
            return self.typed(part, host, |typist| typist.formatted(&text));
        }

        let origin = Origin::of(bytes, self.made_with.as_ref(), &self.profile);
        let formatted = origin
            .description()
            .map_or("formatted".into(), |made_for| format!("formatted for the {made_for}"));
        let Some(original) = self.paper_to_retype(&untouched, &origin) else {
            self.announce(part, &format!("{formatted}, and is typed as it stands"), host);
            return Ok(untouched);
        };
        self.announce(part, &format!("{formatted}, and is retyped for the {machine}"), host);
        if origin.unknown_codes != 0 {
            let (name, count) = (part.name(), origin.unknown_codes);
            let warning =
                format!("warning: {name} has escape codes that no machine here knows; {count} left out");
            host.report(Message::new(warning).hinted("--as-is sends the bytes as they are"));
        }
        // A daisy wheel can make another's very marks, between the columns too.
        if origin.can_plot()
            && self.profile.model.can_plot()
            && let Some(copy) = Typescript::copying(&original, &self.profile)
        {
            return Ok(Printout::new(part.name(), copy));
        }
        let lines = original.head().y.in_steps_of(original.paper().ruling().line).max(0) as usize;
        self.typed(part, host, |typist| {
            typist.bells = origin.bells(bytes);
            typist.paper(original.paper(), lines)
        })
    }

    /// The machine that the bytes were made for, having typed them; `None` if the one at hand can take them untouched.
    fn paper_to_retype(&self, untouched: &Printout, origin: &Origin) -> Option<Printer> {
        let bytes = &untouched.typescript.bytes;
        if self.profile.model.is_typesetter() {
            return Some(origin.typed(bytes));
        }
        // The emulated line printer has a col of its own, which a real one lacks.
        if origin.has_codes() && self.profile.needs_col() && self.settings.machine.model.is_some() {
            return Some(origin.typed(bytes));
        }
        if origin.is(&self.profile) {
            return None;
        }
        let original = origin.typed(bytes);
        (!untouched.clone().into_emulated().typescript.makes(&original)).then_some(original)
    }
}

/// Typeset pages as plain text, one column after another.
fn words(paper: &Paper) -> String {
    let page = |page| -> String {
        let lines = paper.reading(page).lines;
        lines
            .iter()
            .filter(|line| !line.is_cut_marks())
            .map(|line| line.text().replace('‘', "`").replace('’', "'") + "\n")
            .collect()
    };
    paper.inked_pages().map(page).collect::<Vec<_>>().join("\x0c")
}
