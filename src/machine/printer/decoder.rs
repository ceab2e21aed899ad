//! Gathers bytes into the codes of a dialect.

use super::action::{Action, Command};
use super::dialects::{Dialect, OPERAND};

const DELETE: u8 = 0o177;

#[derive(Clone, Copy, Debug)]
pub struct Decoder {
    dialect: Dialect,
    /// The bytes of a code that is not complete yet.
    pending: [u8; 4],
    length: usize,
}

/// A machine drops fill before it looks at it, even in the middle of a code.
pub fn is_fill(byte: u8) -> bool {
    matches!(byte & DELETE, 0 | DELETE)
}

impl Decoder {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, pending: [0; 4], length: 0 }
    }

    pub fn is_between_codes(&self) -> bool {
        self.length == 0
    }

    /// The command that `byte` completes, if it completes one.
    #[inline]
    pub fn take(&mut self, byte: u8) -> Option<Command> {
        let operand = byte & DELETE;
        let action = match operand {
            _ if is_fill(operand) => self.is_between_codes().then_some(Action::Fill)?,
            b' ' if self.is_between_codes() => Action::Space,
            b'!'.. if self.is_between_codes() => Action::Type,
            _ => self.extend(operand)?,
        };
        Some(Command { action, operand })
    }

    fn extend(&mut self, byte: u8) -> Option<Action> {
        self.pending[self.length] = byte;
        self.length += 1;
        let pending = &self.pending[..self.length];
        let fits =
            |code: &[u8]| code.iter().zip(pending).all(|(&known, &byte)| known == byte || known == OPERAND);
        let action = match self.dialect.codes().find(|(code, _)| fits(code)) {
            Some((code, _)) if code.len() > self.length => return None,
            Some(&(_, action)) => action,
            None => Action::Unknown,
        };
        self.length = 0;
        Some(action)
    }
}
