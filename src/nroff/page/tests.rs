//! The page alone: what is due comes back as a value.

use super::*;
use crate::nroff::device::{Device, Proportional};
use crate::nroff::vocabulary::{Room, cells, shown};

const TRAP: Name = Name::single(b'T');

fn first_page(options: PageOptions) -> (Page, Stores) {
    let mut stores = Stores::for_tests();
    let mut page = Page::new(options, stores.metrics());
    page.set_length(Some(Length(200)));
    page.return_to_top();
    assert_eq!(page.turn(&mut stores), Turn::Begun);
    (page, stores)
}

#[test]
fn a_trap_is_due_once_as_it_is_passed_and_then_a_new_page() {
    let (mut page, _) = first_page(PageOptions::default());
    page.traps_mut().plant(Length(-90), Some(TRAP), &Room::IN_1979);
    assert_eq!(page.clamp_space(Length(500)), Length(110));
    let due = [(); 4].map(|()| page.advance(Length(60), &Proportional::default()).1);
    assert_eq!(due, [Due::Nothing, Due::Trap(TRAP), Due::Nothing, Due::NewPage]);
}

#[test]
fn a_line_is_placed_at_the_offset_with_its_extra_space() {
    let ((mut page, stores), mut device) = (first_page(PageOptions::default()), Proportional::default());
    page.set_offset(Some(Length(7)));
    let mut line = [cells("a  b"), Cell::extra_space(Length(-20)).into()].concat();
    page.begin_line(&stores, &mut device).put_all(&mut line, Some(Default::default()));
    let mut output = Vec::new();
    device.end_line(
        page.advance(Length(40), &Proportional::default()).0.unwrap(),
        stores.settings(Length::ZERO),
        &mut output,
    );
    assert_eq!((&output[..], page.position()), (&b"60:<7>a<48>b\n"[..], Length(60)));
}

#[test]
fn a_diversion_keeps_its_lines_and_leaves_the_page_where_it_was() {
    let ((mut page, mut stores), name) = (first_page(PageOptions::default()), Name::single(b'D'));
    page.begin_diversion(name, false, &mut stores.macros);
    page.set_diversion_trap(Some((Length(30), TRAP)));
    page.begin_line(&stores, &mut Proportional::default()).put(Cell::bare(b'a'));
    assert_eq!(page.advance(Length(40), &Proportional::default()), (None, Due::Trap(TRAP)));
    page.end_diversion(&mut stores);
    assert_eq!(shown(stores.macros.text(name).unwrap().cells()), "a\x19(\n");
    assert_eq!(page.position(), Length::ZERO);
}

#[test]
fn only_the_pages_that_are_wanted_are_fed() {
    let mut options = PageOptions::default();
    options.selection.set_list("2").unwrap();
    let (mut page, mut stores) = first_page(options);
    let mut next =
        || (page.advance(Length(200), &Proportional::default()).0.is_some(), page.turn(&mut stores));
    assert_eq!([next(), next()], [(false, Turn::Begun), (true, Turn::WasLast(2))]);
}
