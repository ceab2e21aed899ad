//! For every table, the emulated machine strikes where the formatter meant it to.
//!
//! What it meant is read from a twin of the table, with the same measures and codes that cannot be mistaken.

use crate::support;
use crate::support::library::{self, Bare};
use crate::support::random;
use platen::line::{Profile, Typescript};
use platen::paper::Distance;
use platen::termtab::Termtab;
use proptest::prelude::*;

/// Across and down, in 240ths of an inch.
type Place = (i32, i32);

const CLEAR_CODES: &str = r#"
start ""
finish ""
bold-on ""
bold-off ""
newline CR LF
line-up ESC "7"
plot-on DC1
plot-off DC2
plot-up ESC "7"
plot-down LF
plot-right " "
plot-left BS
"#;

/// The table's measure of this name.
fn measure(table: &Termtab, name: &str) -> i32 {
    let text = table.to_string();
    text.lines().find_map(|line| line.strip_prefix(name)?.trim().parse().ok()).unwrap()
}

fn format(table: &Termtab, flags: &str, document: &[u8]) -> Vec<u8> {
    let mut output = Vec::new();
    let _ = platen::nroff::run(
        &library::inputs(document),
        table,
        &library::options(flags),
        &mut Bare::default(),
        &mut output,
    );
    output
}

fn struck(table: &Termtab, flags: &str, document: &[u8]) -> Vec<Place> {
    let mut profile = Profile::of_1979(table);
    profile.model.carriage = Distance(i32::MAX);
    let paper = Typescript::new(format(table, flags, document), profile).typed().into_paper();
    in_order(paper.strikes().map(|strike| (strike.at.x.0, strike.at.y.0)).collect())
}

fn in_order(mut places: Vec<Place>) -> Vec<Place> {
    places.sort_unstable();
    places.dedup();
    places
}

/// `None` if the document asks for one of the misplacements that are tested below.
fn meant(name: &str, table: &Termtab, flags: &str, document: &[u8]) -> Option<Vec<Place>> {
    // Where there are no half lines, a line feed returns the carriage.
    let has_halves = !matches!(name, "lp" | "tn300");
    let halves = if has_halves { "half-up ESC \"8\"\nhalf-down ESC \"9\"\n" } else { "" };
    let twin = format!("platen termtab 1\nlike {name}\n{CLEAR_CODES}{halves}");
    let bytes = format(
        &Termtab::parse("twin", twin.as_bytes(), |_| unreachable!()).unwrap(),
        &flags.replace("-h", ""),
        document,
    );
    let [width, line, half, across, down] =
        ["char-width", "line-height", "half-line", "horizontal-step", "vertical-step"]
            .map(|name| measure(table, name));
    let has = |codes: &[u8]| bytes.windows(codes.len()).any(|window| window == codes);
    if name == "300s-12" && has(b"\x1b9\x1b9") || name == "tn300" && has(b"\x1b7") {
        return None;
    }
    let drops_in_mid_line = bytes.windows(2).any(|pair| !b"\r\n".contains(&pair[0]) && pair[1] == b'\n');
    if flags.contains("-h") && (!has_halves && drops_in_mid_line || has(br"\b/")) {
        return None;
    }
    let (mut places, (mut x, mut y), mut is_plotting, mut bytes) = (Vec::new(), (0, 0), false, bytes.iter());
    while let Some(byte) = bytes.next() {
        let (step, feed) = if is_plotting { (across, down) } else { (width, line) };
        match byte {
            b' ' => x += step,
            0o10 => x -= step,
            b'\r' => x = 0,
            b'\n' => (x, y) = (if has_halves { x } else { 0 }, y + feed),
            0o21 | 0o22 => is_plotting = *byte == 0o21,
            0o33 => y += [-feed, -half, half][usize::from(bytes.next()? - b'7')],
            b'!'..=b'~' => {
                places.push((x, y));
                x += if is_plotting { 0 } else { width };
            }
            _ => {}
        }
        if x < 0 {
            return None;
        }
    }
    Some(in_order(places))
}

#[test]
fn on_the_goldens() {
    let mut sources = support::files_in("golden");
    sources.retain(|path| path.extension().is_some_and(|extension| extension == "roff"));
    for (name, table) in Termtab::builtins() {
        let mut compared = 0;
        for path in &sources {
            let document = [b".po 1i\n", &std::fs::read(path).unwrap()[..]].concat();
            for flags in ["", "-e -h"] {
                let Some(meant) = meant(name, table, flags, &document) else { continue };
                assert!(struck(table, flags, &document) == meant, "-T{name} {flags} {}", path.display());
                compared += 1;
            }
        }
        assert!(compared > sources.len(), "-T{name}: only {compared} runs of {} documents", sources.len());
    }
}

proptest! {
    #![proptest_config(random::seeded(150))]

    /// Here the places are reckoned from the document itself.
    #[test]
    fn on_random_motions(lines in prop::collection::vec(prop::collection::vec((-20..40i32, -9..9i32), 1..8), 1..6)) {
        for (name, table) in Termtab::builtins() {
            let [width, line, across, down] =
                ["char-width", "line-height", "horizontal-step", "vertical-step"].map(|name| measure(table, name));
            let (mut document, mut places) = (format!(".vs {line}u\n.nf\n.sp 12\n"), Vec::new());
            for (number, motions) in (12..).zip(&lines) {
                let (mut x, mut y) = (0, number * line);
                for &(right, lower) in motions {
                    let right = (right * across).max(-x);
                    let lower = down * match name {
                        "tn300" => 0,
                        "300s-12" => (number * line - y) / down + lower / 4,
                        _ => lower,
                    };
                    document += &format!(r"\h'{right}u'\v'{lower}u'x");
                    places.push((x + right, y + lower));
                    (x, y) = (x + right + width, y + lower);
                }
                document += &format!("\\v'{}u'\n", number * line - y);
            }
            prop_assert_eq!(struck(table, "", document.as_bytes()), in_order(places), "-T{}\n{}", name, document);
        }
    }

    #[test]
    fn on_random_text(words in prop::collection::vec(prop::sample::select(&random::WORDS[..]), 1..150)) {
        let document = format!(".po 1i\n.ll 40\n.sp 2\n{}\n", words.join(" "));
        for (name, table) in Termtab::builtins() {
            if let Some(meant) = meant(name, table, "-e -h", document.as_bytes()) {
                prop_assert_eq!(struck(table, "-e -h", document.as_bytes()), meant, "-T{}", name);
            }
        }
    }
}

fn places(name: &str, document: &str) -> Vec<Place> {
    struck(Termtab::builtin(name).unwrap(), "", document.as_bytes())
}

#[test]
fn misplaced_300s_12_spaces_out_again_after_a_drop_in_mid_line() {
    assert_eq!(places("300-12", ".vs 30u\nab\\v'30u'c\n"), [(0, 0), (20, 0), (40, 30)]);
    assert_eq!(places("300s-12", ".vs 30u\nab\\v'30u'c\n"), [(0, 0), (20, 0), (80, 30)]);
}

#[test]
fn misplaced_tn300_goes_down_when_asked_to_go_up() {
    assert_eq!(places("37", ".sp\na\\v'-1'b\n"), [(0, 40), (24, 0)]);
    assert_eq!(places("tn300", ".sp\na\\v'-1'b\n"), [(0, 40), (24, 80)]);
}

#[test]
fn misplaced_lp_reckons_its_tabs_from_the_old_column_after_a_drop_in_mid_line() {
    let last = |flags| struck(Termtab::builtin("lp").unwrap(), flags, b"0123456789\\v'1'x\n").pop();
    assert_eq!([last(""), last("-h")], [Some((10 * 24, 40)), Some((12 * 24, 40))]);
}

#[test]
fn misplaced_plotted_xi_takes_three_columns_and_is_counted_as_one() {
    assert_eq!(places("450", "\\(*C\\h'|5m'x\n").last(), Some(&(7 * 24, 0)));
}

#[test]
fn misplaced_a_motion_past_the_left_stop_is_lost() {
    assert_eq!(places("37", "a\\h'-3m'b\\h'4m'c\n"), [(0, 0), (5 * 24, 0)]);
}
