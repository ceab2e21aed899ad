//! `platen view`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crossterm::event::{KeyCode, KeyEvent};
use platen::input::Input;
use platen::message::{Message, Status};
use platen::printer::Receiver;
use platen::render::{self, Format, Style};

use super::failure::{Failure, Outcome};
use super::nroff_flags;
use super::printers::Choice;
use super::screen::{self, FRAME, STRIKES_KEPT, Screen};
use super::typing::{Typing, TypingFlags};

const KEYS: &str = " space pause   + - speed   n next page   e end   ↑↓ PgUp PgDn scroll   q quit";
/// How long an exhibit shows a finished document, and how long it lets a visitor pause it.
const REST: Duration = Duration::from_secs(5);
const LONGEST_PAUSE: Duration = Duration::from_secs(60);
const SLOWEST: f64 = 0.125;
const FASTEST: f64 = 4096.0;

/// Watch an emulated printer type, at its true speed
#[derive(clap::Args)]
#[command(disable_help_flag = true, after_help = nroff_flags::help("platen view --printer 37 paper.ms"))]
pub struct Arguments {
    /// Show the finished paper at once
    #[arg(long)]
    instant: bool,

    /// Begin at so many times the true speed
    #[arg(long, value_name = "N", default_value_t = 1.0, value_parser = parse_speed)]
    speed: f64,

    /// Type each file, and each file in a folder, over and over; implies --safe unless --unsafe is given
    #[arg(long = "loop", requires = "files")]
    is_exhibit: bool,

    /// Send at the line's full speed with no waits, and lose what the machine would
    #[arg(long)]
    strict: bool,

    #[command(flatten)]
    typing: TypingFlags,
}

fn parse_speed(text: &str) -> Result<f64, String> {
    let speed = text.parse().ok().filter(|speed| (SLOWEST..=FASTEST).contains(speed));
    speed.ok_or_else(|| format!("a speed is from {SLOWEST} to {FASTEST}"))
}

pub fn run(mut arguments: Arguments) -> Outcome {
    let choice = arguments.typing.printer.choice()?;
    if arguments.is_exhibit {
        let system = &mut arguments.typing.job.system;
        system.safe = !system.is_unsafe;
        return exhibit(&arguments, &choice);
    }
    let typing = arguments.typing.load(&choice, |_| {})?;
    typing.warn_of_foreign_codes();
    if io::stdout().is_terminal() {
        let name = arguments.typing.inputs()[0].name();
        Showing::new(&typing, name, &arguments).run(&mut Screen::take_over()?)?;
    } else {
        let paper = typing.emulated().typed().into_paper();
        for page in 0..paper.page_count() {
            render::render(&paper, &[page], Format::Text, Style::default(), &mut io::stdout())?;
        }
    }
    Ok(typing.status)
}

/// The folders are read afresh for each round. A document that cannot be shown is passed over.
fn exhibit(arguments: &Arguments, choice: &Choice) -> Outcome {
    if !io::stdout().is_terminal() {
        return Err(Failure::new("--loop needs a terminal on the standard output"));
    }
    let (mut screen, mut has_shown_any) = (Screen::take_over()?, false);
    loop {
        let (mut trouble, mut is_idle) = (Failure::new("there is no document to show"), true);
        for path in arguments.typing.files.iter().flat_map(|operand| documents(operand)) {
            match load_quietly(path.clone(), &arguments.typing, choice) {
                Ok(typing) => {
                    (has_shown_any, is_idle) = (true, false);
                    let name = path.file_name().unwrap_or_default().to_string_lossy().into();
                    if Showing::new(&typing, name, arguments).run(&mut screen)? == Ending::Quit {
                        return Ok(Status::SUCCESS);
                    }
                }
                Err(failure) => trouble = failure,
            }
        }
        if !has_shown_any {
            return Err(trouble);
        }
        if is_idle && screen.keys.next(REST)?.is_some_and(is_quit) {
            return Ok(Status::SUCCESS);
        }
    }
}

/// A link in the folder may lead anywhere, and so is no part of the exhibit.
fn documents(operand: &Path) -> Vec<PathBuf> {
    let Ok(entries) = operand.read_dir() else { return vec![operand.into()] };
    let files = entries.flatten().filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_file()));
    let visible = files.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<PathBuf> = visible.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn load_quietly(path: PathBuf, flags: &TypingFlags, choice: &Choice) -> Result<Typing, Failure> {
    let inputs = [Input::File(path)];
    let mut host = flags.job.host(&inputs);
    host.gathered = Some(Vec::new());
    let typing = flags.load_with(&inputs, choice, &mut host, |_| {});
    match (typing, host.gathered.and_then(|mut messages| messages.pop())) {
        (Err(Failure::Reported(_)), Some(Message { summary: Some(summary), .. })) => {
            Err(Failure::new(summary))
        }
        (typing, _) => typing,
    }
}

fn is_quit(key: KeyEvent) -> bool {
    key.code == KeyCode::Char('q') || screen::is_control(key, 'c')
}

#[derive(PartialEq)]
enum Ending {
    Quit,
    Over,
}

/// One document on its way through the machine.
struct Showing<'a> {
    arguments: &'a Arguments,
    title: String,
    unsent: std::vec::IntoIter<u8>,
    character_time: Duration,
    receiver: Receiver,
    /// The machine's time, and that at which the last byte reached it.
    clock: Duration,
    arrival: Duration,
    speed: f64,
    is_paused: bool,
}

impl<'a> Showing<'a> {
    fn new(typing: &Typing, name: String, arguments: &'a Arguments) -> Self {
        Self {
            arguments,
            title: format!("{name} on the {}", typing.profile.model.description),
            unsent: typing.emulated().driven_bytes().into_iter(),
            character_time: typing.profile.settings.character_time(),
            receiver: Receiver::new(&typing.profile.model, arguments.strict),
            clock: Duration::ZERO,
            arrival: Duration::ZERO,
            speed: arguments.speed,
            is_paused: false,
        }
    }

    fn run(mut self, screen: &mut Screen) -> io::Result<Ending> {
        screen.window.follow_head();
        if self.arguments.instant {
            self.skip_while(|_| true);
            screen.window.show_top();
        }
        let (mut last_frame, mut last_change) = (Instant::now(), Instant::now());
        loop {
            if self.arguments.is_exhibit {
                self.receiver.keep_last(STRIKES_KEPT);
            }
            screen.draw(self.receiver.printer(), &[self.caption(), KEYS.into()])?;
            let is_still = self.is_paused || self.is_done();
            let key = screen.keys.next(if is_still { FRAME * 20 } else { FRAME })?;
            let elapsed = std::mem::replace(&mut last_frame, Instant::now()).elapsed();
            if !is_still {
                self.advance(elapsed.min(FRAME * 40).mul_f64(self.speed));
            }
            if key.is_some() || !is_still {
                last_change = Instant::now();
            }
            match key {
                Some(key) if is_quit(key) => return Ok(Ending::Quit),
                Some(key) => self.obey(key.code, screen),
                None if !self.arguments.is_exhibit => {}
                None if self.is_done() && last_change.elapsed() > REST.div_f64(self.speed.max(1.0)) => {
                    return Ok(Ending::Over);
                }
                None => self.is_paused &= last_change.elapsed() < LONGEST_PAUSE,
            }
        }
    }

    fn obey(&mut self, key: KeyCode, screen: &mut Screen) {
        match key {
            KeyCode::Char(' ' | 'p') => self.is_paused = !self.is_paused,
            KeyCode::Char('+' | '=') => self.speed = (self.speed * 2.0).min(FASTEST),
            KeyCode::Char('-') => self.speed = (self.speed / 2.0).max(SLOWEST),
            KeyCode::Char(letter @ ('n' | 'e')) => {
                let page = self.page();
                self.skip_while(|showing| letter == 'e' || showing.page() <= page);
                screen.window.follow_head();
            }
            key => screen.window.scroll(key, self.receiver.printer()),
        }
    }

    fn advance(&mut self, time: Duration) {
        self.clock += time;
        while self.arrival + self.character_time <= self.clock
            && let Some(byte) = self.unsent.next()
        {
            self.arrival += self.character_time;
            self.receiver.receive(byte, self.arrival);
        }
        self.receiver.run_until(self.clock);
        self.receiver.take_replies();
    }

    fn skip_while(&mut self, goes_on: impl Fn(&Self) -> bool) {
        while !self.is_done() && goes_on(self) {
            self.advance(self.character_time);
        }
    }

    fn is_done(&self) -> bool {
        self.unsent.len() == 0 && self.receiver.waiting() == 0
    }

    fn page(&self) -> usize {
        let printer = self.receiver.printer();
        printer.paper().ruling().page_of(printer.head().y)
    }

    fn caption(&self) -> String {
        let state = match (self.is_done(), self.is_paused) {
            (true, _) => format!("done at page {}", self.receiver.printer().paper().page_count()),
            (_, true) => format!("page {}, paused", self.page() + 1),
            _ => format!("page {}, speed ×{}", self.page() + 1, self.speed),
        };
        let lost = Some(self.receiver.lost()).filter(|&lost| lost != 0);
        format!(" {}   {state}{}", self.title, lost.map(|lost| format!(", {lost} lost")).unwrap_or_default())
    }
}
