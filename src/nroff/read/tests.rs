//! The reader alone, with stores and no formatter.

use super::*;
use crate::host::Host;
use crate::host::message::Status;
use crate::nroff::device::{Proportional, Terminal};
use crate::nroff::input::testing::{Bare, document};
use crate::nroff::vocabulary::{Budget, cells, shown};
use crate::source::edition::Edition;

struct Alone {
    system: Bare,
    stores: Stores,
    page_position: Length,
}

impl System for Alone {
    fn host(&mut self) -> &mut dyn Host {
        self.system.host()
    }

    fn budget(&mut self) -> &mut Budget {
        self.system.budget()
    }

    fn flush(&mut self) -> Flow {
        Ok(())
    }

    fn fail(&mut self, _: Status) {}
}

impl Context for Alone {
    fn stores(&self) -> &Stores {
        &self.stores
    }

    fn effects(&mut self) -> Effects<'_> {
        self.stores.effects()
    }

    fn state_register(&self, _: u8) -> Option<i16> {
        None
    }

    fn later_register(&self, _: &[u8]) -> Option<i32> {
        None
    }

    fn page_position_mut(&mut self) -> &mut Length {
        &mut self.page_position
    }

    fn vertical_position(&self) -> Length {
        Length(100)
    }

    fn diversion(&self) -> Option<Name> {
        None
    }

    fn diverted_cells(&self) -> usize {
        0
    }

    fn spread_line(&mut self) {}
}

/// The string `s` is `b`, and the register `b` is 12.
fn reading(text: &str, mut stores: Stores) -> (Reader, Alone) {
    stores.macros.define(Name::single(b's'), &cells("b"));
    stores.registers.entry(Name::single(b'b')).value = 12;
    (
        Reader::new(InputStack::new([document(text)], Edition::V7)),
        Alone { system: Bare::default(), stores, page_position: Length::ZERO },
    )
}

fn rest_of_line(reader: &mut Reader, cx: &mut Alone) -> String {
    shown(&Vec::from_iter(std::iter::from_fn(|| reader.next_before(b'\n'.into(), cx).unwrap())))
}

fn line(text: &str) -> String {
    let (mut reader, mut cx) = reading(&format!("{text}\n"), Stores::for_tests());
    rest_of_line(&mut reader, &mut cx)
}

#[test]
fn an_escape_may_interpolate_the_name_of_another() {
    assert_eq!(line(r"a\n\*s z"), "a12 z");
}

#[test]
fn a_tab_is_measured_from_the_start_of_the_input_line() {
    assert_eq!(line("ab\tc"), "ab<144>c");
}

#[test]
fn a_width_is_interpolated_with_its_top_and_bottom() {
    assert_eq!(line(r"\w'a\db\h'2'' \n(st \n(sb"), "96 40 -20");
}

#[test]
fn copy_mode_interpolates_and_leaves_the_rest() {
    let (mut reader, mut cx) = reading(" \"\\nb \\\\nb \\fB\n", Stores::for_tests());
    reader.copy_string(&mut cx).unwrap();
    assert_eq!(shown(reader.copied()), r"12 \nb \fB");
}

#[test]
fn an_expression_goes_from_left_to_right_in_the_devices_units() {
    let (mut reader, mut cx) =
        reading("1i+1n*2u |3v\n", Stores::new(&Proportional::default(), Dialect::of(Edition::V7), true));
    assert_eq!(reader.length_operand(Unit::Ems, &mut cx), Ok(Some(Length((432 + 30) * 2))));
    assert_eq!(reader.length_operand(Unit::Lines, &mut cx), Ok(Some(Length(117))));
}

#[test]
fn ligatures_are_made_in_text_and_not_in_names() {
    let (mut reader, mut cx) = reading(
        "ff offer office of\n",
        Stores::new(&Proportional::default(), Dialect::of(Edition::V7), true),
    );
    assert_eq!(reader.name_operand(&mut cx), Ok(Some(Name::pair(*b"ff"))));
    assert_eq!(rest_of_line(&mut reader, &mut cx), " o\u{8b}er o\u{8c}ce of");
}

#[test]
fn a_name_is_as_long_as_the_dialect_allows() {
    for (dialect, first) in [(Dialect::of(Edition::V7), "an"), (Dialect::of(Edition::Later), "an-trap")] {
        let stores = Stores::new(&Terminal::model_37(), dialect, true);
        let (mut reader, mut cx) = reading("an-trap x\n", stores);
        let name = reader.name_operand(&mut cx).unwrap().unwrap();
        assert_eq!(cx.stores.names.spelling(name), first.as_bytes());
    }
}
