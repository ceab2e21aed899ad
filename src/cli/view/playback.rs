//! One document on its way through the machine, on the screen, and the keys that steer it.

use std::io;
use std::time::{Duration, Instant};

use crossterm::event::{KeyCode, KeyEvent};
use platen::job::Spool;
use platen::paper::Distance;
use platen::printer::{Model, Printer, Receiver};

use super::Arguments;
use crate::cli::screen::{self, FRAME, STRIKES_KEPT, Screen};

const KEYS: &str = "space pause   + - speed   n next page   e end   ↑↓ PgUp PgDn scroll";
const TYPESET_KEYS: &str = "only a likeness: `platen render` draws it   ↑↓←→ PgUp PgDn scroll";
/// How long an exhibit shows a finished document, and how long it lets a visitor pause it.
pub const REST: Duration = Duration::from_secs(5);
const LONGEST_PAUSE: Duration = Duration::from_secs(60);
/// How long a locked exhibit lets a visitor have their way. It counts from the first key, since one may be held down.
const VISIT: Duration = Duration::from_secs(10);
/// This much paper is more than any screen shows: 300 lines.
const SCREENFUL: Distance = Distance(12_000);
pub const SLOWEST: f64 = 0.125;
pub const FASTEST: f64 = 4096.0;

pub fn is_quit(key: KeyEvent) -> bool {
    key.code == KeyCode::Char('q') || screen::is_control(key, 'c')
}

#[derive(PartialEq)]
pub enum Ending {
    Quit,
    Over,
}

pub struct Playback<'a> {
    arguments: &'a Arguments,
    model: Model,
    title: String,
    spool: Spool,
    /// The next bytes for the machine, which are empty only at the end, and how many have been taken from the spool.
    unsent: std::vec::IntoIter<u8>,
    bytes_read: usize,
    /// The oldest pages have been torn off the machine's paper, and have to be typed again if they are scrolled to.
    has_torn_off: bool,
    /// The first of the pages that have been typed again for the window.
    retyped_from: Option<usize>,
    character_time: Duration,
    receiver: Receiver,
    /// The typesetter works in the dark, so only its finished paper is shown.
    typesetter: Option<Printer>,
    /// The machine's time, and that at which the last byte reached it.
    clock: Duration,
    arrival: Duration,
    speed: f64,
    is_paused: bool,
    /// When a visitor to a locked exhibit began to press keys.
    visit: Option<Instant>,
}

impl<'a> Playback<'a> {
    pub fn new(mut spool: Spool, name: String, arguments: &'a Arguments) -> io::Result<Self> {
        let model = spool.profile.model;
        let typesetter = model.is_typesetter().then(|| spool.finished_machine()).transpose()?;
        let unsent = if typesetter.is_some() { Vec::new() } else { spool.codes_from(0)? };
        Ok(Self {
            arguments,
            model,
            title: format!("{name} on the {}", model.description),
            bytes_read: unsent.len(),
            unsent: unsent.into_iter(),
            has_torn_off: typesetter.is_some(),
            retyped_from: None,
            character_time: spool.profile.settings.character_time(),
            spool,
            receiver: Receiver::new(&model, arguments.strict),
            typesetter,
            clock: Duration::ZERO,
            arrival: Duration::ZERO,
            speed: arguments.speed,
            is_paused: false,
            visit: None,
        })
    }

    pub fn run(mut self, screen: &mut Screen) -> io::Result<Ending> {
        // With --instant alone it is a pager.
        screen.set_up(&self.model, self.arguments.is_exhibit || !self.arguments.instant);
        if self.arguments.strict {
            self.receiver.start_motor(self.clock);
        }
        if self.arguments.instant || self.typesetter.is_some() {
            self.skip_while(|_| true)?;
            screen.window.show_top();
        }
        let (mut last_frame, mut last_change) = (Instant::now(), Instant::now());
        loop {
            self.fetch_torn_pages(screen)?;
            screen.draw(self.printer(), &[self.status(), self.keys()])?;
            let is_still = self.is_paused || self.is_done();
            let key = screen.keys.next(if is_still { FRAME * 20 } else { FRAME })?;
            let elapsed = std::mem::replace(&mut last_frame, Instant::now()).elapsed();
            if !is_still {
                self.advance(elapsed.min(FRAME * 40).mul_f64(self.speed))?;
            }
            if key.is_some() || !is_still {
                last_change = Instant::now();
            }
            if self.is_visit_over(key.is_some()) {
                if self.is_done() {
                    return Ok(Ending::Over);
                }
                (self.is_paused, self.speed) = (false, self.arguments.speed);
                screen.window.follow_head();
            }
            match key {
                Some(key) if is_quit(key) && !self.arguments.is_locked => return Ok(Ending::Quit),
                // A visitor to an exhibit is not to be given the shell.
                Some(key) if screen::is_control(key, 'z') && !self.arguments.is_exhibit => {
                    screen.suspend()?;
                    last_frame = Instant::now();
                }
                Some(key) => self.obey(key.code, screen)?,
                None if !self.arguments.is_exhibit => {}
                None if self.is_done() && last_change.elapsed() > REST.div_f64(self.speed.max(1.0)) => {
                    return Ok(Ending::Over);
                }
                None => self.is_paused &= last_change.elapsed() < LONGEST_PAUSE,
            }
        }
    }

    fn is_visit_over(&mut self, is_key_pressed: bool) -> bool {
        if is_key_pressed && self.arguments.is_locked {
            self.visit.get_or_insert_with(Instant::now);
        }
        self.visit.take_if(|start| start.elapsed() > VISIT).is_some()
    }

    fn obey(&mut self, key: KeyCode, screen: &mut Screen) -> io::Result<()> {
        match key {
            KeyCode::Char(' ' | 'p') => self.is_paused = !self.is_paused,
            KeyCode::Char('+' | '=') => self.speed = (self.speed * 2.0).min(FASTEST),
            KeyCode::Char('-') => self.speed = (self.speed / 2.0).max(SLOWEST),
            KeyCode::Char(letter @ ('n' | 'e')) => {
                let page = self.page();
                self.skip_while(|playback| letter == 'e' || playback.page() <= page)?;
                screen.window.follow_head();
            }
            key => screen.window.scroll(key, self.printer()),
        }
        Ok(())
    }

    fn advance(&mut self, time: Duration) -> io::Result<()> {
        const MOST_WAITING: usize = 1 << 16;
        self.clock += time;
        // A machine that is slower than its line holds the sender back, so that the bytes do not pile up in memory.
        if self.receiver.waiting() > MOST_WAITING {
            self.arrival = self.clock;
        }
        while self.arrival + self.character_time <= self.clock
            && let Some(byte) = self.unsent.next()
        {
            self.arrival += self.character_time;
            self.receiver.receive(byte, self.arrival);
            if self.unsent.len() == 0 {
                self.unsent = self.spool.codes_from(self.bytes_read)?.into_iter();
                self.bytes_read += self.unsent.len();
                let oldest = self.printer().paper().strikes().next();
                self.receiver.keep_last(STRIKES_KEPT);
                let is_whole = self.printer().paper().strikes().next() == oldest;
                self.has_torn_off |= !is_whole;
            }
        }
        self.receiver.run_until(self.clock);
        self.receiver.take_replies();
        Ok(())
    }

    fn skip_while(&mut self, goes_on: impl Fn(&Self) -> bool) -> io::Result<()> {
        while !self.is_done() && goes_on(self) {
            self.advance(self.character_time)?;
        }
        Ok(())
    }

    /// Gives the window the pages that it has been scrolled back to, if they are no longer in the machine.
    fn fetch_torn_pages(&mut self, screen: &mut Screen) -> io::Result<()> {
        let ruling = self.model.ruling;
        let oldest = self.printer().paper().strikes().next().map(|strike| strike.at.y);
        let is_torn = |&y: &Distance| self.has_torn_off && oldest.is_none_or(|oldest| y - SCREENFUL < oldest);
        let Some(anchor) = screen.window.anchor().filter(is_torn) else {
            (screen.window.earlier_paper, self.retyped_from) = (None, None);
            return Ok(());
        };
        let is_at_hand = |&first: &usize| {
            first <= ruling.page_of(anchor - SCREENFUL) && anchor < ruling.top_of(first) + SCREENFUL * 5 / 2
        };
        if !self.retyped_from.as_ref().is_some_and(is_at_hand) {
            let first = *self.retyped_from.insert(ruling.page_of(anchor - SCREENFUL * 2));
            screen.window.earlier_paper = Some(self.spool.sheet(first)?.clone());
        }
        Ok(())
    }

    fn printer(&self) -> &Printer {
        self.typesetter.as_ref().unwrap_or(self.receiver.printer())
    }

    fn is_done(&self) -> bool {
        self.unsent.len() == 0 && self.receiver.waiting() == 0
    }

    fn page(&self) -> usize {
        let printer = self.printer();
        printer.paper().ruling().page_of(printer.head().y)
    }

    fn keys(&self) -> String {
        let keys = if self.typesetter.is_some() { TYPESET_KEYS } else { KEYS };
        if self.arguments.is_locked { keys.into() } else { format!("{keys}   q quit") }
    }

    fn status(&self) -> String {
        let state = match (self.is_done(), self.is_paused) {
            (true, _) => format!("done at page {}", self.printer().paper().page_count()),
            (_, true) => format!("page {}, paused", self.page() + 1),
            _ => format!("page {}, speed ×{}", self.page() + 1, self.speed),
        };
        let lost = Some(self.receiver.lost()).filter(|&lost| lost != 0);
        format!("{}   {state}{}", self.title, lost.map(|lost| format!(", {lost} lost")).unwrap_or_default())
    }
}
