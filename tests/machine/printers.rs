//! What each machine does with its codes, and with bytes that come too fast.

use std::time::Duration;

use crate::support;
use crate::support::random;
use platen::printer::{Model, Printer, Receiver};
use proptest::prelude::*;

/// Each strike as its glyph, and its place across and down.
fn strikes(model: &str, bytes: &[u8]) -> String {
    let paper = Model::named(model).unwrap().print(bytes);
    paper
        .strikes()
        .map(|strike| format!("{}{},{}", strike.glyph, strike.at.x.0, strike.at.y.0))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn each_machine_obeys_its_own_codes() {
    let cases: &[(&str, &[u8], &str)] = &[
        ("33", b"a\x08b\nc\rd", "A0,0 B24,0 C48,40 D0,40"),
        ("35", b"a\tb\x0cc", "A0,0 B192,0 C216,2640"),
        ("37", b"a\nb\x1b8c\x1b9\x1b9d\x1b7e", "a0,0 b0,40 c24,20 d48,60 e72,20"),
        ("37", b"\x0eAJW\x0fA", "α0,0 π24,0 Δ48,0 A72,0"),
        ("37", b"\x1b2  \x1b1\r\ta", "a48,0"),
        ("43", b"a\x08b\x1b7c", "a0,0 b0,0 718,0 c36,0"),
        ("tn300", b"a\x08_\nb", "a0,0 _0,0 b24,40"),
        ("300", b"\x06a \nb\x0b\x0b\x06c\x06\x07d", "a0,0 b4,5 c4,-5 d28,-5"),
        ("300s", b"\x06\x06 \x1b\x06a\x1bhb\x1a\x1bEc\x1bEd", "a4,0 b28,20 c52,-20 c52,-20 d76,-20"),
        ("300", b"\t\x1b2\r\ta\tb", "a384,0 b576,0"),
        ("300s", b"\t\x1b2\r\ta\tb", "a384,0 b576,0"),
        ("300s", b"\x1b\t  \x1b1\r\ta\tb", "a48,0 b72,0"),
        ("450", b"\x1b7a", "a0,0"),
        ("450", b"  \x1b9\x1b\t\x02a\x1b\x0b\x03b\x1b6\rcd", "a24,0 b48,80 c48,80 d72,80"),
        ("450", b"\x1b3 a\x1b\n\x1b4b\x1bUc\x1bDd", "a4,0 b4,-5 c28,15 d52,-5"),
        ("450", b"\x1b\x1f\x0b\x1b\x1e\x07ab\nc", "a0,0 b20,0 c40,30"),
        ("450", b"\x1b3a\rbc", "a0,0 b0,0 c24,0"),
        ("630", b"\x1b\t\x0ba\x1b\x0b\x05b\x1b\x08c", "a240,0 b264,160 c286,160"),
        ("630", b"   \x1b6ab\x1b5cd", "a72,0 b48,0 c24,0 d48,0"),
        ("630", b"  \x1b9\r\nab\x1b\rPc", "a48,40 b72,40 c0,40"),
        ("630", b"\x1bOa\x1b&\x1bWb\x1b&\x1bEc \x1bRd", "a0,0 a0,0 b24,0 b26,0 _48,0 c48,0 _72,0 d96,0"),
        ("630", b"\x1b7ab\rc\x1bY", "c0,0 ¢24,0"),
        ("630", b"\n\x1bT\n\x1bL\na", "a0,2680"),
        ("832", b"\x1bP \x0b\x1bNa\x1b9b", "a4,-5 b28,15"),
        ("a1", b"\x1b4 \x05\x1bRa\x1bBb\x1bSc", "a4,-5 b28,15 c52,-5"),
        ("lp", b"a\nb\x1b7c", "a0,0 b0,40 c24,0"),
    ];
    for (model, bytes, expected) in cases {
        assert_eq!(strikes(model, bytes), *expected, "{model}: {}", bytes.escape_ascii());
    }
}

#[test]
fn the_red_ribbon_is_shifted_in_and_out() {
    let inks: Vec<_> = Model::named("630")
        .unwrap()
        .print(b"a\x1bAb\x1bBc")
        .strikes()
        .map(|strike| format!("{:?}", strike.ink))
        .collect();
    assert_eq!(inks, ["Black", "Red", "Black"]);
}

#[test]
fn a_long_line_piles_up_in_the_last_column() {
    for (model, columns) in [("33", 72), ("37", 80), ("43", 132), ("tn300", 118), ("630", 132)] {
        let paper = Model::named(model).unwrap().print(&[b'x'; 200]);
        assert_eq!(paper.marks().len(), columns, "{model}");
    }
}

/// Sends `bytes` at so many a second, and gives the machine when it has come to rest.
fn sent(model: &str, bytes: &[u8], per_second: u32) -> Receiver {
    let mut receiver = Receiver::new(&Model::named(model).unwrap(), true);
    (1..)
        .zip(bytes)
        .for_each(|(count, &byte)| receiver.receive(byte, Duration::from_secs(count) / per_second));
    receiver.finish();
    receiver
}

#[test]
fn a_strict_model_33_needs_time_for_its_carriage() {
    let line = |fill: &str| format!("{}\r\n{fill}HELLO", "X".repeat(70));
    let hurried = sent("33", line("").as_bytes(), 10);
    assert_eq!((hurried.lost(), &*hurried.printer().paper().rows(0)[1].text()), (1, "ELLO"));
    assert_eq!(sent("33", line("\0").as_bytes(), 10).lost(), 0);
}

#[test]
fn a_diablo_asks_for_a_rest_before_it_overflows() {
    let mut diablo = sent("630", &[&[b'x'; 300][..], b"\x03"].concat(), 120);
    assert_eq!((diablo.lost(), &diablo.take_replies()[..]), (0, &b"\x13\x11\x06"[..]));
    assert!(sent("630", &[b'x'; 600], 120).lost() > 100);
}

#[test]
fn only_a_machine_that_is_known_to_sends_xoff() {
    let say_stop = |model: &Model| sent(model.name, &[b'\n'; 400], 960).take_replies().contains(&0o23);
    assert_eq!(Model::all().filter(say_stop).map(|model| model.name).collect::<Vec<_>>(), ["630", "lp"]);
}

#[test]
fn the_832_keeps_up_with_thirty_characters_a_second() {
    assert_eq!(sent("832", &[b'x'; 2000], 30).lost(), 0);
    assert_ne!(sent("832", &[b'x'; 2000], 32).lost(), 0);
}

#[test]
fn a_machine_takes_nothing_until_its_motor_is_up_to_speed() {
    for (model, milliseconds, lost) in
        [("tn300", 429, 1), ("tn300", 430, 0), ("37", 999, 1), ("37", 1000, 0), ("33", 0, 0)]
    {
        let mut receiver = Receiver::new(&Model::named(model).unwrap(), true);
        receiver.start_motor(Duration::from_secs(5));
        receiver.receive(b'a', Duration::from_millis(5000 + milliseconds));
        assert_eq!(receiver.lost(), lost, "{model} after {milliseconds} ms");
    }
    support::run("render --strict --printer tn300", ".pl 1\nabcdefghijklmnop\n")
        .says(0, &["lost 12 ", "mnop"]);
}

#[test]
fn the_model_43_types_thirteen_to_the_inch_on_its_own_forms() {
    let line = format!(".pl 51\n.nf\n{}\n.bp\ntwo\n", "x".repeat(130));
    let folder = support::Folder::with(&[("in", &line)]);
    folder.run("render --printer 43 --paper fanfold --dpi 130 in --output out.png").quiet();
    let picture = tiny_skia::Pixmap::decode_png(&folder.read("out.png")).unwrap();
    assert_eq!((picture.width(), picture.height()), (12 * 130, 17 * 130 / 2));
    let is_inked = |x: &u32| (0..22).any(|y| picture.pixel(*x, y).unwrap().red() < 100);
    let inked: Vec<u32> = (0..picture.width()).filter(is_inked).collect();
    let width = inked[inked.len() - 1] - inked[0];
    assert!((1295..=1300).contains(&width), "130 characters take {width} dots");
    assert!(folder.path("out-2.png").exists() && !folder.path("out-3.png").exists());
}

#[test]
fn a_png_tells_its_resolution() {
    let folder = support::Folder::with(&[("in", ".nf\ntext\n")]);
    for (flags, per_metre) in [("", 5906), ("--dpi 72", 2835)] {
        folder.run(&format!("render {flags} in --output out.png")).quiet();
        let reader = png::Decoder::new(std::io::Cursor::new(folder.read("out.png"))).read_info().unwrap();
        let told = reader.info().pixel_dims.map(|dots| (dots.xppu, dots.yppu, dots.unit));
        assert_eq!(told, Some((per_metre, per_metre, png::Unit::Meter)));
    }
}

#[test]
fn trace_explains_each_code() {
    let stream = b"\x1b4Plain text\r\n\x1b3\x1b\n\x1b\n o\x1b4\x1b\x1f\x0b\x1b7lost\r\x1b]2;\x07\x1b";
    insta::assert_snapshot!(support::run("trace --printer 630", stream).quiet());
}

proptest! {
    #![proptest_config(random::seeded(300))]

    #[test]
    fn bytes_split_anywhere_give_the_same_paper(bytes in random::codes(), cuts in any::<[prop::sample::Index; 2]>()) {
        let mut cuts = cuts.map(|cut| cut.index(bytes.len() + 1));
        cuts.sort_unstable();
        for model in Model::all() {
            let mut printer = Printer::new(&model);
            [&bytes[..cuts[0]], &bytes[cuts[0]..cuts[1]], &bytes[cuts[1]..]].iter().for_each(|piece| printer.feed(piece));
            prop_assert_eq!(printer.paper(), &model.print(&bytes));
        }
    }

    #[test]
    fn parity_and_fill_change_nothing(bytes in random::codes()) {
        let padded: Vec<u8> = bytes.iter().flat_map(|&byte| [byte ^ 0o200, 0, 0o377]).collect();
        for model in Model::all() {
            prop_assert_eq!(model.print(&padded), model.print(&bytes));
        }
    }
}
