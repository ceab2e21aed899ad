//! With `--printer`, or with neither it nor `-T`, a page of roff is fitted to the machine, and every word can be read.

use std::collections::HashMap;

use platen::job::Settings;
use platen::nroff::Edition;
use platen::paper::Paper;
use platen::printer::Model;
use proptest::prelude::*;

use crate::support::library::{self, Bare};
use crate::support::{self, random, run};

/// The lines that have ink, without the blanks at their ends.
fn lines(flags: &str, roff: &str) -> Vec<String> {
    let ran = run(&format!("render --source {flags}"), roff).says(0, &[]);
    assert!(!ran.err.contains("wider") && !ran.err.contains("left out"), "{}", ran.err);
    ran.out.lines().map(|line| line.trim_end().to_owned()).filter(|line| !line.is_empty()).collect()
}

fn equation(equation: &str) -> Vec<String> {
    lines("--printer lp", &format!("above\n.br\n.EQ\n{equation}\n.EN\n.br\nbelow\n"))
}

#[test]
fn an_equation_takes_whole_lines_on_a_machine_that_has_no_half_ones() {
    let document = ".LP\nThe line above the equation is long enough to reach the middle.\n\
                    .EQ\nT = sum from i=1 to n left ( c sub i over r + tau right )\n.EN\n\
                    The line below the equation is long enough to reach the middle.\n";
    let page = [
        "The line above the equation is long enough to reach the mid-",
        "dle.",
        "                           ( c      )",
        "                         n (  i     )",
        "                      T=sum( -- +tau)",
        "                        i=1( r      )",
        "The line below the equation is long enough to reach the mid-",
        "dle.",
    ];
    for machine in ["33", "35", "43", "tn300", "lp"] {
        let typed = lines(&format!("--printer {machine}"), document);
        assert_eq!(typed[..8].join("\n").to_uppercase(), page.join("\n").to_uppercase(), "{machine}");
    }
}

#[test]
fn each_form_of_an_equation_can_be_read_in_whole_lines() {
    assert_eq!(equation("x sub 1 sup 2 - a over b"), ["above", " 2   a", "x - ---", " 1   b", "below"]);
    assert_eq!(equation("sqrt {2 pi r} + a hat"), ["above", "             ^", "sqrt(2 pi r)+a", "below"]);
    assert_eq!(equation("left [ pile { 1 above 0 } right ]"), ["above", "[1]", "[0]", "below"]);
}

#[test]
fn a_half_line_joins_its_line_unless_it_would_then_be_misread() {
    assert_eq!(lines("--printer lp", "H\\d2\\uO, noted\\u[1]\\d\n"), ["H2O, noted[1]"]);
    assert_eq!(lines("--printer lp", ".nf\none\n10\\u6\\d\n"), ["one", "  6", "10"]);
    // What neqn has made for a machine with half lines.
    let set = run("neqn", ".nf\nabove the line\n.EQ\nx sub i sup 2\n.EN\nbelow the line\n").quiet();
    assert_eq!(lines("--printer lp", &set), ["above the line", " 2", "x", " i", "below the line"]);
}

#[test]
fn a_character_that_the_machine_lacks_has_the_same_stand_in_as_in_plain_text() {
    let text = "Cut ½ inch at 45°, § 2: α ≥ Ω, Привет.\n";
    for machine in ["33", "43", "lp"] {
        let plain = run(&format!("render --text --printer {machine}"), text).out;
        let escaped = "Cut \\(12 inch at 45\\(de, \\(sc 2: \\(*a \\(>= \\(*W, Привет.\n";
        assert_eq!(lines(&format!("--printer {machine}"), escaped), [plain.trim()], "{machine}");
    }
    let ran = run("render --printer 33", ".LP\nCut \\(12 inch at 45\\(de, \\(*t.\n");
    ran.says(0, &["CUT 1/2 INCH AT 45DEG, T.", "the Teletype Model 33 lacks ½ ° τ; other"]);
}

#[test]
fn with_a_table_alone_the_page_is_that_of_1979_and_the_message_shows_the_character() {
    let document = format!(".nf\n45\\(de {}END\n", "word ".repeat(30));
    let ran = run("render -Tlp", &document).says(0, &["lacks °, which will be left out", "wider than"]);
    assert!(ran.out.starts_with("45 word") && !ran.out.contains("END"));
}

#[test]
fn a_sound_page_keeps_the_bytes_of_1979() {
    for (machine, table) in [("37", "37"), ("450", "450"), ("cat", "")] {
        let mut settings = Settings::new(library::options(""));
        (settings.machine.model, settings.emboldens) = (Model::named(machine), Some(false));
        let fitted = library::printout(settings, support::PAPER.as_bytes(), &mut Bare::default()).unwrap();
        let flag = if table.is_empty() { "--printer cat".to_owned() } else { format!("-T{table}") };
        let mut format = support::platen();
        let formatted = support::feed(format.arg("format").args(flag.split(' ')), support::PAPER.as_bytes());
        let as_formatted = platen::line::Typescript::new(formatted.stdout, fitted.typescript.profile.clone());
        assert!(fitted.typescript.driven_bytes() == as_formatted.driven_bytes(), "{machine}");
    }
}

const LONG_PAGE: &str = ".TH SPOOL 1 2025-01-02 spool manual\n.SH EXAMPLES\n.EX\n\
    spool --wind fast --colour black-and-red --length 12m --width 13mm --output /var/spool/ribbons/new/and/black END\n\
    .EE\n.PP\n.UR https://example.org/a/very/long/path/that/goes/on/and/on/for/more/than/one/line/index.html\n\
    The guide\n.UE .\n";

#[test]
fn an_example_and_an_address_are_folded() {
    assert_eq!(
        lines("--printer 33", LONG_PAGE)[2..7],
        [
            "     SPOOL --WIND FAST --COLOUR BLACK-AND-RED --LENGTH 12M --WIDTH 13MM",
            "       --OUTPUT /VAR/SPOOL/RIBBONS/NEW/AND/BLACK END",
            "     THE GUIDE",
            "     <HTTPS://EXAMPLE.ORG/A/VERY/LONG/PATH/THAT/GOES/ON/AND/ON/FOR/MORE/",
            "       THAN/ONE/LINE/INDEX.HTML>.",
        ]
    );
    for flags in ["", "--printer cat"] {
        let page = lines(flags, LONG_PAGE).concat().replace(' ', "");
        assert!(page.contains("--output/var/spool/ribbons/new/and/blackEND"), "{page}");
        assert!(page.contains("for/more/than/one/line/index.html>."), "{page}");
    }
}

#[test]
fn a_word_beyond_the_limits_of_1979_is_whole() {
    let address = "abcdefghi/".repeat(90);
    assert_eq!(lines("--printer lp", &format!(".br\n{address}\n")).concat().replace(' ', ""), address);
}

#[test]
fn the_last_entry_of_a_wide_table_goes_on_in_its_own_column() {
    let table = ".TS\nl l.\nspool\tholds the ribbon as it is wound\n_\npawl\tturns it\n.TE\n";
    let page = ["spool   holds the ribbon as it", "        is wound", &"_".repeat(30), "pawl    turns it"];
    assert_eq!(lines("--printer lp --columns 30", table), page);
}

#[test]
fn text_is_filled_to_the_carriage_where_the_line_is_longer() {
    let words = "one two three four five six seven eight nine ten ".repeat(4);
    let typed = lines("--printer 33", &format!(".po 1i\n.ll 7i\n.nh\n.tl 'a''z'\n{words}\n"));
    assert_eq!(typed.iter().map(String::len).take(4).collect::<Vec<_>>(), [72; 4]);
}

#[test]
fn no_part_of_a_title_and_no_tabbed_text_is_struck_over_another() {
    assert_eq!(lines("", ".lt 20\n.tl 'a long left side'centre'right'\n"), ["a long left side centre right"]);
    assert_eq!(lines("", ".lt 20\n.tl ''an equation here'(1)'\n"), ["an equation here (1)"]);
    assert_eq!(lines("", ".nf\n.ta 12R\nleft side\tright side\n"), ["left side right side"]);
    assert_eq!(lines("", ".nf\n.ta 4\nleft side\tright side\n"), ["left side right side"]);
}

#[test]
fn a_line_that_runs_into_the_next_column_is_parted_from_it_but_overprinting_is_not() {
    let columns = ".nf\n.sp\n.mk\na line that is too wide\nshort\n.rt\n.in 10\nsecond\ncolumn\n";
    assert_eq!(lines("", columns), ["a line that is too wide", "          second", "short     column"]);
    let touching = ".nf\n.sp\n.mk\nten across\nshort\n.rt\n.in 10\nsecond\n";
    assert_eq!(lines("--printer 630", touching), ["ten across", "          second", "short"]);
    assert_eq!(lines("", ".nf\nstruck out\n.sp -1\n       XXX\n").len(), 1);
}

#[test]
fn folded_lines_leave_each_head_and_foot_in_its_place() {
    let example =
        (1..=150).map(|number| format!("{number} {}\n", "word ".repeat(number % 37))).collect::<String>();
    let page = format!(".TH SPOOL 1 2025-01-02 spool manual\n.SH EXAMPLES\n.EX\n{example}.EE\n");
    let whole = run("render --printer 33", &page).out;
    let places = |words: &str| -> Vec<usize> {
        whole.lines().enumerate().filter(|(_, line)| line.contains(words)).map(|(at, _)| at % 66).collect()
    };
    assert_eq!((places("SPOOL(1)"), places("2025-01-02")), (vec![3; 6], vec![62; 6]));
    assert_eq!(whole.matches("WORD").count(), (1..=150).map(|number| number % 37).sum::<usize>());
    // A page has the same lines when it is the only one that nroff prints.
    let third = run("render --printer 33 -o3", &page).out;
    assert!(third.lines().eq(whole.lines().skip(2 * 66).take(66)));
}

#[test]
fn only_the_formatter_of_1979_stops_after_page_10000() {
    let roff = ".nr % 9998\n.pn 9999\none\n.bp\ntwo\n.bp\nthree\n";
    assert_eq!(lines("", roff), ["one", "two", "three"]);
    assert_eq!(lines("-T37", roff), ["one", "two"]);
    assert_eq!(lines("-T37 --edition later", roff), ["one", "two", "three"]);
    assert_eq!(lines("-10000", roff), ["one", "two"]);
    let text = "x\x0c".repeat(10_050) + "LASTWORD\n";
    assert!(run("render --printer cat --page-lines 2", text).says(0, &[]).out.contains("LASTWORD"));
    run("render --edition later --max-pages 10100", ".pl 1\n.while 1 .nop\n").says(3, &["--max-pages"]);
}

const EQUATIONS: [&str; 6] = [
    "x sub i sup 2",
    "sum from i=1 to n left ( c sub i over r + tau right )",
    "{-b +- sqrt {b sup 2 - 4ac}} over 2a",
    "e sup {x sup 2} over {1 + 1 over y}",
    "left [ matrix { ccol { a above b } ccol { c over d above 0 } } right ]",
    "a sub 0 + b sub 1 x + c sub 2 x sup 2 + d sub 3 x sup 3 + e over f + g over h + k sub 4 x sup 4 + m over n",
];

/// A part of a paper, with the number of words of prose in it.
fn passage() -> impl Strategy<Value = (usize, usize, usize)> {
    (0..9_usize, 1..40_usize, 0..EQUATIONS.len())
}

/// A paper whose words of prose all differ and are never hyphenated, and those words.
fn paper(passages: &[(usize, usize, usize)]) -> (String, Vec<String>) {
    let (mut paper, mut words) = (String::from(".EQ\ndelim $$\n.EN\n.LP\n"), Vec::<String>::new());
    for &(kind, count, equation) in passages {
        let letter = |number: usize| char::from(b"bdghkmnprstvw"[number % 13]);
        let word = |n: usize| {
            format!("\\%q{}a{}o{}{}z", letter(n), letter(n / 13), letter(n / 169), "u".repeat(n % 7))
        };
        let new = Vec::from_iter((words.len()..words.len() + count).map(word));
        let (prose, equation) = (new.join(" "), EQUATIONS[equation]);
        let (half, rest) = (new[..count / 2].join(" "), new[count / 2..].join(" "));
        let rows = |entry: fn(&[String]) -> String| -> String {
            let row = |row: &[String]| row.chunks(3).map(entry).collect::<Vec<_>>().join("\t") + "\n";
            new.chunks(12).map(row).collect()
        };
        paper += &match kind {
            0 => format!(".PP\n{prose}\n"),
            1 => format!("{half} ${equation}$ {rest}\n"),
            2 => format!("{half}\n.EQ (1)\n{equation}\n.EN\n{rest}\n"),
            3 => format!(".DS\n{prose}\n.DE\n"),
            4 => format!(".TS\ncenter box;\nl | l l l.\n{}.TE\n", rows(|words| words.join(" "))),
            5 => format!(
                ".TS\nallbox;\nlw(3i) l lw(3i) l.\n{}.TE\n",
                rows(|words| format!("T{{\n{}\nT}}", words.join(" ")))
            ),
            6 => format!("{half} x\\u2\\d y\\d1\\u\n.FS\n{rest}\n.FE\n"),
            7 => format!(".2C\n{prose}\n"),
            _ => format!(".IP {}\n{}\n", new[0], new[1..].join(" ")),
        };
        words.extend(new.iter().map(|word| word.replace(r"\%", "")));
    }
    (paper, words)
}

/// Each line of the paper as its letters, in small letters and in order from the left, with those that share a place.
fn read(paper: &Paper) -> (Vec<String>, Vec<(char, char)>) {
    let mut marks = Vec::new();
    for page in 0..paper.page_count() {
        marks.extend(
            paper.page(page).iter().map(|strike| ((page, strike.at.y.0, strike.at.x.0), strike.glyph)),
        );
        marks.extend(paper.flashes(page).iter().map(|flash| ((page, flash.y.0, flash.x.0), flash.character)));
    }
    marks.retain(|(_, glyph)| glyph.is_ascii_alphanumeric());
    marks.sort_unstable();
    marks.dedup();
    let shared = marks.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| (pair[0].1, pair[1].1));
    let mut lines: HashMap<(usize, i32), String> = HashMap::new();
    for &((page, y, _), glyph) in &marks {
        lines.entry((page, y)).or_default().push(glyph.to_ascii_lowercase());
    }
    (lines.into_values().collect(), shared.collect())
}

proptest! {
    #![proptest_config(random::seeded(12))]

    #[test]
    fn on_every_machine_each_word_is_on_the_paper_and_no_two_letters_share_a_place(
        passages in prop::collection::vec(passage(), 1..14),
        is_later in any::<bool>(),
    ) {
        let (roff, words) = paper(&passages);
        for model in Model::all().chain([Model::TYPESETTER]) {
            let mut settings = Settings::new(library::options("-ms"));
            settings.machine.model = Some(model);
            settings.options.edition = if is_later { Edition::Later } else { Edition::V7 };
            let typescript = library::printout(settings, roff.as_bytes(), &mut Bare::default()).unwrap().typescript;
            let printer = typescript.typed();
            let (lines, shared) = read(printer.paper());
            let lost = words.iter().find(|word| !lines.iter().any(|line| line.contains(word.as_str())));
            prop_assert_eq!((lost, shared, typescript.overrun(&printer)), (None, vec![], None), "{}:\n{}", model.name, roff);
        }
    }
}
