//! The one table of requests, macros, strings and diversions, which share their names.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::cell::Cell;
use super::name::{self, Name};
use super::requests::{REQUESTS, Request};

/// Stored text, shared with whoever is reading it.
pub type Body = Rc<Vec<Cell>>;

/// The original kept text in chains of blocks of this many cells.
pub const BLOCK: usize = 128;

#[derive(Clone)]
pub enum Meaning {
    Request(Request),
    Text(Body),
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
    definitions: u64,
    stored_cells: usize,
    /// Texts that have been removed while they were being read.
    orphans: Vec<Body>,
}

impl Macros {
    pub fn new() -> Self {
        let (entries, vacant) = (Vec::with_capacity(256), BinaryHeap::new());
        let mut macros = Self {
            places: name::table(),
            entries,
            vacant,
            definitions: 0,
            stored_cells: 0,
            orphans: Vec::new(),
        };
        for &(name, request) in REQUESTS {
            macros.insert(Name::pair(*name), Meaning::Request(request));
        }
        macros
    }

    fn place(&self, name: Name) -> Option<usize> {
        usize::from(self.places[name.index()]).checked_sub(1)
    }

    pub fn meaning(&self, name: Name) -> Option<&Meaning> {
        Some(&self.entries[self.place(name)?].as_ref()?.meaning)
    }

    pub fn text(&self, name: Name) -> Option<&Body> {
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

    pub fn define(&mut self, name: Name, text: Vec<Cell>) -> Handle {
        self.stored_cells += text.len();
        self.insert(name, Meaning::Text(Rc::new(text)))
    }

    fn insert(&mut self, name: Name, meaning: Meaning) -> Handle {
        let place = self.vacant.pop().map_or(self.entries.len(), |Reverse(place)| place);
        self.entries.resize_with(self.entries.len().max(place + 1), || None);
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
            Rc::make_mut(body).extend_from_slice(text);
            self.stored_cells += text.len();
        }
    }

    pub fn remove(&mut self, name: Name) {
        let Some(place) = self.place(name) else { return };
        if let Some(Entry { meaning: Meaning::Text(body), .. }) = self.entries[place].take() {
            self.stored_cells -= body.len();
            self.orphans.extend((Rc::strong_count(&body) > 1).then_some(body));
        }
        self.places[name.index()] = 0;
        self.vacant.push(Reverse(place));
    }

    /// The new name's old meaning goes first, so renaming a thing to its own name removes it.
    pub fn rename(&mut self, old: Name, new: Name) {
        self.remove(new);
        if let Some(entry) = self.place(old).and_then(|place| self.entries[place].as_mut()) {
            entry.name = new;
            self.places[new.index()] = std::mem::take(&mut self.places[old.index()]);
        }
    }

    pub fn take_orphan(&mut self) -> Option<Body> {
        self.orphans.pop()
    }

    pub fn texts(&self) -> impl Iterator<Item = (Name, &Body)> {
        self.entries.iter().flatten().filter_map(|entry| Some((entry.name, self.text(entry.name)?)))
    }

    pub fn stored_cells(&self) -> usize {
        self.stored_cells
    }
}
