//! Lines as `p` and `l` show them.

use std::io::{self, Write};

use crate::editors::regex::character;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Plain,
    /// Invisible characters are spelled out, and long lines are folded.
    Listed,
}

/// The column at which `l` folds a line. It counts the newline, and so may fold just before that.
const FOLD: usize = 72;

pub fn show(text: &[u8], style: Style, output: &mut impl Write) -> io::Result<()> {
    if style == Style::Plain {
        return output.write_all(text).and_then(|()| output.write_all(b"\n"));
    }
    let mut column = 0;
    for character in character::all(text).chain(['\n']) {
        column += 1;
        if column >= FOLD {
            column = 0;
            output.write_all(b"\\\n")?;
        }
        let control = u8::try_from(character).ok().filter(|&code| code < b' ' && code != b'\n');
        match control.or(character::stray_byte(character)) {
            Some(b'\t') => output.write_all(b"-\x08>")?,
            Some(0o10) => output.write_all(b"-\x08<")?,
            Some(code) => {
                column += if code.is_ascii() { 2 } else { 3 };
                write!(output, "\\{code:02o}")?;
            }
            None => write!(output, "{character}")?,
        }
    }
    Ok(())
}
