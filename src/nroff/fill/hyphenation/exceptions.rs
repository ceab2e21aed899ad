//! The words whose breaks a document has given with `.hw`.

use crate::nroff::vocabulary::Room;

#[derive(Default)]
pub struct Exception {
    letters: Vec<u8>,
    breaks: Vec<usize>,
}

impl Exception {
    pub fn push(&mut self, code: u8, follows_hyphen: bool) {
        if follows_hyphen && self.breaks.len() < Room::IN_1979.marked_breaks {
            self.breaks.push(self.letters.len());
        }
        self.letters.push(code.to_ascii_lowercase());
    }
}

#[derive(Default)]
pub struct Exceptions {
    words: Vec<Exception>,
    /// The letters of all the words, and one for the end of each.
    characters: usize,
}

impl Exceptions {
    pub fn has_room_for(&self, word: &Exception, room: &Room) -> bool {
        self.characters + word.letters.len() < room.exceptions
    }

    pub fn add(&mut self, word: Exception) {
        self.characters += word.letters.len() + 1;
        self.words.push(word);
    }

    /// Adds the breaks of the first exception that is the word's stem, or the word but for a final s.
    pub fn apply(&self, word: &[u8], stem: usize, breaks: &mut Vec<usize>) -> bool {
        let singular = word.strip_suffix(b"s").filter(|singular| singular.len() <= stem);
        // A word with no letters hides those after it (V7 n8.c, exword).
        let mut words = self.words.iter().take_while(|exception| !exception.letters.is_empty());
        let found = words
            .find(|exception| exception.letters == word[..stem] || Some(&*exception.letters) == singular);
        breaks.extend(found.iter().flat_map(|exception| &exception.breaks));
        found.is_some()
    }
}
