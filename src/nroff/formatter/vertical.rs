//! Carries lines from the filler to the page and the device, and acts on what is then due.

use super::Formatter;
use crate::host::message::{Message, Status};
use crate::nroff::device::{Feed, Pause};
use crate::nroff::input::System;
use crate::nroff::page::{Due, Turn};
use crate::nroff::read::Reader;
use crate::nroff::stores::Measure;
use crate::nroff::vocabulary::{Flow, Length, Stop};

impl Formatter<'_> {
    /// Sends the line that is being filled. Before the first page, a break only begins that page.
    #[inline]
    pub(super) fn break_line(&mut self, reader: &mut Reader) -> Flow {
        self.control.trap_has_sprung = false;
        if self.control.suppresses_break {
            Ok(())
        } else if self.page.is_before_first_page() {
            self.begin_page(reader)
        } else if self.filler.flush(&mut self.stores, || self.page.distance_to_trap()) {
            self.send_line(reader)
        } else {
            Ok(())
        }
    }

    /// Sends the finished line, and then the blank lines of `.ls` as far as the next trap.
    #[inline(never)]
    fn send_line(&mut self, reader: &mut Reader) -> Flow {
        self.report_overflow(reader)?;
        let line = self.filler.finish_line(&mut self.stores);
        self.page.begin_line(&self.stores, self.device).put_line(line);
        self.end_text_line(reader)?;
        let mut blank_lines = 1..self.stores.env.get(Measure::LineSpacing).0;
        while !self.control.trap_has_sprung && blank_lines.next().is_some() {
            self.advance(self.stores.env.get(Measure::VerticalSpacing), reader)?;
        }
        self.filler.cancel_spread();
        Ok(())
    }

    pub(super) fn end_text_line(&mut self, reader: &mut Reader) -> Flow {
        self.advance(self.stores.env.get(Measure::VerticalSpacing), reader).map(|()| self.page.note_text())
    }

    /// `\!`: the line goes out as it is, without moving the place on the page.
    pub(super) fn transparent_line(&mut self, reader: &mut Reader) -> Flow {
        loop {
            let cell = reader.copying(|reader| reader.next(self))?;
            if cell.is(b'\n') && !self.page.is_diverting() {
                let feed = self.page.take_feed(self.stores.env.get(Measure::VerticalSpacing), self.device);
                return self.print_line(feed);
            }
            self.page.transparent_line(&self.stores, self.device).put(cell);
            reader.check_storage(0, self)?;
            if cell.is(b'\n') {
                return Ok(());
            }
        }
    }

    /// Ends the output line, which may be empty, `spacing` below the one before, unless it was diverted with a
    /// spacing of its own.
    pub(super) fn advance(&mut self, spacing: Length, reader: &mut Reader) -> Flow {
        const STEPS_FOR_LINE: usize = 10;
        self.budget.spend(STEPS_FOR_LINE)?;
        let spacing = reader.take_diverted_spacing().unwrap_or(spacing);
        if self.stores.metrics().right_margin.is_some() && !self.page.is_diverting() {
            self.make_room_for_line(spacing);
        }
        let (feed, due) = self.page.advance(spacing, self.device);
        if let Some(feed) = feed {
            self.print_line(feed)?;
        }
        if self.page.is_diverting() {
            reader.check_storage(0, self)?;
        } else {
            self.control.trap_has_sprung = false;
        }
        if due == Due::Nothing { Ok(()) } else { self.act_on(due, reader) }
    }

    /// A line that the device will fold, or spread over several lines, takes that much of the page.
    fn make_room_for_line(&mut self, spacing: Length) {
        let needed = self.device.space_needed(self.stores.settings(self.page.offset()));
        self.page.make_room(needed, spacing);
        if !self.page.selection().is_printing() {
            self.device.discard_line();
        }
    }

    fn print_line(&mut self, feed: Feed) -> Flow {
        let start = self.outlet.buffer().len();
        self.device.end_line(feed, self.stores.settings(self.page.offset()), self.outlet.buffer());
        self.send_bytes_from(start)
    }

    fn send_bytes_from(&mut self, start: usize) -> Flow {
        if self.options.pages.is_silent {
            self.outlet.discard_unsent();
            return Ok(());
        }
        let length = self.outlet.buffer().len() - start;
        self.outlet.send_if_full()?;
        self.budget.spend(length)
    }

    #[inline(never)]
    fn act_on(&mut self, due: Due, reader: &mut Reader) -> Flow {
        const TRAP_BOTCH: Status = Status(251);
        match due {
            Due::Nothing => {}
            Due::NewPage => self.begin_page(reader)?,
            Due::Trap(name) => {
                if self.spring(name, reader)? {
                    self.control.trap_has_sprung = true;
                    self.page.note_trap_sprung();
                }
            }
            Due::Overflow => {
                self.fail(TRAP_BOTCH);
                let message = Message::new("the place on the page has overflowed").worded("Trap botch.\n");
                let hint =
                    format!("a page is at most {} inches long", Length::MAX / self.stores.metrics().inch);
                reader.input().interrupt_with(message.hinted(hint), self)?;
                return Err(Stop::Aborted);
            }
        }
        Ok(())
    }

    pub(super) fn begin_page(&mut self, reader: &mut Reader) -> Flow {
        let start = self.outlet.buffer().len();
        self.device.end_page(self.page.length(), self.outlet.buffer());
        self.send_bytes_from(start)?;
        self.page.return_to_top();
        (self.control.ejection, self.control.trap_has_sprung) = (None, false);
        self.stop_if_finished(reader)?;
        self.budget.count_page()?;
        match self.page.turn(&mut self.stores) {
            Turn::Begun => {}
            Turn::WaitsForPaper => self.pause()?,
            Turn::WasLast(page) => {
                self.flush()?;
                if self.page.selection().ends_as_in_1979() {
                    let message =
                        Message::new(format!("the output stops after page {page}, as it did in 1979"));
                    self.host.report(message.worded("").hinted("the flag -32767 goes on to that page"));
                }
                return Err(Stop::Finished);
            }
        }
        self.act_on(self.page.due_at_top(), reader)
    }

    fn pause(&mut self) -> Flow {
        let pause = self.device.pause(self.stores.characters.fonts(), self.outlet.buffer());
        self.outlet.flush()?;
        match pause {
            Pause::GoOn => {}
            Pause::Announce(words) => self.host.report(Message::verbatim(words)),
            Pause::WaitForPaper => self.host.wait_for_paper(),
        }
        Ok(())
    }

    /// Breaks, and tells whether space may follow: not in no-space mode, nor if the break has sprung a trap.
    pub(super) fn break_for_space(&mut self, reader: &mut Reader) -> Flow<bool> {
        self.break_line(reader).map(|()| !self.page.ignores_space() && !self.control.trap_has_sprung)
    }

    /// Moves down or up, but no further than the next trap or the top of the page.
    pub(super) fn space_without_break(&mut self, distance: Length, reader: &mut Reader) -> Flow {
        if distance.is_zero() { Ok(()) } else { self.advance(self.page.clamp_space(distance), reader) }
    }

    pub(super) fn space(&mut self, distance: Length, reader: &mut Reader) -> Flow {
        if self.break_for_space(reader)? { self.space_without_break(distance, reader) } else { Ok(()) }
    }

    /// Spaces toward the end of the page. At a trap it leaves off, until the trap's macro has been read.
    pub(super) fn eject(&mut self, depth: usize, reader: &mut Reader) -> Flow {
        if self.page.is_diverting() {
            return Ok(());
        }
        self.control.ejection = Some(depth);
        while !self.control.trap_has_sprung {
            self.advance(self.page.distance_to_trap(), reader)?;
            if self.page.position().is_zero() {
                break;
            }
        }
        Ok(())
    }

    /// Whether the macro that held up an ejection has just ended.
    #[inline]
    pub(super) fn is_ejection_due(&self, reader: &Reader) -> bool {
        self.control.ejection.is_some_and(|depth| reader.input().depth() <= depth + 1)
            && reader.input().is_at_end_of_macro()
            && !self.page.is_diverting()
    }

    pub(super) fn resume_ejection(&mut self, reader: &mut Reader) -> Flow {
        reader.keep_line(true);
        self.control.trap_has_sprung = false;
        self.eject(reader.input().depth(), reader)
    }
}
