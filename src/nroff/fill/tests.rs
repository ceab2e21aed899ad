//! The filler alone, given cells.

use super::*;
use crate::nroff::stores::Measure;
use crate::nroff::vocabulary::{cells, shown};

const COLUMN: Length = Length(24);

fn with_line_length(columns: i16) -> Stores {
    let mut stores = Stores::for_tests();
    stores.env.change(Measure::LineLength, Some(COLUMN * columns));
    stores
}

/// The finished line, with its indent and its padding shown as spaces.
fn finished(filler: &mut Filler, stores: &mut Stores) -> String {
    let FinishedLine { indent, cells, mut padding, .. } = filler.finish_line(stores);
    let spaces = |width: Length| " ".repeat((width / COLUMN) as usize);
    let text = shown(cells);
    let mut words = text.split(' ');
    let first = spaces(indent) + words.next().unwrap();
    words.fold(first, |line, word| line + &spaces(COLUMN + padding.for_next_gap()) + word)
}

fn filled(text: &str, mut stores: Stores) -> Vec<String> {
    let (mut filler, mut lines) = (Filler::default(), Vec::new());
    filler.begin_word(&stores);
    for cell in cells(text) {
        if filler.add_to_word(cell, stores.characters.width(cell), &stores) == Gathered::Whole {
            while filler.has_whole_word() && filler.fit_word(&mut stores, || Length::MAX) == Fit::LineIsFull {
                filler.end_full_line(&stores);
                lines.push(finished(&mut filler, &mut stores));
            }
            filler.begin_word(&stores);
        }
    }
    if filler.flush(&mut stores, || Length::MAX) {
        lines.push(finished(&mut filler, &mut stores));
    }
    lines
}

#[test]
fn padding_changes_sides_and_spares_the_last_line() {
    assert_eq!(filled("a b c dd e f gg h\n", with_line_length(6)), ["a b  c", "dd e f", "gg h"]);
    assert_eq!(filled("a b c d e f g\n", with_line_length(6)), ["a b  c", "d  e f", "g"]);
}

#[test]
fn a_word_breaks_at_the_last_place_that_leaves_room_for_a_hyphen() {
    assert_eq!(filled("a b-c-d-e\n", with_line_length(7)), ["a  b-c-", "d-e"]);
    assert_eq!(filled("the paper\n", with_line_length(8)), ["the  pa-", "per"]);
}

#[test]
fn a_first_word_that_cannot_fit_sticks_out_as_little_as_it_can() {
    assert_eq!(filled("abcd-ef-g hijk\n", with_line_length(3)), ["abcd-", "ef-", "g", "hijk"]);
}

#[test]
fn a_line_adjusted_at_the_right_has_its_room_before_it() {
    let mut stores = with_line_length(6);
    stores.env.adjust(Some(b'r'));
    assert_eq!(filled("a b c d\n", stores), [" a b c", "     d"]);
}

#[test]
fn an_overflow_is_handed_back_once() {
    let (mut filler, stores) = (Filler::default(), Stores::for_tests());
    let overflows = (0..300).filter_map(|_| {
        filler.add_to_word(Cell::bare(b'x'), COLUMN, &stores);
        filler.take_overflow()
    });
    assert_eq!(overflows.collect::<Vec<_>>(), [Overflow::Word]);
}
