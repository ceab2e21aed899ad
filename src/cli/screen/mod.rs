//! The user's screen as a window on the paper: what `view` and `emulate` share.

mod sheet;
mod window;

use std::env;
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use crossterm::style::{Attribute, Print, SetAttribute};
use crossterm::terminal::{self, Clear, ClearType};
use crossterm::{cursor, execute, queue};
use platen::printer::{Model, Printer};

use super::process::restore::{Restore, unless_stalled};

pub use self::window::Window;

/// The time from one picture to the next.
pub const FRAME: Duration = Duration::from_millis(25);
/// What is kept for scrolling back: some two hundred full pages.
pub const STRIKES_KEPT: usize = 500_000;

/// The keyboard, a key at a time and without echo.
pub struct Keys {
    _raw: Restore,
}

impl Keys {
    pub fn take_over() -> io::Result<Self> {
        let raw = Restore::with(|| _ = terminal::disable_raw_mode());
        terminal::enable_raw_mode().map(|()| Self { _raw: raw })
    }

    /// The next key, if one is pressed within `wait`.
    pub fn next(&mut self, wait: Duration) -> io::Result<Option<KeyEvent>> {
        let end = Instant::now() + wait;
        while !has_event()? {
            match end.saturating_duration_since(Instant::now()) {
                Duration::ZERO => return Ok(None),
                rest => std::thread::sleep(rest.min(FRAME)),
            }
        }
        Ok(match event::read()? {
            Event::Key(key) if key.kind != KeyEventKind::Release => Some(key),
            _ => None,
        })
    }
}

/// crossterm would read for ever from a terminal that has hung up, so it is never left to wait on one.
fn has_event() -> io::Result<bool> {
    if !io::stdout().is_terminal() && !io::stderr().is_terminal() {
        return Err(io::Error::other("the terminal has hung up"));
    }
    event::poll(Duration::ZERO)
}

fn enter_alternate_screen() -> io::Result<()> {
    unless_stalled(|| execute!(io::stdout(), terminal::EnterAlternateScreen, cursor::Hide))
}

fn leave_alternate_screen() -> io::Result<()> {
    unless_stalled(|| {
        execute!(io::stdout(), SetAttribute(Attribute::Reset), cursor::Show, terminal::LeaveAlternateScreen)
    })
}

pub fn is_control(key: KeyEvent, letter: char) -> bool {
    key.code == KeyCode::Char(letter) && key.modifiers.contains(KeyModifiers::CONTROL)
}

pub struct Screen {
    pub window: Window,
    caption: &'static str,
    size: (u16, u16),
    /// Each line as it was last drawn.
    shown: Vec<String>,
    is_utf8: bool,
    _alternate: Restore,
    pub keys: Keys,
}

impl Screen {
    pub fn take_over() -> io::Result<Self> {
        let keys = Keys::take_over()?;
        let alternate = Restore::with(|| _ = leave_alternate_screen());
        enter_alternate_screen()?;
        Ok(Self {
            window: Window::default(),
            caption: "",
            size: (0, 0),
            shown: Vec::new(),
            is_utf8: is_utf8(),
            _alternate: alternate,
            keys,
        })
    }

    /// Begins a new paper, with or without the words that say what its machine was.
    pub fn set_up(&mut self, model: &Model, has_caption: bool) {
        self.window = Window::on(model);
        self.caption = if has_caption { platen::caption(model) } else { "" };
    }

    /// Does what Ctrl-Z would do if the terminal were not raw. It returns when the job is continued.
    pub fn suspend(&mut self) -> io::Result<()> {
        leave_alternate_screen().and_then(|()| terminal::disable_raw_mode())?;
        #[cfg(unix)]
        rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?;
        self.size = (0, 0);
        terminal::enable_raw_mode().and_then(|()| enter_alternate_screen())
    }

    /// Draws the paper, and the caption and the `bars` below it. Only the lines that have changed are sent.
    pub fn draw(&mut self, printer: &Printer, bars: &[String]) -> io::Result<()> {
        let mut output = Vec::new();
        let size =
            terminal::size().ok().filter(|&(columns, rows)| columns != 0 && rows != 0).unwrap_or((80, 24));
        if std::mem::replace(&mut self.size, size) != size {
            self.shown.clear();
            queue!(output, Clear(ClearType::All))?;
        }
        let (width, height) = (usize::from(size.0), usize::from(size.1));
        let mut labels = sheet::caption(self.caption, width);
        // On a small screen the paper comes first.
        if labels.len() * 6 > height {
            labels.clear();
        }
        labels.extend(bars.iter().map(|bar| sheet::bar(bar, width)));
        let mut lines = self.window.lines(printer, width, height.saturating_sub(labels.len()));
        lines.extend(labels);
        if !self.is_utf8 {
            lines.iter_mut().for_each(|line| *line = line.chars().map(in_ascii).collect());
        }
        for (row, line) in
            (0..size.1).zip(&lines).filter(|&(row, line)| self.shown.get(usize::from(row)) != Some(line))
        {
            queue!(output, cursor::MoveTo(0, row), Clear(ClearType::CurrentLine), Print(line))?;
        }
        self.shown = lines;
        if output.is_empty() {
            return Ok(());
        }
        unless_stalled(move || io::stdout().write_all(&output).and_then(|()| io::stdout().flush()))
    }
}

/// The first of POSIX's variables that is set decides. With none, the locale is C.
pub fn is_utf8() -> bool {
    cfg!(windows) || names_utf8() == Some(true)
}

/// `None` if no locale is named, as in many a script.
pub fn names_utf8() -> Option<bool> {
    let mut names = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(env::var_os);
    let locale = names.find(|name| !name.is_empty())?;
    Some(locale.to_string_lossy().to_lowercase().replace('-', "").contains("utf8"))
}

/// Just one character, so that the columns stay as they are.
pub fn in_ascii(character: char) -> char {
    match character {
        _ if character.is_ascii() => character,
        '↑' | '▲' => '^',
        '│' => '|',
        '└' | '┴' | '┘' => '+',
        '↓' => 'v',
        _ => {
            let spelling = deunicode::deunicode_char(character).unwrap_or_default();
            spelling.chars().find(char::is_ascii_graphic).unwrap_or('?')
        }
    }
}
