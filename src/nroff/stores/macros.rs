//! The one table of requests, macros, strings and diversions, which share their names.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::Body;
use crate::nroff::vocabulary::{Cell, Name, NameIndex};

/// The original kept text in chains of blocks of this many cells.
pub const BLOCK: usize = 128;

#[derive(Clone)]
pub enum Meaning {
    /// A request, by its place in the table of requests.
    Request(usize),
    /// A macro, a string or a diversion. Its text is shared with whoever is reading it.
    Text(Rc<Body>),
}

struct Entry {
    name: Name,
    meaning: Meaning,
    serial: u64,
}

/// One definition, which is followed through `.rn` and is lost with `.rm`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Handle {
    place: usize,
    serial: u64,
}

#[derive(Default)]
pub struct Macros {
    places: NameIndex,
    entries: Vec<Option<Entry>>,
    /// The places that are free. The lowest is taken first, which gives `.pm` its order (V7 n3.c, finds).
    vacant: BinaryHeap<Reverse<usize>>,
    request_changes: u64,
    definitions: u64,
    stored_cells: usize,
    /// Texts that have been removed while they were being read.
    removed_in_use: Vec<Rc<Body>>,
    /// A short text that has been removed. The next definition reuses its memory.
    spare: Option<Rc<Body>>,
}

impl Macros {
    /// Defines the requests. Each name comes with its place in the table of requests.
    pub fn add_requests(&mut self, requests: impl Iterator<Item = (usize, Name)>) {
        self.entries.reserve(300);
        for (number, name) in requests {
            self.insert(name, Meaning::Request(number));
        }
    }

    #[inline]
    pub fn meaning(&self, name: Name) -> Option<&Meaning> {
        Some(&self.entries[self.places.get(name)?].as_ref()?.meaning)
    }

    pub fn text(&self, name: Name) -> Option<&Rc<Body>> {
        match self.meaning(name)? {
            Meaning::Text(body) => Some(body),
            Meaning::Request(_) => None,
        }
    }

    /// The definition of `name`, if it is text.
    pub fn handle(&self, name: Name) -> Option<Handle> {
        let place = self.text(name).and(self.places.get(name))?;
        Some(Handle { place, serial: self.entries[place].as_ref()?.serial })
    }

    pub fn define(&mut self, name: Name, text: &[Cell]) -> Handle {
        self.stored_cells += text.len();
        let mut body = self.spare.take().unwrap_or_default();
        let cells = Rc::make_mut(&mut body).cells_mut();
        cells.clear();
        cells.extend_from_slice(text);
        self.insert(name, Meaning::Text(body))
    }

    fn insert(&mut self, name: Name, meaning: Meaning) -> Handle {
        let place = self.vacant.pop().map_or(self.entries.len(), |Reverse(place)| place);
        if place == self.entries.len() {
            self.entries.push(None);
        }
        self.remove(name);
        self.definitions += 1;
        self.entries[place] = Some(Entry { name, meaning, serial: self.definitions });
        self.places.set(name, Some(place));
        Handle { place, serial: self.definitions }
    }

    /// Gives `new` the present meaning of `old`. What is done to either afterward does not affect the other.
    pub fn alias(&mut self, new: Name, old: Name) {
        match self.meaning(old).cloned().filter(|_| new != old) {
            Some(Meaning::Text(body)) => {
                self.define(new, body.cells());
            }
            Some(request) => {
                self.insert(new, request);
                self.request_changes += 1;
            }
            None => {}
        }
    }

    pub fn append(&mut self, handle: Handle, text: &[Cell]) {
        if let Some(Entry { meaning: Meaning::Text(body), serial, .. }) = &mut self.entries[handle.place]
            && *serial == handle.serial
        {
            Rc::make_mut(body).cells_mut().extend_from_slice(text);
            self.stored_cells += text.len();
        }
    }

    pub fn remove(&mut self, name: Name) {
        let Some(place) = self.places.get(name) else { return };
        match self.entries[place].take().map(|entry| entry.meaning) {
            Some(Meaning::Text(body)) => {
                self.stored_cells -= body.cells().len();
                if Rc::strong_count(&body) > 1 {
                    self.removed_in_use.push(body);
                } else if body.cells().len() <= BLOCK {
                    self.spare = Some(body);
                }
            }
            _ => self.request_changes += 1,
        }
        self.places.set(name, None);
        self.vacant.push(Reverse(place));
    }

    /// The new name's old meaning goes first, so renaming a thing to its own name removes it (V7 n3.c, casern).
    pub fn rename(&mut self, old: Name, new: Name) {
        self.remove(new);
        if let Some(place) = self.places.get(old)
            && let Some(entry) = &mut self.entries[place]
        {
            entry.name = new;
            self.request_changes += u64::from(matches!(entry.meaning, Meaning::Request(_)));
            self.places.set(old, None);
            self.places.set(new, Some(place));
        }
    }

    /// How often a request has been removed or renamed.
    pub fn request_changes(&self) -> u64 {
        self.request_changes
    }

    pub fn has_removed_in_use(&self) -> bool {
        !self.removed_in_use.is_empty()
    }

    #[cold]
    pub fn take_removed_in_use(&mut self) -> Vec<Rc<Body>> {
        std::mem::take(&mut self.removed_in_use)
    }

    pub fn texts(&self) -> impl Iterator<Item = (Name, &Rc<Body>)> {
        self.entries.iter().flatten().filter_map(|entry| Some((entry.name, self.text(entry.name)?)))
    }

    pub fn stored_cells(&self) -> usize {
        self.stored_cells
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nroff::vocabulary::{cells, shown};

    #[test]
    fn a_handle_follows_a_new_name_and_is_lost_with_its_definition() {
        let (mut macros, [old, new]) = (Macros::default(), b"ab".map(Name::single));
        let handle = macros.define(old, &cells("one"));
        macros.rename(old, new);
        macros.append(handle, &cells(" two"));
        assert_eq!(shown(macros.text(new).unwrap().cells()), "one two");
        macros.remove(new);
        macros.define(new, &cells("three"));
        macros.append(handle, &cells(" four"));
        assert_eq!((shown(macros.text(new).unwrap().cells()).as_str(), macros.stored_cells()), ("three", 5));
    }
}
