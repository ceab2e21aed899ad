//! The one table of requests, macros, strings and diversions, which share their names.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::body::Body;
use super::cell::Cell;
use super::name::{self, Name};
use super::requests::{REQUESTS, Request, RequestNumber, RequestSet};

/// The original kept text in chains of blocks of this many cells.
pub const BLOCK: usize = 128;

#[derive(Clone)]
pub enum Meaning {
    Request(Request),
    /// Shared with whoever is reading it.
    Text(Rc<Body>),
}

struct Entry {
    name: Name,
    meaning: Meaning,
    serial: u64,
}

/// One definition, which is followed through `.rn` and is lost with `.rm`.
#[derive(Clone, Copy)]
pub struct Handle {
    place: usize,
    serial: u64,
}

pub struct Macros {
    /// For each name, one more than its place in `entries`.
    places: Box<[u16; Name::COUNT]>,
    entries: Vec<Option<Entry>>,
    /// The lowest is taken first, which gives `.pm` its order.
    vacant: BinaryHeap<Reverse<usize>>,
    /// The requests that have ever been removed or renamed. Each began at the place of its number.
    pub displaced: RequestSet,
    definitions: u64,
    stored_cells: usize,
    /// Texts that have been removed while they were being read.
    orphans: Vec<Rc<Body>>,
    /// A short text that has been removed, kept for its room.
    spare: Option<Rc<Body>>,
}

impl Macros {
    pub fn new() -> Self {
        let (entries, vacant) = (Vec::with_capacity(256), BinaryHeap::new());
        let mut macros = Self {
            places: name::table(),
            entries,
            vacant,
            displaced: RequestSet::NONE,
            definitions: 0,
            stored_cells: 0,
            orphans: Vec::new(),
            spare: None,
        };
        for &(name, request) in REQUESTS {
            macros.insert(Name::pair(*name), Meaning::Request(request));
        }
        macros
    }

    fn place(&self, name: Name) -> Option<usize> {
        usize::from(self.places[name.index()]).checked_sub(1)
    }

    #[inline]
    pub fn meaning(&self, name: Name) -> Option<&Meaning> {
        Some(&self.entries[self.place(name)?].as_ref()?.meaning)
    }

    pub fn text(&self, name: Name) -> Option<&Rc<Body>> {
        match self.meaning(name)? {
            Meaning::Text(body) => Some(body),
            Meaning::Request(_) => None,
        }
    }

    /// The definition of `name`, if it is text.
    pub fn handle(&self, name: Name) -> Option<Handle> {
        let place = self.text(name).and(self.place(name))?;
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
        self.places[name.index()] = place as u16 + 1;
        Handle { place, serial: self.definitions }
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
        let Some(place) = self.place(name) else { return };
        if let Some(Entry { meaning: Meaning::Text(body), .. }) = self.entries[place].take() {
            self.stored_cells -= body.cells().len();
            if Rc::strong_count(&body) > 1 {
                self.orphans.push(body);
            } else if body.cells().len() <= BLOCK {
                self.spare = Some(body);
            }
        }
        self.displaced.extend(RequestNumber::at(place));
        self.places[name.index()] = 0;
        self.vacant.push(Reverse(place));
    }

    /// The new name's old meaning goes first, so renaming a thing to its own name removes it.
    pub fn rename(&mut self, old: Name, new: Name) {
        self.remove(new);
        if let Some(place) = self.place(old)
            && let Some(entry) = &mut self.entries[place]
        {
            entry.name = new;
            self.displaced.extend(RequestNumber::at(place));
            self.places[new.index()] = std::mem::take(&mut self.places[old.index()]);
        }
    }

    pub fn has_orphans(&self) -> bool {
        !self.orphans.is_empty()
    }

    #[cold]
    pub fn take_orphans(&mut self) -> Vec<Rc<Body>> {
        std::mem::take(&mut self.orphans)
    }

    pub fn texts(&self) -> impl Iterator<Item = (Name, &Rc<Body>)> {
        self.entries.iter().flatten().filter_map(|entry| Some((entry.name, self.text(entry.name)?)))
    }

    pub fn stored_cells(&self) -> usize {
        self.stored_cells
    }
}
