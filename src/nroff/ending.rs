//! How a document ends: the end macro, the last line, and the rest of the last page with its traps.

use std::io;

use super::formatter::{Flow, Formatter, Stop};
use super::name::Name;
use super::options::Edition;
use crate::charset::SPECIALS;
use crate::message::{Message, Status};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Reading,
    EndMacro,
    LastPage,
}

#[derive(Default)]
pub struct Ending {
    pub end_macro: Option<Name>,
    /// A bit for each kind of trouble that has been met.
    pub status: Status,
    stage: Stage,
    has_added_page: bool,
}

impl Ending {
    /// From now on, to read from a file is to meet the end of the input again.
    pub fn has_begun(&self) -> bool {
        self.stage != Stage::Reading
    }
}

impl Formatter<'_> {
    /// Ends the input because of trouble. The page is finished as usual.
    pub fn end_with(&mut self, status: Status) -> Stop {
        self.ending.status.0 |= status.0;
        Stop::EndOfInput
    }

    /// Likewise, and without finishing the macros that are being read.
    pub fn abandon_with(&mut self, status: Status) -> Stop {
        self.input.unwind();
        self.end_with(status)
    }

    /// Takes the next step toward the end. Each may spring a trap, after which the input ends once more.
    pub fn wind_up(&mut self) -> Flow {
        self.reader.recover();
        self.set_file_aside();
        if let Some(name) = self.ending.end_macro.take() {
            self.ending.stage = Stage::EndMacro;
            if self.spring(name)? {
                return Ok(());
            }
        }
        if !self.files.has_document() {
            self.typist.outlet.discard_unsent();
            return Err(Stop::Halted);
        }
        self.abandon_diversions();
        self.close_word();
        self.env.line.is_continued = false;
        if std::mem::replace(&mut self.ending.stage, Stage::LastPage) == Stage::LastPage {
            if self.levels.current().position.is_zero() {
                return Err(Stop::Finished);
            }
            self.page.trap_has_sprung = false;
        } else {
            self.input.unwind();
            if !self.page.is_ejecting() {
                self.break_line()?;
            }
            self.reader.keeps_line = true;
        }
        self.eject(self.input.depth())
    }

    /// Called between pages. Once the ending has begun, only text left over earns another page, and only one.
    pub fn stop_if_finished(&mut self) -> Flow {
        let is_last_page = match self.options.edition {
            Edition::V7 => self.ending.has_begun(),
            Edition::Bsd => self.ending.stage == Stage::LastPage,
        };
        if is_last_page {
            if self.env.line.is_empty() && self.env.word.is_empty() || self.ending.has_added_page {
                return Err(Stop::Finished);
            }
            (self.ending.stage, self.ending.has_added_page) = (Stage::Reading, true);
            self.reader.keeps_line |= self.input.depth() == 0;
        }
        Ok(())
    }

    fn report_missing_characters(&mut self) {
        let missing = SPECIALS.iter().filter(|(_, slot, _)| self.typist.missing[usize::from(*slot)]);
        let names: Vec<String> =
            missing.map(|(name, ..)| format!("\\({}", String::from_utf8_lossy(name))).collect();
        if !names.is_empty() {
            self.host.report(Message::new(format!(
                "the machine lacks {}, which will be left out",
                names.join(" ")
            )));
        }
    }

    pub fn close(mut self, stop: Stop) -> io::Result<Status> {
        if stop == Stop::Finished {
            self.typist.finish_moving();
        }
        if self.options.reports_missing {
            self.report_missing_characters();
        }
        self.typist.close().map(|()| self.ending.status)
    }
}
