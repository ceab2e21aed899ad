//! The user's side of an emulated terminal: the paper as it is typed, and the keys that go back.

use std::io::{self, IsTerminal, Read};
use std::sync::mpsc;
use std::time::Duration;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use platen::printer::Receiver;

use crate::cli::screen::{self, Screen};

const KEYS: &str = " keys go to the line   ↑↓ PgUp PgDn scroll   Ctrl-] quit";

pub struct Console {
    title: String,
    screen: Option<Screen>,
    /// The standard input, where that is not the keyboard.
    script: mpsc::Receiver<u8>,
}

impl Console {
    pub fn take_over(title: String) -> io::Result<Self> {
        let (sender, script) = mpsc::sync_channel(0);
        let screen = io::stdout().is_terminal().then(Screen::take_over).transpose()?;
        if !io::stdin().is_terminal() {
            std::thread::spawn(move || {
                io::stdin().lock().bytes().map_while(Result::ok).try_for_each(|byte| sender.send(byte))
            });
        }
        Ok(Self { title, screen, script })
    }

    pub fn has_screen(&self) -> bool {
        self.screen.is_some()
    }

    /// Shows the paper, and gives what has been typed since the last time. `None` is the end.
    pub fn attend(&mut self, receiver: &Receiver) -> io::Result<Option<Vec<u8>>> {
        let mut typed: Vec<u8> = self.script.try_recv().into_iter().collect();
        let Some(screen) = &mut self.screen else { return Ok(Some(typed)) };
        let caption = format!(" {}   {} waiting, {} lost", self.title, receiver.waiting(), receiver.lost());
        screen.draw(receiver.printer(), &[caption, KEYS.into()])?;
        while let Some(key) = screen.keys.next(Duration::ZERO)? {
            // Terminals send the same code for both.
            if screen::is_control(key, ']') || screen::is_control(key, '5') {
                return Ok(None);
            }
            match code(key) {
                Some(code) => {
                    typed.push(code);
                    screen.window.follow_head();
                }
                None => screen.window.scroll(key.code, receiver.printer()),
            }
        }
        Ok(Some(typed))
    }
}

fn code(key: KeyEvent) -> Option<u8> {
    match key.code {
        KeyCode::Char(character) if character.is_ascii() => Some(match character as u8 {
            code if !key.modifiers.contains(KeyModifiers::CONTROL) => code,
            digit @ b'4'..=b'7' => digit - b'4' + 0o34,
            letter => letter & 0o37,
        }),
        KeyCode::Enter => Some(b'\r'),
        KeyCode::Tab => Some(b'\t'),
        KeyCode::Backspace => Some(0o10),
        KeyCode::Esc => Some(0o33),
        KeyCode::Delete => Some(0o177),
        _ => None,
    }
}
