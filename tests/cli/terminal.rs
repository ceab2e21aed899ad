//! The commands that talk to the user's terminal, in a real pty.

#![cfg(target_os = "linux")]

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::time::{Duration, Instant};

use crate::support;
use crate::support::terminal::{Pty, Terminal};
use crate::support::{Folder, PAPER};
use rustix::process::Signal;

const DOWN: &str = "\x1b[B";
const PAGE_UP: &str = "\x1b[5~";
const PAGE_DOWN: &str = "\x1b[6~";

fn view(flags: &str, document: &str) -> (Folder, Terminal) {
    let folder = Folder::with(&[("paper", document)]);
    let terminal = Terminal::run(&folder.command(&format!("view {flags} paper")), 24, 80);
    (folder, terminal)
}

/// The row and column at which `words` first stand.
fn place_of(words: &str, screen: &str) -> (u16, u16) {
    let column = |line: &str| Some(line[..line.find(words)?].chars().count() as u16);
    (0..).zip(screen.lines()).find_map(|(row, line)| Some((row, column(line)?))).unwrap()
}

#[test]
fn view_shows_the_paper_and_scrolls_through_it() {
    let (_folder, mut terminal) = view("--instant --printer 630", PAPER);
    insta::assert_snapshot!("top", terminal.wait_for("q quit"));
    terminal.press(&(PAGE_DOWN.repeat(4) + &DOWN.repeat(5)));
    insta::assert_snapshot!("equations", terminal.wait_for("is slower by"));
    terminal.press(PAGE_UP);
    terminal.wait_for("╌ 2 ╌");
    terminal.resize(8, 30);
    insta::assert_snapshot!("resized", terminal.wait_for("\nspace pause   + - speed   n n\n"));
    terminal.press("q");
    assert!(terminal.finish().success());
}

#[test]
fn the_paper_is_centred_and_widens_for_a_long_line() {
    let folder =
        Folder::with(&[("paper", &format!(".nf\nshort\n.bp\n.sp 30\n{}\n", "0123456789".repeat(10)))]);
    let mut terminal = Terminal::run(&folder.command("view --printer 450 --speed 0.125 paper"), 24, 121);
    terminal.press(" ");
    let screen = terminal.wait_for("paused");
    assert_eq!([place_of("└", &screen).1, place_of("┘", &screen).1], [17, 103]);
    assert!(
        screen.contains("The DASI 450 was a Diablo 1620") && screen.contains("as well as forward."),
        "{screen}"
    );
    terminal.press(&format!("e{}", PAGE_UP.repeat(2)));
    let screen = terminal.wait_for(&"0123456789".repeat(10));
    assert_eq!([place_of("└", &screen).1, place_of("┘", &screen).1], [0, 120]);
}

#[test]
fn a_locked_exhibit_cannot_be_quit_or_left_paused() {
    let (_folder, mut terminal) = view("--loop --locked --printer 33", &"one two ".repeat(900));
    assert!(!terminal.wait_for("speed ×1").contains("quit"));
    terminal.press("q\x03\x1c\x1a\x13\x04-- ");
    terminal.wait_for("paused");
    // A key that is held down does not keep it so.
    let start = Instant::now();
    while terminal.contents().contains("paused") {
        assert!(start.elapsed() < Duration::from_secs(40));
        terminal.press("q");
        terminal.listen(Duration::from_millis(100));
    }
    terminal.wait_for("speed ×1");
    terminal.program.signal(Signal::TERM);
    assert_eq!(terminal.finish().signal(), Some(Signal::TERM.as_raw()));
}

#[test]
fn view_shows_underlining_bold_and_red() {
    let (_folder, mut terminal) =
        view("--instant --printer 630", "\x1b4_\x08u b\x08b \x1bAr\x1bB\x1b]0;x\x07\r\n");
    let (row, left) = place_of("u b r", &terminal.wait_for("u b r"));
    let cell = |column| terminal.parser.screen().cell(row, left + column).unwrap();
    assert!(cell(0).underline() && !cell(0).bold() && cell(2).bold());
    assert!(cell(4).fgcolor() != cell(0).fgcolor() && cell(2).fgcolor() == cell(0).fgcolor());
    assert!(!terminal.bytes.windows(2).any(|pair| pair == b"\x1b]"));
}

#[test]
fn view_types_no_faster_than_the_machine_and_obeys_its_keys() {
    let start = Instant::now();
    let (_folder, mut terminal) =
        view("--printer 33", &format!("{}\n.bp\nsecond\n.bp\nthird\n", "one two ".repeat(90)));
    terminal.wait_for("ONE TWO ONE");
    assert!(start.elapsed() >= Duration::from_secs(1));
    terminal.press(" ");
    let paused = terminal.wait_for("paused");
    assert!(!terminal.listen(Duration::from_millis(700)));
    let (row, left) = place_of("ONE", &paused);
    let typed = paused.lines().nth(row.into()).unwrap().trim_matches(['│', ' ']).len() as u16;
    let head = (0..80).find(|&column| terminal.parser.screen().cell(row, column).unwrap().inverse()).unwrap();
    assert!((typed..typed + 3).contains(&(head - left)), "{head} in {paused}");
    assert_eq!(place_of("▲", &paused).1, head);
    terminal.press("n");
    terminal.wait_for("page 2, paused");
    terminal.press("++-+ ");
    terminal.wait_for("speed ×4");
    terminal.wait_for("SECOND");
    terminal.press("e");
    terminal.wait_for("done at page 3");
    terminal.press("\x03");
    assert!(terminal.finish().success());
}

#[test]
fn view_gives_the_terminal_back_after_a_signal() {
    for signal in [Signal::TERM, Signal::INT, Signal::HUP] {
        let (_folder, mut terminal) = view("--instant", PAPER);
        terminal.wait_for("q quit");
        terminal.program.signal(signal);
        assert_eq!(terminal.finish().signal(), Some(signal.as_raw()));
    }
}

#[test]
fn ctrl_z_gives_the_shell_its_terminal_until_view_is_continued() {
    let folder = Folder::with(&[("paper", "words\n")]);
    let under_shell = |flags: &str| {
        let mut shell = Command::new("sh");
        shell.args(["-mc", "\"$@\"; echo status $?; read line; fg", "sh"]);
        let command = support::terminal::wrap(shell, &folder.command(&format!("view {flags} paper")));
        let mut terminal = Terminal::run(&command, 24, 80);
        terminal.wait_for("words");
        terminal.press("\x1a");
        terminal
    };
    let mut terminal = under_shell("--instant");
    terminal.wait_for(&format!("status {}", 128 + Signal::TSTP.as_raw()));
    assert!(!terminal.parser.screen().alternate_screen() && terminal.pty.modes() == Pty::open().modes());
    terminal.press("\r");
    assert!(terminal.wait_for("q quit").contains("words"));
    terminal.press("q");
    assert!(terminal.finish().success());

    let mut exhibit = under_shell("--instant --loop");
    exhibit.press("q");
    exhibit.wait_for("status 0");
}

#[test]
fn the_screen_is_ascii_unless_the_locale_is_utf8() {
    let folder = Folder::with(&[("paper", "2\\(*pr\n")]);
    let locales = [
        (["C", "", "en_US.UTF-8"], false),
        (["", "", ""], false),
        (["", "de_DE.ISO-8859-1", "C.UTF-8"], false),
        (["", "en_GB.utf8", "C"], true),
    ];
    for (locale, is_utf8) in locales {
        let mut command = folder.command("view --instant paper");
        command.envs(["LC_ALL", "LC_CTYPE", "LANG"].into_iter().zip(locale));
        let mut terminal = Terminal::run(&command, 24, 80);
        let screen = terminal.wait_for("q quit");
        let expected = if is_utf8 { ["2πr", "╌ 1 ╌", "↑↓"] } else { ["2pr", "- 1 -", "^v"] };
        assert!(expected.iter().all(|words| screen.contains(words)), "{screen}");
        assert_eq!(terminal.bytes.is_ascii(), !is_utf8);
    }
}

#[test]
fn an_exhibit_goes_round_past_bad_documents_and_keeps_secrets() {
    let folder = Folder::with(&[
        ("show/1", "first\n"),
        ("show/2", ".de a\n.a\n..\n.a\n"),
        ("show/3", "third\n.so secret\n"),
        ("secret", "hidden\n"),
    ]);
    std::os::unix::fs::symlink("../secret", folder.path("show/4")).unwrap();
    let mut terminal = Terminal::run(&folder.command("view --loop --speed 64 show"), 80, 80);
    for words in ["first", "third", "first"] {
        terminal.wait_for(words);
    }
    terminal.press("q");
    assert!(terminal.finish().success() && !support::text(&terminal.bytes).contains("hidden"));
}

#[test]
fn emulate_shows_the_paper_and_passes_the_keys_back() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::run(&folder.command("emulate --printer 37 --output paper.txt"), 24, 80);
    let screen = terminal.wait_for("Ctrl-] quit");
    let path = screen.split_whitespace().find(|word| word.starts_with("/dev/")).unwrap();
    let mut line = std::fs::File::options().read(true).write(true).open(path).unwrap();
    line.write_all(b"login: \x0eJ\x0f").unwrap();
    terminal.wait_for("login: π");
    terminal.press("me\x04\r");
    let mut typed = [0; 4];
    std::io::Read::read_exact(&mut line, &mut typed).unwrap();
    assert_eq!(&typed, b"me\x04\r");
    terminal.press("\x1d");
    assert!(terminal.finish().success() && folder.read("paper.txt").starts_with("login: π\n".as_bytes()));
}

fn terminal_of(program: &str, flags: &str) -> (Folder, Terminal) {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::run(folder.command(&format!("emulate {flags} --run")).arg(program), 40, 100);
    terminal.wait_for("Ctrl-] quit");
    (folder, terminal)
}

#[test]
fn a_visitor_writes_in_ed_and_runs_nroff_on_a_model_33() {
    let (folder, mut terminal) = terminal_of("platen ed; exit 7", "--printer 33 --instant");
    terminal.press("a\r.pl 1\rwrong@\\hello WRO##orlf\x7fd\r\\(\\#\\)\r.\rw note\r");
    terminal.wait_for("\\HELLO WRO##ORLF#D");
    terminal.wait_for(" 22 ");
    assert_eq!(folder.read("note"), b".pl 1\nHello world\n{#}\n");
    terminal.press("!platen nroff note\r");
    terminal.wait_for("HELLO WORLD \\(#\\)");
    terminal.press("\x04");
    terminal.wait_for("the program has ended");
    terminal.press("\x1d");
    assert_eq!(terminal.finish().code(), Some(7));
}

#[test]
fn del_interrupts_and_clears_what_waits_and_leaving_hangs_up() {
    let (folder, mut terminal) = terminal_of("platen ed", "--printer 450");
    terminal.press(&format!("a\rMany words\r.\r{}1,$p\r", "1,$t$\r".repeat(14)));
    let start = Instant::now();
    while terminal.contents().matches("Many words").count() < 3 {
        assert!(start.elapsed() < support::terminal::PATIENCE);
        terminal.listen(Duration::from_millis(20));
    }
    terminal.press("\x1b[3~");
    terminal.wait_for(" ? ");
    assert!(terminal.contents().matches("Many words").count() < 20);
    terminal.press("\x1d");
    assert!(terminal.finish().success());
    while std::fs::read(folder.path("ed.hup")).unwrap_or_default().len() != 11 << 14 {
        assert!(start.elapsed() < support::terminal::PATIENCE);
        std::thread::sleep(Duration::from_millis(20));
    }
}

#[test]
fn a_program_can_change_its_modes() {
    let program = "stty sane -echo erase %; echo ready; read secret; echo got $secret; stty raw; echo raw; head -c 2 | od -c";
    let (_folder, mut terminal) = terminal_of(program, "--printer 37 --instant");
    terminal.wait_for("ready");
    terminal.press("hiddex%n#\r");
    assert!(!terminal.wait_for("got hidden#").contains("hiddex"));
    terminal.wait_for(" raw  ");
    terminal.press("@\x03");
    terminal.wait_for("@ 003");
}

#[test]
fn a_script_can_be_the_visitor() {
    let mut command = support::platen();
    command.args(["emulate", "--instant", "--run", "tr a-z A-Z | sort"]);
    assert_eq!(support::text(&support::feed(&mut command, b"b\ra\r").stdout).trim_end(), "b\na\nA\nB");
}

#[test]
fn echo_types_the_keys_for_a_half_duplex_host() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::run(&folder.command("emulate --printer 37 --echo"), 24, 80);
    let screen = terminal.wait_for("Ctrl-] quit");
    let path = screen.split_whitespace().find(|word| word.starts_with("/dev/")).unwrap();
    let mut line = std::fs::File::open(path).unwrap();
    terminal.press("local");
    terminal.wait_for(" local ");
    let mut typed = [0; 5];
    std::io::Read::read_exact(&mut line, &mut typed).unwrap();
    assert_eq!(&typed, b"local");

    let (_folder, mut terminal) = terminal_of("read word; echo got $word", "--printer 37 --echo");
    terminal.press("once\r");
    assert_eq!(terminal.wait_for("got once").matches("once").count(), 2);
}

#[test]
fn nroff_sets_the_tables_modes_and_restores_them() {
    let folder = Folder::with(&[("two", ".pl 2\none\n.bp\ntwo\n")]);
    let typed = |table: &str| {
        let mut terminal = Terminal::run(&folder.command(&format!("nroff -T{table} two")), 24, 80);
        assert!(terminal.finish().success());
        support::text(&terminal.bytes)
    };
    assert_eq!(typed("37"), "one\r\n\r\ntwo\r\n\r\n");
    assert_eq!(typed("450"), "\x1b4one\r\n\ntwo\r\n\n\x1b4");

    let mut terminal = Terminal::run(&folder.command("nroff -T450 -s1 two"), 24, 80);
    assert!(!terminal.wait_for("one").contains("two"));
    terminal.program.signal(Signal::INT);
    assert_eq!(terminal.finish().signal(), Some(Signal::INT.as_raw()));
}

#[test]
fn nroff_waits_for_a_sheet_and_reads_insertions() {
    let folder =
        Folder::with(&[("two", ".pl 2\none\n.bp\ntwo\n"), ("letter", ".pl 2\nDear\n.rd Name\nhello\n")]);
    let mut terminal = Terminal::run(&folder.command("nroff -s1 two"), 24, 80);
    terminal.wait_for("one");
    assert!(!terminal.listen(Duration::from_millis(300)));
    terminal.press("\r");
    assert!(terminal.finish().success() && terminal.contents().contains("two"));

    let mut terminal = Terminal::run(&folder.command("nroff letter"), 24, 80);
    terminal.wait_for("Name:");
    terminal.press("Ada\r\r");
    assert!(terminal.finish().success() && terminal.contents().contains("Dear Ada hello"));

    let mut terminal = Terminal::run(&folder.command("nroff -q letter"), 24, 80);
    while !terminal.bytes.contains(&0o7) {
        assert!(terminal.listen(support::terminal::PATIENCE));
    }
    terminal.press("Ada\r\r");
    assert!(terminal.finish().success() && terminal.contents().matches("Ada").count() == 1);
}

#[test]
fn a_signal_is_obeyed_though_the_terminal_has_stalled() {
    use crate::support::terminal::PATIENCE;
    let folder = Folder::with(&[("show", &"zzz\n".repeat(5000))]);
    let printer = crate::support::terminal::Pty::open();
    let print = format!("print --printer 33 --port {} show", printer.path);
    for (command, sign) in [
        ("view --loop --locked show", "zzz"),
        ("emulate --output paper.txt --run", "zzz"),
        (&print, "space pauses"),
    ] {
        let mut terminal = Terminal::run(
            folder.command(command).args(command.ends_with("--run").then_some("cat show")),
            24,
            80,
        );
        terminal.wait_for(sign);
        rustix::termios::tcflow(&terminal.pty.far, rustix::termios::Action::OOff).unwrap();
        // The next picture is now waiting to be written. The progress bar changes once a second.
        std::thread::sleep(Duration::from_millis(1500));
        terminal.program.signal(Signal::TERM);
        let start = Instant::now();
        while terminal.program.0.try_wait().unwrap().is_none() {
            assert!(start.elapsed() < PATIENCE, "{command} never ended");
            std::thread::sleep(Duration::from_millis(20));
        }
        assert!(terminal.pty.modes().contains("ICANON"));
    }
    assert!(folder.read("paper.txt").starts_with(b"zzz\n"));
}
