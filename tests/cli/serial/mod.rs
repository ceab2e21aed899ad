//! `print` and `emulate` in real time, over real ptys and loopback TCP.

#![cfg(target_os = "linux")]

mod network;
mod ports;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use crate::support;
use crate::support::terminal::{PATIENCE, Pty, Running, Terminal};
use crate::support::{Folder, Ran};
use platen::printer::Model;
use rustix::process::Signal;

/// Where a test's folder has its lock files.
const LOCKS: &str = "locks";

fn folder_with(document: &str) -> Folder {
    let folder = Folder::with(&[("in", document)]);
    std::fs::create_dir(folder.path(LOCKS)).unwrap();
    folder
}

fn platen(folder: &Folder, arguments: &str) -> Command {
    let mut command = folder.command(arguments);
    command.env("PLATEN_LOCK_DIR", LOCKS).stdin(Stdio::null());
    command
}

fn spawn(mut command: Command) -> Running {
    Running(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
}

fn start(folder: &Folder, arguments: &str) -> Running {
    spawn(platen(folder, arguments))
}

/// These tests spend their time waiting, which they can as well do together.
fn all_at_once<T: Send>(cases: impl IntoIterator<Item = T>, test: impl Fn(T) + Sync) {
    thread::scope(|scope| {
        for case in cases {
            scope.spawn(|| test(case));
        }
    });
}

fn finish(mut program: Running) -> Ran {
    let [mut out, mut err] = [String::new(), String::new()];
    program.0.stdout.take().unwrap().read_to_string(&mut out).unwrap();
    program.0.stderr.take().unwrap().read_to_string(&mut err).unwrap();
    Ran { status: program.0.wait().unwrap().code().unwrap(), out, err }
}

/// Gives the port that it is on too.
fn emulate(folder: &Folder, flags: &str) -> (Running, String) {
    let mut emulator = start(folder, &format!("emulate {flags}"));
    let port = announced_port(&mut emulator);
    (emulator, port)
}

fn announced_port(emulator: &mut Running) -> String {
    let mut line = String::new();
    BufReader::new(emulator.0.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
    line.split_whitespace().last().unwrap().into()
}

/// A speed at which the machine needs its waits or its flow control, and a short document that shows it.
fn trial(model: &Model) -> (u32, String) {
    let line = format!("\\fIa\\fP {}\n", "x".repeat(60));
    match model.name {
        "33" | "35" | "37" | "tn300" => (model.baud, format!("{line}b\n")),
        "lp" => (9600, "abcdefghijklmnopqrstuvwxyz\n".repeat(25)),
        "450" | "630" => (4800, line.repeat(5)),
        _ => (1200, format!("{line}{line}")),
    }
}

fn print_into_emulator(model: &Model, flags: &str) -> (Ran, String) {
    let (baud, document) = trial(model);
    let folder = folder_with(&format!(".pl 1\n.nf\n{document}"));
    let machine = format!("--printer {} --baud {baud}", model.name);
    let (emulator, port) = emulate(&folder, &format!("{machine} --strict --once --parity even"));
    finish(start(&folder, &format!("print {machine} --port {port} {flags} in"))).says(0, &[]);
    (finish(emulator), folder.run(&format!("render --printer {} in", model.name)).quiet())
}

/// Also gives the longest that the system took meanwhile to pass a byte through a pty of its own.
fn watching_for_stalls<T: Send>(work: impl FnOnce() -> T + Send) -> (T, Duration) {
    let (mut probe, mut longest) = (Pty::open(), Duration::ZERO);
    thread::scope(|scope| {
        let worker = scope.spawn(work);
        while !worker.is_finished() {
            let start = Instant::now();
            rustix::io::write(&probe.far, b"x").unwrap();
            probe.read(PATIENCE);
            thread::sleep(Duration::from_millis(2));
            longest = longest.max(start.elapsed());
        }
        (worker.join().unwrap(), longest)
    })
}

/// A busy system can hold a pty's bytes back and then deliver them in a heap, which no sender can help. A loss is
/// tried again only if such a stall was seen.
fn assert_lossless(model: &Model, flags: &str) {
    const STALL: Duration = Duration::from_millis(30);
    for tries_left in (0..8).rev() {
        let ((typed, out), longest) = watching_for_stalls(|| print_into_emulator(model, flags));
        let whole = Ran { status: 0, out, err: String::new() };
        if typed == whole || longest < STALL || tries_left == 0 {
            return assert_eq!(typed, whole, "{}, with no stall over {longest:?}", model.name);
        }
    }
}

#[test]
fn each_profile_loses_nothing_and_does_lose_without_its_waits_and_flow_control() {
    const HURRIED: &str = "--flow none --waits 0";
    let each = Model::all().flat_map(|model| [(model, ""), (model, HURRIED)]);
    let others = [("630", "--flow xon --quick"), ("450", "--flow xon")];
    let others = others.map(|(name, flags)| (Model::named(name).unwrap(), flags));
    all_at_once(each.chain(others), |(model, flags)| {
        if flags == HURRIED {
            let (hurried, whole) = print_into_emulator(&model, flags);
            assert_ne!(hurried.says(1, &["the machine lost"]).out, whole, "{}", model.name);
        } else {
            assert_lossless(&model, flags);
        }
    });
}

const THREE_PAGES: &str =
    ".pl 2\none\n.bp\n.sp\n\\(*p\\(*p\\(*p\\(*p\\(*p\\(*p\\(*p\\(*p\\(*p\\(*p\\(*p\\(*p\n.br\nthree\n";

/// The test itself is the printer.
fn print_to_pty(flags: &str) -> (Folder, Pty, Running) {
    let (folder, pty) = (folder_with(THREE_PAGES), Pty::open());
    let program =
        start(&folder, &format!("print --page-lines 2 --parity none --port {} {flags} in", pty.path));
    (folder, pty, program)
}

fn read_until(pty: &mut Pty, wanted: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    while !bytes.windows(wanted.len()).any(|window| window == wanted) {
        let more = pty.read(PATIENCE);
        assert!(!more.is_empty(), "only {} came", bytes.escape_ascii());
        bytes.extend(more);
    }
    bytes
}

#[test]
fn bytes_are_paced_and_success_waits_for_the_last() {
    let start = Instant::now();
    let (folder, mut pty, program) = print_to_pty("-T37 --stty none --baud 300");
    finish(program).says(0, &["3 pages"]);
    let elapsed = start.elapsed();
    let bytes = read_until(&mut pty, b"three\n\n");
    assert_eq!(support::text(&bytes), folder.run("nroff in").quiet());
    let motor = Duration::from_secs(1);
    assert!(elapsed >= motor + Duration::from_secs(1) / 30 * bytes.len() as u32);
}

#[test]
fn an_unplugged_line_is_reported_with_the_last_whole_page() {
    let (_folder, mut pty, program) = print_to_pty("-T37");
    read_until(&mut pty, b"J\x0f\x0eJ\x0f\x0eJ");
    drop(pty);
    finish(program).says(2, &["the line is broken", "page 1 is the last known", "--from-page 2"]);
}

#[test]
fn a_silent_printer_is_given_up_on() {
    let (_folder, mut pty, program) = print_to_pty("--printer 630 --timeout 1");
    finish(program).says(2, &["does not answer ETX", "no page is known"]);
    assert_eq!(pty.read(Duration::ZERO), b"\x03", "no paper has moved");

    let (_folder, mut pty, program) = print_to_pty("--printer 630 --flow xon --timeout 1");
    read_until(&mut pty, b"one");
    pty.near.write_all(b"\x93").unwrap();
    finish(program).says(2, &["XOFF, and no XON"]);
}

#[test]
fn ctrl_c_leaves_plot_mode_and_tells_how_to_go_on() {
    let (_folder, mut pty, program) = print_to_pty("-T450");
    let mut bytes = read_until(&mut pty, b"\x1b3");
    program.signal(Signal::INT);
    finish(program).says(130, &["interrupted", "--from-page 2"]);
    let rest = pty.read(Duration::ZERO);
    assert!(rest.len() < 30 && rest.ends_with(b"\x1b4"), "{}", rest.escape_ascii());
    bytes.extend([&rest[..], b"AB"].concat());
    let paper = Model::named("450").unwrap().print(&bytes);
    assert_eq!(paper.strikes().last().map(|strike| (strike.glyph, strike.at.x.0)), Some(('B', 24)));
}

#[test]
fn at_a_terminal_there_is_progress_a_pause_and_a_wait_for_each_sheet() {
    let (folder, mut line) = (folder_with(THREE_PAGES), Pty::open());
    let command = platen(&folder, &format!("print -s1 --page-lines 2 --parity none --port {} in", line.path));
    let mut terminal = Terminal::run(&command, 24, 100);
    terminal.wait_for("put in the next sheet");
    assert_eq!(read_until(&mut line, b"\n\n"), b"one\n\n");
    terminal.press("\r");
    terminal.wait_for("left; space pauses");
    terminal.press(" ");
    assert!(terminal.wait_for("paused").contains("page 2 of 3"));
    line.read(Duration::from_millis(200));
    assert_eq!(line.read(Duration::from_millis(400)), b"");
    terminal.press(" ");
    terminal.wait_for("page 3 of 3");
    terminal.press("\x03");
    assert_eq!(terminal.finish().code(), Some(130));
    assert!(terminal.contents().contains("--from-page 3"));
}

#[test]
fn a_port_that_cannot_be_had_gets_its_cure() {
    let (folder, mut pty, _holder) = print_to_pty("--printer 630");
    read_until(&mut pty, b"\x03");
    finish(start(&folder, &format!("print --port {} in", pty.path))).says(2, &["busy"]);
    folder.run("print --port missing in").says(2, &["plugged in", "--list-ports"]);
    folder.run("print --port in in").says(2, &["must be a serial port"]);
    folder.run("print in").says(2, &["no port"]);
    let closed = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    folder.run(&format!("print --port tcp://{closed} in")).says(2, &["cannot connect"]);
}

#[test]
fn nothing_is_sent_of_a_document_that_runs_away() {
    let (folder, mut pty) = (Folder::with(&[("in", "text\n.bp\n.de a\n.a\n..\n.a\n")]), Pty::open());
    folder.run(&format!("print --port {} in", pty.path)).says(3, &["--max-nesting"]);
    assert_eq!(pty.read(Duration::ZERO), b"");
}

#[test]
fn emulate_saves_its_paper_when_it_is_told_to_end() {
    let folder = Folder::with(&[]);
    let (emulator, port) = emulate(&folder, "--printer 630 --output paper.txt");
    let mut line = std::fs::File::options().read(true).write(true).open(port).unwrap();
    line.write_all(b"one\r\ntwo\x03").and_then(|()| line.read_exact(&mut [0])).unwrap();
    emulator.signal(Signal::TERM);
    finish(emulator).quiet();
    assert!(folder.read("paper.txt").starts_with(b"one\ntwo\n"));
}

#[test]
fn emulate_takes_a_serial_port_and_fails_when_that_is_lost() {
    let (folder, mut pty) = (folder_with(""), Pty::open());
    let (emulator, _) = emulate(&folder, &format!("--printer 630 --port {}", pty.path));
    pty.near.write_all(b"hello\x03").unwrap();
    read_until(&mut pty, b"\x06");
    drop(pty);
    assert!(finish(emulator).says(2, &["is lost"]).out.starts_with("hello\n"));
}
