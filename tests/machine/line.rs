//! What goes on the line, and whole documents sent to strict machines on a simulated clock.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use crate::support;
use crate::support::library::{self, Bare};
use crate::support::random;
use crate::support::{Folder, PAPER};
use platen::line::{
    Cause, Flow, Operator, Order, Parity, Port, Profile, Progress, Stopped, Typescript, Warning,
};
use platen::paper::{Paper, Strike};
use platen::printer::{Model, Receiver};
use platen::termtab::Termtab;
use proptest::prelude::*;

fn typescript(model: &Model, table: &str, document: &str) -> Typescript {
    let formatted = support::run(&format!("format -T{table}"), document).says(0, &[]).out;
    Typescript::new(formatted.into(), Profile::best(model, Termtab::builtin(table).unwrap())).adapted()
}

fn paper_on(model: &Model) -> Typescript {
    typescript(model, Profile::best_table(model), PAPER)
}

/// Double strikes count, and their order does not.
fn strikes(paper: &Paper) -> Vec<Strike> {
    let mut strikes: Vec<Strike> = paper.strikes().collect();
    strikes.sort_unstable();
    strikes
}

/// A strict machine that answers with odd parity.
struct Simulated {
    machine: Receiver,
    character_time: Duration,
    now: Duration,
    arrival: Duration,
    replies: VecDeque<u8>,
    sent: Vec<u8>,
    /// After so many bytes nothing more is heard from it.
    dies_after: usize,
}

impl Simulated {
    fn new(profile: &Profile) -> Self {
        let mut machine = Receiver::new(&profile.model, true);
        machine.start_motor(Duration::ZERO);
        Self {
            machine,
            character_time: profile.settings.character_time(),
            now: Duration::ZERO,
            arrival: Duration::ZERO,
            replies: VecDeque::new(),
            sent: Vec::new(),
            dies_after: usize::MAX,
        }
    }

    fn print(&mut self, typescript: &Typescript, stop_at: Duration) -> Result<(), Stopped> {
        struct Impatient(Duration);
        impl Operator for Impatient {
            fn attend(&mut self, progress: Progress) -> Order {
                if progress.time_left < self.0 { Order::Stop } else { Order::Go }
            }
        }
        let sent = typescript.wire().send(self, &mut Impatient(stop_at));
        self.machine.finish();
        sent
    }
}

impl Port for Simulated {
    fn now(&self) -> Duration {
        self.now
    }

    fn send(&mut self, byte: u8) -> io::Result<bool> {
        self.arrival = self.arrival.max(self.now) + self.character_time;
        self.machine.receive(byte, self.arrival);
        self.sent.push(byte);
        Ok(true)
    }

    fn receive(&mut self, wait: Duration) -> io::Result<Option<u8>> {
        self.now += wait;
        self.machine.run_until(self.now);
        self.replies.extend(self.machine.take_replies());
        Ok(self
            .replies
            .pop_front()
            .filter(|_| self.sent.len() < self.dies_after)
            .map(|byte| Parity::Odd.apply(byte)))
    }

    fn is_clear_to_send(&mut self) -> bool {
        self.machine.waiting() < 100 && self.sent.len() < self.dies_after
    }
}

#[test]
fn every_profile_prints_a_whole_paper_and_loses_nothing() {
    for model in Model::all() {
        let plain = paper_on(&model);
        let mut filled = plain.clone();
        (filled.profile.settings.fills, filled.profile.settings.flow) = (true, Flow::None);
        let mut fast = plain.clone();
        (fast.profile.settings.baud, fast.profile.settings.flow) = (2400, Flow::None);
        for typescript in [&plain, &plain.quickened(), &filled, &fast] {
            let mut line = Simulated::new(&typescript.profile);
            line.print(typescript, Duration::ZERO).unwrap();
            assert_eq!(line.machine.lost(), 0, "{}", model.name);
            assert!(
                strikes(line.machine.printer().paper()) == strikes(plain.typed().paper()),
                "{}",
                model.name
            );
            let (taken, estimate) = (line.machine.finish().max(line.now), typescript.wire().duration());
            assert!(taken.abs_diff(estimate) < estimate / 5, "{}: {taken:?}, not {estimate:?}", model.name);
        }
    }
}

#[test]
fn each_flow_control_keeps_a_diablo_whole_and_notices_its_silence() {
    let mut typescript = paper_on(&Model::named("630").unwrap());
    (typescript.profile.settings.waits, typescript.profile.settings.baud) = (0, 9600);
    for (flow, silence) in [(Flow::Etx, "NoAck"), (Flow::Xon, ""), (Flow::Hardware, "Stalled")] {
        typescript.profile.settings.flow = flow;
        let mut line = Simulated::new(&typescript.profile);
        line.print(&typescript, Duration::ZERO).unwrap();
        assert_eq!(line.machine.lost(), 0, "{flow:?}");
        if !silence.is_empty() {
            let mut line = Simulated { dies_after: 2000, ..Simulated::new(&typescript.profile) };
            let stopped = line.print(&typescript, Duration::ZERO).unwrap_err();
            assert_eq!((&*format!("{:?}", stopped.cause), stopped.pages_complete), (silence, 1));
        }
    }
    typescript.profile.settings.flow = Flow::None;
    assert!(typescript.wire().received_blindly().lost() > 1000);
}

#[test]
fn a_flow_control_that_the_machine_may_lack_is_not_relied_on() {
    for name in ["450", "300", "300s", "832", "a1"] {
        for flow in [Flow::Xon, Flow::Hardware] {
            let mut typescript = paper_on(&Model::named(name).unwrap());
            (typescript.profile.settings.flow, typescript.profile.settings.baud) = (flow, 1200);
            let (wire, description) = (typescript.wire(), typescript.profile.model.description);
            assert_eq!(wire.received_blindly().lost(), 0, "{name}");
            assert_eq!(typescript.warnings(&wire), [Warning::UnknownFlow(description)]);
            typescript.profile.settings.waits = 0;
            assert!(matches!(typescript.warnings(&typescript.wire())[..], [Warning::Loses(100..)]), "{name}");
        }
    }
    let mut known = paper_on(&Model::named("630").unwrap());
    known.profile.settings.flow = Flow::Xon;
    assert_eq!(known.warnings(&known.wire()), []);
}

#[test]
fn quick_tabs_are_right_whatever_stops_the_machine_had() {
    let document = format!(".nf\n{}", "a\\h'5i'b\n".repeat(60));
    let stray_stops = [b" \x1b1".repeat(70), b"\r".to_vec()].concat();
    let clearings: [(&str, &[u8]); 3] = [
        ("300", b" \x1b2 \x1b2"),
        ("300s", &[&b"\x1b\t"[..], &[0; 8]].concat()),
        ("37", &[&b"\x1b2"[..], &[0; 40]].concat()),
    ];
    for (name, clearing) in clearings {
        let model = Model::named(name).unwrap();
        let plain = typescript(&model, Profile::best_table(&model), &document);
        let quick = plain.quickened().driven_bytes();
        assert!(quick.windows(clearing.len()).any(|codes| codes == clearing), "{name}");
        let paper = model.print(&[&stray_stops[..], &quick].concat());
        assert!(strikes(&paper) == strikes(plain.typed().paper()), "{name}");
    }
}

#[test]
fn pages_that_do_not_fit_the_model_43s_forms_are_warned_of() {
    let folder = Folder::with(&[("typed", &"line\n".repeat(132)), ("fitted", ".pl 51\none\n.bp\ntwo\n")]);
    let print = |flags| folder.run(&format!("print --printer 43 --dry-run {flags}"));
    print("--formatted typed").says(0, &["3 pages", "across forms of 51 lines", ".pl 51"]);
    assert!(print("--formatted typed --page-lines 66").quiet().starts_with("2 pages"));
    assert!(print("--source typed").quiet().starts_with("1 page"));
    assert!(print("fitted").quiet().starts_with("2 pages"));
}

#[test]
fn an_interruption_anywhere_leaves_the_machine_as_it_was_found() {
    let document = ".pl 4\n\\(*p\\(*a \\fB\\(*S bold\\fP x\\u2\\d\n.br\n\\(*w\\(*f \\fIend\\fP\n";
    for model in Model::all() {
        let plain = typescript(&model, Profile::best_table(&model), document);
        for typescript in [plain.quickened(), plain] {
            for hundredths in 1..100 {
                let mut line = Simulated::new(&typescript.profile);
                let sent = line.print(&typescript, typescript.wire().duration() * hundredths / 100);
                assert!(matches!(sent, Ok(()) | Err(Stopped { cause: Cause::Interrupted, .. })));
                let mut printer = model.print(&[&line.sent[..], b"AB"].concat());
                printer.keep_last(2);
                let after: Vec<_> = printer.strikes().map(|strike| (strike.glyph, strike.at.x.0)).collect();
                assert_eq!(
                    after,
                    [('A', 0), ('B', model.ruling.pitch.0)],
                    "{}: {}",
                    model.name,
                    line.sent.escape_ascii()
                );
            }
        }
    }
}

#[test]
fn resuming_gives_just_the_remaining_pages_in_the_right_state() {
    let document =
        format!(".nf\n\\fB{}\\v'3u'\\(*p\n{}", "bold \\(*a\n".repeat(100), "x\\u2\\d\n".repeat(100));
    for (model, table) in [("33", "lp"), ("37", "37"), ("300s", "300s"), ("630", "450-12-8"), ("a1", "a1")] {
        let whole = typescript(&Model::named(model).unwrap(), table, &document);
        let paper = whole.typed().into_paper();
        for page in 1..paper.page_count() {
            let rest = whole.starting_at(page).unwrap().typed().into_paper();
            let depths = |paper: &Paper, page| -> Vec<_> {
                let top = paper.ruling().top_of(page);
                strikes(paper)
                    .iter()
                    .filter(|strike| strike.at.y >= top)
                    .map(|strike| (strike.glyph, strike.at.x, strike.at.y - top))
                    .collect()
            };
            assert!(depths(&rest, 0) == depths(&paper, page), "{model} from page {page}");
            assert_eq!(rest.page_count(), paper.page_count() - page);
        }
    }
}

#[test]
fn quick_is_quicker_on_a_diablo() {
    for (document, percent) in [(PAPER, 70), (&"plain words with spaces between them\n".repeat(50), 85)] {
        let plain = typescript(&Model::named("630").unwrap(), "450", document);
        assert!(plain.quickened().wire().duration() < plain.wire().duration() * percent / 100);
    }
}

proptest! {
    #![proptest_config(random::seeded(60))]

    #[test]
    fn quick_makes_the_same_strikes(words in prop::collection::vec(prop::sample::select(&random::WORDS[..]), 1..60)) {
        let document = format!(".pl 20\n.ll 50\n.sp 2\n{}\n", words.join(" "));
        for (model, table) in Model::all().map(|model| (model, Profile::best_table(&model))).chain([(Model::named("450").unwrap(), "450-12-8")]) {
            let (_, bytes) = library::nroff(&format!("-T{table} -e"), document.as_bytes(), &mut Bare::default());
            let plain = Typescript::new(bytes, Profile::best(&model, Termtab::builtin(table).unwrap())).adapted();
            let (slow, quick) = (plain.wire(), plain.quickened().wire());
            prop_assert!(strikes(&plain.profile.model.print(&quick.bytes())) == strikes(slow.paper()), "{}", model.name);
            prop_assert!(quick.duration() <= slow.duration());
        }
    }

    #[test]
    fn etx_never_splits_a_code(pieces in prop::collection::vec(random::codes(), 8)) {
        let mut profile = Profile::best(&Model::named("630").unwrap(), Termtab::builtin("450").unwrap());
        let with = Typescript::new(pieces.concat(), profile.clone()).wire();
        profile.settings.flow = Flow::None;
        prop_assert!(with.paper() == Typescript::new(pieces.concat(), profile).wire().paper());
    }
}

fn capture(flags: &str, document: &str) -> Vec<u8> {
    let folder = Folder::with(&[("in", &format!(".pl 1\n{document}\n"))]);
    folder.run(&format!("print {flags} --capture line in")).says(0, &[]);
    folder.read("line")
}

#[test]
fn flags_shape_the_bytes() {
    let cases: [(&str, &str, &[u8]); 11] = [
        ("--stty none --parity even", "ac", b"\xe1\x63\x0a"),
        ("--stty none --parity odd", "ac", b"\x61\xe3\x8a"),
        ("--stty none --parity mark", "ac", b"\xe1\xe3\x8a"),
        ("--stty crmod,lcase --parity space", "a{", b"A\\(\r\n"),
        ("--stty crmod,cr2 --fill --baud 150 --parity none", "a", b"a\r\0\0\0\0\n"),
        ("-T450 --stty crmod --parity none", "a", b"\x1b4a\r\n\x1b4"),
        ("--printer 33 --parity none", "\\fIa\\fPb|\n.br\nc", b"_B!\rA\r\nC\r\n"),
        ("--printer 43 --parity none", ".pl 3\n.sp\n.mk\na\n.br\n.rt\n.ti 2\nb", b"\r\na b\r\n\r\n"),
        ("--printer 630 --parity none", "a", b"\x03\x1b4a\r\n\x1b4\x03"),
        ("--printer 37 --embolden --parity none", "\\fBa b", b"a\x08a b\x08b\n"),
        ("--printer 300s --embolden --parity none", "\\fBa\\fPb", b"\x1b\x06\x1bEa\x1bEb\r\n\x1b\x06"),
    ];
    for (flags, document, expected) in cases {
        assert_eq!(
            capture(flags, document).escape_ascii().to_string(),
            expected.escape_ascii().to_string(),
            "{flags}"
        );
    }
}

#[test]
fn preflight_tells_what_will_go_wrong() {
    let for_37 = support::run("format", PAPER).quiet();
    let wide = format!(".nf\n.sp 70\n{}|\\(*a\n", "x".repeat(72));
    let folder = Folder::with(&[("paper", PAPER), ("wide", &wide), ("for37", &for_37)]);
    let runs = [
        "--printer 630 paper",
        "--printer 630 --quick --from-page 2 paper",
        "--printer 33 wide",
        "--printer 630 for37",
        "--printer 630 --as-is for37",
        "--printer 43 for37",
        "-Ttn300 paper",
        "--printer 37 --test-page",
        "--from-page 3 paper",
        "--stty cr9 paper",
    ];
    let tell = |flags: &&str| {
        let ran = folder.run(&format!("print --dry-run {flags}"));
        format!("$ {flags}\n{}{}status {}\n\n", ran.out, ran.err, ran.status)
    };
    insta::assert_snapshot!(runs.iter().map(tell).collect::<String>());
}

#[test]
#[cfg(unix)]
fn a_relative_configuration_folder_is_ignored() {
    let settings = |baud| format!("format = 1\n[printer.33]\nbaud = {baud}\n");
    let folder = Folder::with(&[
        ("here/platen/printers.toml", &settings(50)),
        ("home/.config/platen/printers.toml", &settings(75)),
    ]);
    for (named, words) in [("here".into(), "75 baud"), (folder.path("here"), "50 baud")] {
        let mut print = folder.command("print --printer 33 --dry-run");
        print.env("XDG_CONFIG_HOME", named).env("HOME", folder.path("home")).env_remove("APPDATA");
        support::Ran::from(support::feed(&mut print, b"text\n")).says(0, &[words]);
    }
}

#[test]
fn the_settings_file_names_a_machine_and_flags_override_it() {
    let own = "format = 1\n[printer.garage]\nmodel = \"33\"\nparity = \"mark\"\ncolumns = 4\nbaud = 75\n";
    let folder = Folder::with(&[("own.toml", own), ("in", ".pl 1\nhello\n")]);
    folder
        .run("print --settings own.toml --printer garage --capture line in")
        .says(0, &["Model 33 at 75 baud"]);
    assert_eq!(folder.read("line"), b"HEL-\r\nLO\r\n".map(|byte| byte | 0o200));
    folder.run("print --settings own.toml --printer garage --parity none --capture line in").says(0, &[]);
    assert_eq!(folder.read("line"), b"HEL-\r\nLO\r\n");
    folder.write("own.toml", "format = 1\n[printer.33]\ncolumns = 1000\npage-lines = 1000\n");
    folder.write("long", ".pl 100\nfirst\n.bp\nsecond\n");
    folder.run("print --settings own.toml --printer 33 --dry-run long").says(0, &["1 page on"]);
    for (settings, words) in [
        ("format = 1\n[printer.garage]\ncolumns = 1001\n", "own.toml:3: 1001 is not from 1 to 1000"),
        ("format = 2\nnew = 1\n", "needs a later platen"),
        ("[printer.garage]\n", "format = 1"),
        ("format = 1\n[printer.garage]\nbuad = 1\n", "own.toml:3: unknown field `buad`"),
    ] {
        folder.write("own.toml", settings);
        folder.run("print --settings own.toml --printer garage --dry-run in").says(2, &[words]);
    }
}
