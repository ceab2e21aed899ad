//! The words of a command that the user is told to type.

use std::ffi::OsStr;

pub fn quoted(word: &OsStr) -> String {
    let is_plain = |character: char| character.is_alphanumeric() || "-_./,:=+@%".contains(character);
    match word.to_str().filter(|text| !text.contains(char::is_control)) {
        Some(text) if !text.is_empty() && text.chars().all(is_plain) => text.into(),
        Some(text) => format!("'{}'", text.replace('\'', r"'\''")),
        // What a screen cannot show is spelled in octal.
        None => {
            let spell = |&byte: &u8| match char::from(byte) {
                character if byte.is_ascii() && is_plain(character) => character.into(),
                _ => format!("\\{byte:03o}"),
            };
            format!("$'{}'", word.as_encoded_bytes().iter().map(spell).collect::<String>())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_quoted_so_that_a_shell_reads_it_back() {
        let words = ["ls.1", "", "it's $x", "a\tb'"].map(|word| quoted(OsStr::new(word)));
        assert_eq!(words, ["ls.1", "''", r"'it'\''s $x'", r"$'a\011b\047'"]);
    }
}
