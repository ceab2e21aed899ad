//! Stands by while a document prints: the progress bar, the keys, and the changing of sheets.

use std::io::{self, IsTerminal, Read};
use std::sync::mpsc::{self, TryRecvError};
use std::time::Duration;

use crossterm::event::KeyCode;
use indicatif::{ProgressBar, ProgressStyle};
use platen::line::{Operator, Order, Progress, Wire};

use crate::cli::process::complain;
use crate::cli::process::restore::{self, Interrupt};
use crate::cli::screen::{self, Keys};

#[derive(Clone, Copy, PartialEq)]
enum State {
    Printing,
    Paused,
    ChangingSheet,
}

pub struct Monitor {
    /// There is none unless the standard error is a terminal.
    bar: Option<ProgressBar>,
    /// The words that stand before and after the bar.
    shown: (String, String),
    keys: Option<Keys>,
    /// With no terminal, each line of the standard input says that a sheet is in.
    lines: Option<mpsc::Receiver<()>>,
    interrupt: Interrupt,
    state: State,
    page: usize,
    /// The document's own number for each page that is sent, counted from zero.
    sheets: Vec<usize>,
    pages_between_waits: Option<usize>,
}

impl Monitor {
    pub fn new(wire: &Wire, sheets: Vec<usize>, pages_between_waits: Option<usize>) -> Self {
        let interrupt = restore::catch_interrupt();
        let style =
            ProgressStyle::with_template("{prefix} {wide_bar} {msg}").unwrap_or(ProgressStyle::default_bar());
        Self {
            bar: Some(ProgressBar::new(wire.duration().as_secs()).with_style(style))
                .filter(|bar| !bar.is_hidden()),
            shown: Default::default(),
            keys: io::stderr().is_terminal().then(Keys::take_over).and_then(Result::ok),
            lines: None,
            interrupt,
            state: State::Printing,
            page: 0,
            sheets,
            pages_between_waits,
        }
    }

    /// The number by which the user knows `page`. Whatever lies beyond the last page counts as part of it.
    fn number_of(&self, page: usize) -> usize {
        self.sheets.get(page).or(self.sheets.last()).map_or(1, |sheet| sheet + 1)
    }

    fn reach(&mut self, page: usize) {
        let sheet = |page: usize| self.pages_between_waits.map(|pages| page / pages);
        if sheet(page) != sheet(self.page) {
            self.state = State::ChangingSheet;
            if self.keys.is_none() {
                complain(
                    format_args!("put in the sheet for page {}, and press Return", self.number_of(page)),
                    None,
                );
            }
        }
        self.page = page;
    }

    fn is_sheet_in(&mut self) -> bool {
        let lines = self.lines.get_or_insert_with(|| {
            let (sender, lines) = mpsc::sync_channel(0);
            std::thread::spawn(move || {
                let bytes = io::stdin().lock().bytes().map_while(Result::ok);
                bytes.filter(|&byte| byte == b'\n').try_for_each(|_| sender.send(()))
            });
            lines
        });
        lines.try_recv() != Err(TryRecvError::Empty)
    }

    /// Draws the bar only when it has changed, and in such a way that a stalled terminal cannot hold off a signal.
    fn show(&mut self, time_left: Duration) {
        let page = format!("page {} of {}", self.number_of(self.page), self.number_of(usize::MAX));
        let message = match self.state {
            State::Printing => format!("{} left; space pauses, Ctrl-C stops", super::spell(time_left)),
            State::Paused => "paused; space goes on".into(),
            State::ChangingSheet => "put in the next sheet, and press Return".into(),
        };
        let words = (page, message);
        let Some(bar) = self.bar.clone().filter(|_| words != self.shown) else { return };
        self.shown = words.clone();
        let _ = restore::unless_stalled(move || {
            bar.set_position(bar.length().unwrap_or(0).saturating_sub(time_left.as_secs()));
            bar.set_prefix(words.0);
            bar.set_message(words.1);
            bar.force_draw();
            Ok(())
        });
    }
}

impl Operator for Monitor {
    fn attend(&mut self, progress: Progress) -> Order {
        self.reach(progress.page);
        let key = self.keys.as_mut().and_then(|keys| keys.next(Duration::ZERO).ok()?);
        if self.interrupt.is_pending() || key.is_some_and(|key| screen::is_control(key, 'c')) {
            self.interrupt.note();
            return Order::Stop;
        }
        self.state = match (self.state, key.map(|key| key.code)) {
            (State::Printing, Some(KeyCode::Char(' ' | 'p'))) => State::Paused,
            (_, Some(KeyCode::Char(' ' | 'p') | KeyCode::Enter)) => State::Printing,
            (State::ChangingSheet, _) if self.keys.is_none() && self.is_sheet_in() => State::Printing,
            (state, _) => state,
        };
        self.show(progress.time_left);
        if self.state == State::Printing { Order::Go } else { Order::Hold }
    }
}

impl Drop for Monitor {
    fn drop(&mut self) {
        if let Some(bar) = self.bar.take() {
            let _ = restore::unless_stalled(move || {
                bar.finish_and_clear();
                Ok(())
            });
        }
    }
}
