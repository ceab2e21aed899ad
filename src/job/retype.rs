//! The files that need no formatter: plain text, and text that has been formatted.

use super::origin::Origin;
use super::{Error, Job, Output, Part, Receipt, kind};
use crate::host::limits::Limit;
use crate::host::message::{Message, Status};
use crate::host::{self, Host};
use crate::machine::line::Typescript;
use crate::machine::printer::{Model, Mounting, Printer, is_typesetter_stream};
use crate::machine::text::{LoneReturn, PlainText, Speller, Typist};
use crate::paper::Paper;
use crate::source::input::{Rest, Source};
use crate::termtab::TtyModes;

/// In a long text, a line of more than about this many bytes is broken, so that it need not be held whole.
const LONGEST_LINE: usize = 256 << 10;

impl Job {
    pub(super) fn plain(
        &self,
        part: &Part,
        rest: Option<Rest>,
        host: &mut dyn Host,
        output: Output,
    ) -> Result<Receipt, Error> {
        let (input, start) = (&part.origins()[0], part.files[0].bytes());
        let mut source = rest.map(|rest| Source::resume(input, start, rest, self.settings.follows, host));
        if self.has_raw_line() {
            self.announce(part, "plain text, and its bytes are sent untouched, since the line is raw", host);
            let Some(source) = &mut source else {
                return hand_on(part, &self.untouched(part.bytes()), output);
            };
            while let bytes @ [_, ..] = source.next_undecoded(host) {
                output(&self.untouched(bytes.to_vec()))?;
            }
            return if source.has_failed() {
                Err(Status::UNREADABLE.into())
            } else {
                Ok(Receipt::of(part.name()))
            };
        }
        let mut text = match &mut source {
            Some(source) => next_lines(source, self.settings.look_ahead(), host)?,
            None => part.text(usize::MAX, host)?,
        };
        if !text.is_empty() {
            let case = if self.profile.model.has_small_letters { "" } else { ", in capitals" };
            let taken_for = format!("plain text, and is typed as it stands{case}; --source reads it as roff");
            self.announce(part, &taken_for, host);
        }
        let mut typist = self.typist(host);
        let mut plain = PlainText::new(&typist, &text, part.lone_return());
        while !text.is_empty() {
            plain.take(&text, &mut typist.speller).map_err(|limit| host::stop_at(limit, host))?;
            output(&self.typescript(plain.pages.take_bytes()))?;
            text = source.as_mut().map_or(Ok(String::new()), |source| next_lines(source, 0, host))?;
        }
        self.finish_typing(part, plain.pages.finish(), &typist, host, output)
    }

    /// Whether the user has switched the driver off, which shows that no byte is to be changed.
    fn has_raw_line(&self) -> bool {
        !self.profile.model.is_typesetter() && self.profile.modes().contains(TtyModes::RAW)
    }

    pub(super) fn untouched(&self, bytes: Vec<u8>) -> Typescript {
        Typescript { is_untouched: true, ..self.typescript(bytes) }
    }

    fn typist(&self, host: &dyn Host) -> Typist<'_> {
        Typist {
            profile: &self.profile,
            speller: Speller::new(&self.profile),
            emboldens: self.settings.emboldens.unwrap_or(true),
            most_pages: host.policy().limits.pages,
            bells: Vec::new(),
        }
    }

    /// Hands on the last `bytes` that `typist` has made, and names the characters that the machine has lacked.
    fn finish_typing(
        &self,
        part: &Part,
        bytes: Result<Vec<u8>, Limit>,
        typist: &Typist,
        host: &mut dyn Host,
        output: Output,
    ) -> Result<Receipt, Error> {
        let bytes = bytes.map_err(|limit| host::stop_at(limit, host))?;
        typist.speller.warning().into_iter().for_each(|warning| host.report(warning));
        if self.profile.model.is_typesetter() {
            return self.typeset_listing(part, bytes, host, output);
        }
        hand_on(part, &self.typescript(bytes), output)
    }

    pub(super) fn formatted(
        &self,
        part: &Part,
        host: &mut dyn Host,
        output: Output,
    ) -> Result<Receipt, Error> {
        let mut untouched = self.untouched(part.bytes());
        let mounting = |(position, &face)| Mounting { offset: 0, position, face };
        untouched.mountings = (1..).zip(&self.settings.fonts).map(mounting).collect();
        let (bytes, machine) = (&untouched.bytes, self.profile.model.description);
        let mut typist = self.typist(host);
        let is_wanted_whole =
            self.has_raw_line() || self.profile.model.is_typesetter() && is_typesetter_stream(bytes);
        if self.settings.as_is || is_wanted_whole {
            return hand_on(part, &untouched, output);
        }
        if is_typesetter_stream(bytes) {
            self.announce(
                part,
                &format!("formatted for the typesetter, and its words are typed on the {machine}"),
                host,
            );
            let text = words(&Model::TYPESETTER.print(bytes));
            let mut plain = PlainText::new(&typist, &text, LoneReturn::EndsLine);
            let bytes = plain.take(&text, &mut typist.speller).and_then(|()| plain.pages.finish());
            return self.finish_typing(part, bytes, &typist, host, output);
        }
        if kind::is_for_screen(bytes) {
            let text = part.text(usize::MAX, host)?;
            self.announce(part, &format!("formatted for a screen, and is retyped for the {machine}"), host);
            return self.finish_typing(part, typist.formatted(&text), &typist, host, output);
        }

        let origin = Origin::of(bytes, self.made_with.as_ref(), &self.profile);
        let formatted = origin
            .description()
            .map_or("formatted".into(), |made_for| format!("formatted for the {made_for}"));
        let Some(original) = self.paper_to_retype(&untouched, &origin) else {
            self.announce(part, &format!("{formatted}, and is typed as it stands"), host);
            return hand_on(part, &untouched, output);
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
            return hand_on(part, &copy, output);
        }
        let lines = original.head().y.in_steps_of(original.paper().ruling().line).max(0) as usize;
        typist.bells = origin.bells(bytes);
        self.finish_typing(part, typist.paper(original.paper(), lines), &typist, host, output)
    }

    /// The machine that the bytes were made for, having typed them; `None` if the one at hand can take them untouched.
    fn paper_to_retype(&self, untouched: &Typescript, origin: &Origin) -> Option<Printer> {
        let bytes = &untouched.bytes;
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
        (!untouched.clone().into_emulated().makes(&original)).then_some(original)
    }
}

fn hand_on(part: &Part, piece: &Typescript, output: Output) -> Result<Receipt, Error> {
    output(piece)?;
    Ok(Receipt::of(part.name()))
}

/// The whole lines that have arrived: at least one, and at least `least_bytes`. It is empty only at the end.
fn next_lines(source: &mut Source, least_bytes: usize, host: &mut dyn Host) -> Result<String, Status> {
    let (mut bytes, mut line_start) = (Vec::new(), 0);
    while let upcoming @ [_, ..] = source.upcoming(host) {
        let piece = &upcoming[..upcoming.len().min(LONGEST_LINE)];
        let end = memchr::memrchr(b'\n', piece).map(|end| end + 1);
        let is_too_long = end.is_none() && bytes.len() - line_start >= LONGEST_LINE;
        // The break comes after a space, or failing that between two characters.
        let between_characters = || piece.iter().rposition(|byte| byte & 0xc0 != 0x80);
        let cut = || memchr::memrchr(b' ', piece).map(|space| space + 1).or_else(between_characters);
        let length = end.or_else(|| is_too_long.then(cut)?).unwrap_or(piece.len());
        bytes.extend(&piece[..length]);
        bytes.extend(is_too_long.then_some(b'\n'));
        source.advance(length);
        if end.is_some() || is_too_long {
            line_start = bytes.len();
            if bytes.len() >= least_bytes {
                break;
            }
        }
    }
    if source.has_failed() {
        return Err(Status::UNREADABLE);
    }
    // Raw input has not been decoded, and so may not be UTF-8.
    Ok(String::from_utf8(bytes)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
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
