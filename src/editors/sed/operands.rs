//! What follows a command's letter, where that can be read without knowing the rest of the script.

use super::script::{Cursor, Fault};
use super::translation::Translation;
use crate::editors::regex::{Replacement, Source, character};

pub const BLANKS: [char; 2] = [' ', '\t'];

/// The lines of `a`, `c` or `i`.
pub fn text(cursor: &mut Cursor) -> Result<Vec<u8>, Fault> {
    if cursor.take_if('\\') && cursor.take_if('\n') {
        Ok(unescaped(cursor))
    } else {
        Err(cursor.garbled("a, c and i need a backslash, and then their text on the next line"))
    }
}

pub fn file_name(cursor: &mut Cursor) -> Result<Vec<u8>, Fault> {
    if cursor.take_if(' ') {
        Ok(unescaped(cursor))
    } else {
        Err(cursor.garbled("a space must come before the file's name"))
    }
}

/// All the rest, without its backslashes or the blanks that begin its lines.
fn unescaped(cursor: &mut Cursor) -> Vec<u8> {
    let mut text = Vec::new();
    cursor.skip(&BLANKS);
    loop {
        cursor.take_if('\\');
        let Some(character) = cursor.take() else { return text };
        character::push(&mut text, character);
        if character == '\n' {
            cursor.skip(&BLANKS);
        }
    }
}

/// Reads a label, which runs to the end of its line. V7 limited its length, and that limit still catches a script such
/// as `:a;N;ba`, which was written for a later sed.
pub fn label(cursor: &mut Cursor) -> Result<Vec<u8>, Fault> {
    const LONGEST_IN_V7: usize = 7;
    cursor.skip(&[' ']);
    match cursor.take_rest() {
        label if label.len() > LONGEST_IN_V7 && label.contains(&b';') => {
            Err(cursor
                .fault("Label too long", "a semicolon does not end a label: only the end of the line does"))
        }
        label => Ok(label.to_vec()),
    }
}

pub fn delimiter(cursor: &mut Cursor) -> Result<char, Fault> {
    cursor.take().ok_or_else(|| cursor.garbled("the command ends after its letter"))
}

/// Reads the right side of `s` and the `delimiter` that closes it. `groups` is how many groups the pattern has.
pub fn replacement(cursor: &mut Cursor, delimiter: char, groups: usize) -> Result<Replacement, Fault> {
    let mut replacement = Replacement::default();
    loop {
        let is_escaped = cursor.take_if('\\');
        match cursor.take() {
            None => return Err(cursor.garbled(format!("the replacement has no closing {delimiter}"))),
            Some(digit) if is_escaped && digit.to_digit(10).is_some_and(|group| group as usize > groups) => {
                return Err(cursor.garbled(format!("the pattern has no group for \\{digit}")));
            }
            Some(character) if is_escaped => replacement.push_escaped(character, groups),
            Some(character) if character == delimiter => return Ok(replacement),
            Some(character) => replacement.push(character),
        }
    }
}

/// The two strings of `y`. Their only escape is `\n`: any other backslash stands for itself.
pub fn translation(cursor: &mut Cursor) -> Result<Translation, Fault> {
    let delimiter = delimiter(cursor)?;
    let mut string = || {
        let mut characters = Vec::new();
        while !cursor.take_if(delimiter) {
            let character =
                cursor.take().ok_or_else(|| cursor.garbled(format!("y has no closing {delimiter}")))?;
            characters.push(if character == '\\' && cursor.take_if('n') { '\n' } else { character });
        }
        Ok::<_, Fault>(characters)
    };
    let (from, to) = (string()?, string()?);
    if from.len() != to.len() {
        return Err(cursor.garbled("the two strings of y differ in length"));
    }
    Ok(Translation::new(from.into_iter().zip(to).collect()))
}
