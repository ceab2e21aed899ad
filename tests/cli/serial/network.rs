//! Raw TCP and telnet, on loopback.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::time::{Duration, Instant};

use platen::line::Parity;

use super::{THREE_PAGES, emulate, finish, folder_with, start};
use crate::support::terminal::{PATIENCE, Running};
use crate::support::{Folder, Ran};

const ASKS_FOR_BINARY: &[u8] = b"\xff\xfb\x00\xff\xfd\x00";

/// The test is the server. `command` ends with the scheme of its port.
fn serve(folder: &Folder, command: &str) -> (Running, TcpStream) {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let mut program = start(folder, &format!("{command}{}", server.local_addr().unwrap()));
    if command.starts_with("emulate") {
        super::announced_port(&mut program);
    }
    let line = server.accept().unwrap().0;
    line.set_read_timeout(Some(PATIENCE)).unwrap();
    (program, line)
}

fn rest_of(mut line: TcpStream) -> Vec<u8> {
    let mut bytes = Vec::new();
    line.read_to_end(&mut bytes).unwrap();
    bytes
}

/// What the emulator makes of `bytes`, and what it sends back.
fn emulated(flags: &str, bytes: &[u8]) -> (Ran, Vec<u8>) {
    let folder = folder_with("");
    let (emulator, mut line) = serve(&folder, &format!("emulate {flags}"));
    line.write_all(bytes).and_then(|()| line.shutdown(Shutdown::Write)).unwrap();
    let answers = rest_of(line);
    (finish(emulator), answers)
}

#[test]
fn print_reaches_an_emulator_that_listens_on_loopback() {
    for (listen, scheme) in [("0", "tcp"), ("telnet://0", "telnet")] {
        let folder = folder_with(THREE_PAGES);
        let (emulator, port) = emulate(&folder, &format!("--printer 630 --listen {listen} --once --instant"));
        assert!(port.starts_with(&format!("{scheme}://127.0.0.1:")));
        folder.run(&format!("print --printer 630 --baud 38400 --port {port} in")).says(0, &[]);
        assert_eq!(finish(emulator).quiet(), folder.run("render --printer 630 in").quiet());
    }
}

#[test]
fn emulate_negotiates_with_a_simulator() {
    let (folder, mut answers) = (folder_with(""), [0; 7]);
    let (emulator, mut line) = serve(&folder, "emulate --printer 450 --port tcp://");
    line.write_all(b"\xff\xfb\x22\xff\xfb\x01log\xff\xffin:\x03").unwrap();
    line.read_exact(&mut answers).unwrap();
    assert_eq!(&answers, b"\xff\xfe\x22\xff\xfd\x01\x06");
    drop(line);
    assert!(finish(emulator).quiet().starts_with("login:\n"));
}

#[test]
fn rubouts_with_a_parity_bit_are_not_taken_for_telnet() {
    for parity in [Parity::Even, Parity::Mark] {
        let bytes = b"a\x7f|b\x7fzc\x7f}d\x7f~e\x7f{".map(|code| parity.apply(code));
        let (ran, answers) = emulated("--printer 630 --instant --port tcp://", &bytes);
        assert_eq!((ran.quiet().lines().next(), &*answers), (Some("a|bzc}d~e{"), &b""[..]));
    }
}

#[test]
fn the_user_can_say_whether_it_is_telnet() {
    let (ran, answers) = emulated("--printer 630 --instant --raw-tcp --port tcp://", b"a\xff\xfbb");
    assert_eq!((ran.out.lines().next(), &*answers), (Some("a{b"), &b""[..]));
    let (ran, answers) = emulated("--printer 630 --instant --port telnet://", b"a\xff\xfc\x22\xff\xf1b");
    assert_eq!((ran.out.lines().next(), &*answers), (Some("ab"), ASKS_FOR_BINARY));
    folder_with("").run("emulate --raw-tcp --listen telnet://0").says(2, &["both telnet:// and raw"]);
}

#[test]
fn print_sends_a_return_and_a_rubout_as_the_line_needs_them() {
    let folder = folder_with("");
    folder.write("in", b"a\xff\rb\r\n");
    folder.write("own.toml", "format = 1\n[printer.37]\nraw-tcp = true\n");
    // The wait for the motor gives the server time to speak first.
    let print = "print --formatted -T37 --stty raw --baud 9600 in";
    let cases: [(&str, &[u8], &[u8]); 6] = [
        ("--port telnet://", b"", b"\xff\xfb\x00\xff\xfd\x00a\xff\xff\r\0b\r\0\n"),
        ("--port telnet://", ASKS_FOR_BINARY, b"\xff\xfb\x00\xff\xfd\x00a\xff\xff\rb\r\n"),
        ("--port tcp://", b"\xff\xfb\x03", b"\xff\xfd\x03a\xff\xff\r\0b\r\0\n"),
        ("--port tcp://", b"", b"a\xff\rb\r\n"),
        ("--raw-tcp --port tcp://", b"\xff\xfb\x03", b"a\xff\rb\r\n"),
        ("--settings own.toml --printer 37 --port tcp://", b"\xff\xfb\x03", b"a\xff\rb\r\n"),
    ];
    super::all_at_once(cases, |(flags, greeting, expected)| {
        let (program, mut line) = serve(&folder, &format!("{print} {flags}"));
        line.write_all(greeting).unwrap();
        assert_eq!(rest_of(line).escape_ascii().to_string(), expected.escape_ascii().to_string(), "{flags}");
        finish(program).says(0, &[]);
    });
}

/// To close with bytes unread resets the connection.
#[test]
fn emulate_fails_if_its_connection_is_reset() {
    let folder = folder_with("");
    let (emulator, mut line) = serve(&folder, "emulate --printer 630 --port tcp://");
    line.write_all(b"hello\x03").and_then(|()| line.peek(&mut [0])).unwrap();
    drop(line);
    assert!(finish(emulator).says(2, &["is lost"]).out.starts_with("hello\n"));
}

#[test]
fn print_waits_for_the_motor_and_a_strict_machine_loses_what_does_not() {
    super::all_at_once([("tn300", 430), ("37", 1000)], |(name, milliseconds)| {
        let (folder, before) = (folder_with(".pl 1\na\n"), Instant::now());
        let (_program, mut line) = serve(&folder, &format!("print -T{name} in --port tcp://"));
        line.read_exact(&mut [0]).unwrap();
        assert!(before.elapsed() >= Duration::from_millis(milliseconds), "{name}");

        // The bytes are waiting when the call is answered, so they come before the motor is up to speed.
        let (emulator, port) = emulate(&folder, &format!("--printer {name} --strict --listen 0 --once"));
        TcpStream::connect(port.trim_start_matches("tcp://")).unwrap().write_all(b"abc").unwrap();
        finish(emulator).says(1, &["lost 3 characters"]);
    });
}

/// 2.11BSD's telnetd sends the first byte of its Synch as urgent data, and others the second.
#[test]
fn a_synch_types_nothing() {
    for (urgent, rest) in [(&b"\xff"[..], &b"\xf2b"[..]), (b"\xff\xf2", b"b")] {
        let send = |mut line: TcpStream| {
            line.write_all(b"a").unwrap();
            socket2::SockRef::from(&line).send_out_of_band(urgent).unwrap();
            line.write_all(rest).and_then(|()| line.shutdown(Shutdown::Write)).unwrap();
            rest_of(line);
        };
        let folder = folder_with("");
        let (caller, line) = serve(&folder, "emulate --instant --port telnet://");
        send(line);
        let (listener, url) = emulate(&folder, "--instant --once --listen telnet://0");
        send(TcpStream::connect(url.trim_start_matches("telnet://")).unwrap());
        for emulator in [caller, listener] {
            assert_eq!(finish(emulator).quiet().trim(), "ab");
        }
    }
}
