//! The requests that the later edition adds, and those whose place it takes with its own.

mod characters;
mod flow;
mod layout;
mod names;
mod system;

pub use self::flow::end_block;
use super::KnownTo::Both;
use super::{Entry, Flow, Formatter, Reader, definitions, do_nothing};
use crate::nroff::stores::Stores;
use crate::nroff::stores::registers::DATE;
use crate::nroff::vocabulary::{Cell, Name};

/// In the order of their names. There is no compatibility mode, so a request that ends in 1 is the same as the
/// one without. Those that do nothing are for what neither device has: families, colours and kerning.
pub(super) const REQUESTS: &[Entry] = &[
    (b"aln", names::alias_register, Both),
    (b"als", names::alias, Both),
    (b"am1", definitions::append_to_macro, Both),
    (b"ami", names::append_indirectly, Both),
    (b"ami1", names::append_indirectly, Both),
    (b"as1", definitions::append_to_string, Both),
    (b"blm", flow::blank_line_macro, Both),
    (b"break", flow::leave_loop, Both),
    (b"brp", layout::break_and_spread, Both),
    (b"cflags", do_nothing, Both),
    (b"char", characters::define, Both),
    (b"chop", names::chop, Both),
    (b"color", do_nothing, Both),
    (b"continue", flow::continue_loop, Both),
    (b"cp", do_nothing, Both),
    (b"de1", definitions::define_macro, Both),
    (b"defcolor", do_nothing, Both),
    (b"dei", names::define_indirectly, Both),
    (b"dei1", names::define_indirectly, Both),
    (b"do", flow::run, Both),
    (b"ds1", definitions::define_string, Both),
    (b"ecr", characters::restore_escape, Both),
    (b"ecs", characters::save_escape, Both),
    (b"ev", layout::environment, Both),
    (b"evc", layout::copy_environment, Both),
    (b"fam", do_nothing, Both),
    (b"fchar", characters::define_if_lacking, Both),
    (b"fcolor", do_nothing, Both),
    (b"fp", characters::font_position, Both),
    (b"ftr", characters::translate_font, Both),
    (b"gcolor", do_nothing, Both),
    (b"hla", do_nothing, Both),
    (b"hlm", do_nothing, Both),
    (b"itc", flow::input_trap, Both),
    (b"kern", do_nothing, Both),
    (b"length", names::length, Both),
    (b"lf", do_nothing, Both),
    (b"mso", system::macro_file, Both),
    (b"nop", flow::rest_of_line, Both),
    (b"open", system::refuse, Both),
    (b"opena", system::refuse, Both),
    (b"pi", system::refuse, Both),
    (b"pso", system::refuse, Both),
    (b"rchar", characters::remove, Both),
    (b"return", flow::leave_macro, Both),
    (b"rj", layout::set_right, Both),
    (b"rnn", names::rename_register, Both),
    (b"schar", characters::define_if_lacking, Both),
    (b"shift", flow::shift, Both),
    (b"so", system::source, Both),
    (b"ss", layout::space_size, Both),
    (b"stringdown", names::to_lower_case, Both),
    (b"stringup", names::to_upper_case, Both),
    (b"substring", names::substring, Both),
    (b"sy", system::refuse, Both),
    (b"tm1", system::message, Both),
    (b"tmc", system::message_without_newline, Both),
    (b"tr", characters::translate, Both),
    (b"trin", characters::translate, Both),
    (b"trnt", characters::translate, Both),
    (b"warn", do_nothing, Both),
    (b"while", flow::begin_loop, Both),
];

/// Defines the register `year`, and the string `.T` with the name that groff has for such a device.
pub fn predefine(stores: &mut Stores) {
    let (year, since_1900) = (stores.names.intern(b"year"), stores.registers.entry(DATE[0]).value);
    stores.registers.entry(year).value = 1900 + since_1900;
    let device = if stores.metrics().is_terminal { "ascii" } else { "cat" };
    stores.macros.define(Name::pair(*b".T"), &Vec::from_iter(device.bytes().map(Cell::bare)));
}
