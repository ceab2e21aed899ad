//! The table of requests. Each reads its own operands; the main loop discards what it leaves of the line.

mod calls;
mod characters;
pub(super) mod conditions;
mod definitions;
mod fonts;
pub(super) mod later;
pub(super) mod layout;
mod numbers;
pub(super) mod pages;
mod system;
mod title;

use self::KnownTo::*;
use super::Formatter;
use crate::nroff::read::Reader;
use crate::nroff::stores::Stores;
use crate::nroff::vocabulary::Flow;

pub(super) type Request = fn(&mut Formatter, &mut Reader) -> Flow;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum KnownTo {
    Both,
    Nroff,
    Troff,
}

pub(super) type Entry = (&'static [u8], Request, KnownTo);

/// In the order of their names.
const REQUESTS: &[Entry] = &[
    (b"ab", system::abort, Both),
    (b"ad", layout::adjust, Both),
    (b"af", numbers::assign_format, Both),
    (b"am", definitions::append_to_macro, Both),
    (b"as", definitions::append_to_string, Both),
    (b"bd", do_nothing, Nroff),
    (b"bd", fonts::embolden, Troff),
    (b"bp", pages::begin_page, Both),
    (b"br", layout::break_line, Both),
    (b"c2", characters::no_break_control, Both),
    (b"cc", characters::control, Both),
    (b"ce", layout::centre, Both),
    (b"cf", system::copy_file, Both),
    (b"ch", pages::change_trap, Both),
    (b"cs", do_nothing, Nroff),
    (b"cs", fonts::constant_space, Troff),
    (b"cu", fonts::underline_continuously, Both),
    (b"da", pages::divert_and_append, Both),
    (b"de", definitions::define_macro, Both),
    (b"di", pages::divert, Both),
    (b"ds", definitions::define_string, Both),
    (b"dt", pages::diversion_trap, Both),
    (b"ec", characters::escape, Both),
    (b"el", conditions::otherwise, Both),
    (b"em", calls::end_macro, Both),
    (b"eo", characters::escape_off, Both),
    (b"ev", layout::environment, Both),
    (b"ex", system::exit, Both),
    (b"fc", characters::field, Both),
    (b"fi", layout::fill, Both),
    (b"fl", system::flush, Both),
    (b"fp", fonts::name_position, Nroff),
    (b"fp", fonts::mount, Troff),
    (b"ft", fonts::font, Both),
    (b"fz", fonts::font_size, Troff),
    (b"hc", characters::optional_hyphen, Both),
    (b"ht", layout::hyphenation_threshold, Both),
    (b"hw", layout::hyphenated_words, Both),
    (b"hy", layout::hyphenate, Both),
    (b"ie", conditions::if_else, Both),
    (b"if", conditions::only_if, Both),
    (b"ig", definitions::ignore, Both),
    (b"in", layout::indent, Both),
    (b"it", calls::input_trap, Both),
    (b"lc", characters::leader_fill, Both),
    (b"lg", do_nothing, Nroff),
    (b"lg", fonts::ligatures, Troff),
    (b"li", calls::literal, Both),
    (b"ll", layout::line_length, Both),
    (b"ls", layout::line_spacing, Both),
    (b"lt", title::title_length, Both),
    (b"mc", layout::margin_character, Both),
    (b"mk", pages::mark, Both),
    (b"na", layout::no_adjust, Both),
    (b"ne", pages::need, Both),
    (b"nf", layout::no_fill, Both),
    (b"nh", layout::no_hyphenation, Both),
    (b"nm", numbers::number_lines, Both),
    (b"nn", numbers::no_numbers, Both),
    (b"nr", numbers::set_register, Both),
    (b"ns", pages::no_space, Both),
    (b"nx", system::next_file, Both),
    (b"os", pages::output_saved_space, Both),
    (b"pc", title::page_character, Both),
    (b"pi", system::pipe, Nroff),
    (b"pl", pages::page_length, Both),
    (b"pm", definitions::print_names, Both),
    (b"pn", pages::page_number, Both),
    (b"po", pages::page_offset, Both),
    (b"ps", do_nothing, Nroff),
    (b"ps", fonts::point_size, Troff),
    (b"rd", system::read_insertion, Both),
    (b"rm", definitions::remove, Both),
    (b"rn", definitions::rename, Both),
    (b"rr", numbers::remove_registers, Both),
    (b"rs", pages::restore_spacing, Both),
    (b"rt", pages::return_to_mark, Both),
    (b"so", system::source, Both),
    (b"sp", pages::space, Both),
    (b"ss", do_nothing, Nroff),
    (b"ss", fonts::space_size, Troff),
    (b"sv", pages::save_space, Both),
    (b"ta", layout::tab_stops, Both),
    (b"tc", characters::tab_fill, Both),
    (b"ti", layout::temporary_indent, Both),
    (b"tl", title::title, Both),
    (b"tm", system::terminal_message, Both),
    (b"tr", characters::translate, Both),
    (b"uf", fonts::underline_font, Both),
    (b"ul", fonts::underline, Both),
    (b"vs", layout::vertical_spacing, Both),
    (b"wh", pages::plant_trap, Both),
];

pub fn is_request(name: &[u8]) -> bool {
    REQUESTS.binary_search_by_key(&name, |&(known, ..)| known).is_ok()
}

/// Whether the later edition has a request of this name, old or new.
pub fn is_later_request(name: &[u8]) -> bool {
    is_request(name) || later::REQUESTS.iter().any(|&(known, ..)| known == name)
}

/// The request with this number. Those of the later edition are numbered after all the others.
#[inline]
pub(super) fn numbered(number: usize) -> &'static Entry {
    REQUESTS.get(number).unwrap_or_else(|| &later::REQUESTS[number - REQUESTS.len()])
}

/// Gives their names to the requests of this formatter and edition.
pub(super) fn define(stores: &mut Stores) {
    let formatter = if stores.metrics().is_terminal { Nroff } else { Troff };
    let all = REQUESTS
        .iter()
        .chain(if stores.dialect().has_more_requests { later::REQUESTS } else { &[] })
        .enumerate();
    let known = all.filter(|(_, (.., known_to))| [Both, formatter].contains(known_to));
    stores.macros.add_requests(known.map(|(number, (name, ..))| (number, stores.names.intern(name))));
}

fn do_nothing(_: &mut Formatter, _: &mut Reader) -> Flow {
    Ok(())
}
