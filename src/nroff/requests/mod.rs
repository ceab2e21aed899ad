//! The table of requests. Each reads its own operands; the main loop discards what it leaves of the line.

mod calls;
mod characters;
pub mod conditions;
pub mod definitions;
pub mod layout;
mod numbers;
pub mod pages;
mod system;
mod title;

use super::cell::Cell;
use super::formatter::{Flow, Formatter};
use super::input::Arguments;
use super::name::Name;

pub type Request = fn(&mut Formatter) -> Flow;

/// In the order of their names.
pub const REQUESTS: &[(&[u8; 2], Request)] = &[
    (b"ab", system::abort),
    (b"ad", layout::adjust),
    (b"af", numbers::assign_format),
    (b"am", definitions::append_to_macro),
    (b"as", definitions::append_to_string),
    (b"bd", for_typesetter_only),
    (b"bp", pages::begin_page),
    (b"br", layout::break_line),
    (b"c2", characters::no_break_control),
    (b"cc", characters::control),
    (b"ce", layout::centre),
    (b"cf", system::copy_file),
    (b"ch", pages::change_trap),
    (b"cs", for_typesetter_only),
    (b"cu", characters::underline_continuously),
    (b"da", pages::divert_and_append),
    (b"de", definitions::define_macro),
    (b"di", pages::divert),
    (b"ds", definitions::define_string),
    (b"dt", pages::diversion_trap),
    (b"ec", characters::escape),
    (b"el", conditions::otherwise),
    (b"em", calls::end_macro),
    (b"eo", characters::escape_off),
    (b"ev", layout::environment),
    (b"ex", system::exit),
    (b"fc", characters::field),
    (b"fi", layout::fill),
    (b"fl", system::flush),
    (b"fp", characters::font_position),
    (b"ft", characters::font),
    (b"hc", characters::optional_hyphen),
    (b"ht", layout::hyphenation_threshold),
    (b"hw", layout::hyphenated_words),
    (b"hy", layout::hyphenate),
    (b"ie", conditions::if_else),
    (b"if", conditions::only_if),
    (b"ig", definitions::ignore),
    (b"in", layout::indent),
    (b"it", calls::input_trap),
    (b"lc", characters::leader_fill),
    (b"lg", for_typesetter_only),
    (b"li", calls::literal),
    (b"ll", layout::line_length),
    (b"ls", layout::line_spacing),
    (b"lt", title::title_length),
    (b"mc", layout::margin_character),
    (b"mk", pages::mark),
    (b"na", layout::no_adjust),
    (b"ne", pages::need),
    (b"nf", layout::no_fill),
    (b"nh", layout::no_hyphenation),
    (b"nm", numbers::number_lines),
    (b"nn", numbers::no_numbers),
    (b"nr", numbers::set_register),
    (b"ns", pages::no_space),
    (b"nx", system::next_file),
    (b"os", pages::output_saved_space),
    (b"pc", title::page_character),
    (b"pi", system::pipe),
    (b"pl", pages::page_length),
    (b"pm", definitions::print_names),
    (b"pn", pages::page_number),
    (b"po", pages::page_offset),
    (b"ps", for_typesetter_only),
    (b"rd", system::read_insertion),
    (b"rm", definitions::remove),
    (b"rn", definitions::rename),
    (b"rr", numbers::remove_registers),
    (b"rs", pages::restore_spacing),
    (b"rt", pages::return_to_mark),
    (b"so", system::source),
    (b"sp", pages::space),
    (b"ss", for_typesetter_only),
    (b"sv", pages::save_space),
    (b"ta", layout::tab_stops),
    (b"tc", characters::tab_fill),
    (b"ti", layout::temporary_indent),
    (b"tl", title::title),
    (b"tm", system::terminal_message),
    (b"tr", characters::translate),
    (b"uf", characters::underline_font),
    (b"ul", characters::underline),
    (b"vs", layout::vertical_spacing),
    (b"wh", pages::plant_trap),
];

/// A request's place in the table.
#[derive(Clone, Copy)]
pub struct RequestNumber(usize);

impl RequestNumber {
    pub fn of(name: Name) -> Option<Self> {
        REQUESTS.binary_search_by_key(&name.letters(), |&(known, _)| *known).ok().map(Self)
    }

    pub fn at(place: usize) -> Option<Self> {
        (place < REQUESTS.len()).then_some(Self(place))
    }

    pub fn letters(self) -> &'static [u8; 2] {
        REQUESTS[self.0].0
    }

    pub fn function(self) -> Request {
        REQUESTS[self.0].1
    }
}

#[derive(Clone, Copy)]
pub struct RequestSet(u128);

impl RequestSet {
    pub const NONE: Self = Self(0);

    pub fn extend(&mut self, request: Option<RequestNumber>) {
        self.0 |= request.map_or(0, |RequestNumber(place)| 1 << place);
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

pub fn is_request(name: &[u8]) -> bool {
    name.try_into().is_ok_and(|letters| RequestNumber::of(Name::pair(letters)).is_some())
}

/// Sizes, ligatures and the like mean something to troff alone.
fn for_typesetter_only(_: &mut Formatter) -> Flow {
    Ok(())
}

/// What control lines remember from one to the next.
#[derive(Default)]
pub struct Control {
    /// This line began with the no-break control character.
    pub suppresses_break: bool,
    /// For each `.ie`, whether its `.el` is to be obeyed.
    pub alternatives: Vec<bool>,
    /// The lines that `.li` has still to take as text, and how deep in macros it was.
    literal_lines: i16,
    literal_depth: usize,
    /// These three are scratch buffers, kept so that no line allocates.
    arguments: Arguments,
    pub text: Vec<Cell>,
    title: [Vec<Cell>; 3],
}

impl Control {
    pub fn has_literal_lines(&self) -> bool {
        self.literal_lines != 0
    }

    /// Whether `.li` claims a line read at `depth`; it leaves those of traps alone.
    #[inline]
    pub fn take_literal_line(&mut self, depth: usize) -> bool {
        let is_literal = self.literal_lines != 0 && depth <= self.literal_depth;
        self.literal_lines -= i16::from(is_literal);
        is_literal
    }
}
