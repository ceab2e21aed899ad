//! Sharing a serial port with other programs, and the ways in which a job ends.

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::time::Duration;

use rustix::process::Signal;
use rustix::termios;

use super::{LOCKS, THREE_PAGES, finish, folder_with, platen, read_until, spawn};
use crate::support::terminal::{Pty, Running, Terminal};
use crate::support::{self, Folder};

const QUICK: &str = "print -Tlp --baud 9600 --parity none in --port";

fn lock_name(pty: &Pty) -> String {
    format!("{LOCKS}/LCK..{}", pty.path.trim_start_matches("/dev/pts/"))
}

fn is_unlocked(folder: &Folder) -> bool {
    support::files_in(folder.path(LOCKS)).is_empty()
}

fn print_quickly(folder: &Folder, port: &str) -> support::Ran {
    finish(spawn(platen(folder, &format!("{QUICK} {port}"))))
}

fn settings(pty: &Pty) -> String {
    format!("{:?}", termios::tcgetattr(&pty.far).unwrap())
}

#[test]
fn a_live_lock_is_honoured_in_each_form_and_by_any_name_of_the_port() {
    let (folder, mut pty, us) = (folder_with(THREE_PAGES), Pty::open(), std::process::id());
    std::os::unix::fs::symlink(&pty.path, folder.path("alias")).unwrap();
    let owner = format!("process {us}");
    let locks = [
        (format!("{us:10}\n").into_bytes(), &*owner),
        (format!("{us:10} minicom ada\n").into_bytes(), &owner),
        (us.to_ne_bytes().to_vec(), &owner),
        (Vec::new(), "another program"),
    ];
    for (lock, owner) in locks {
        folder.write(&lock_name(&pty), &lock);
        for port in [&pty.path, "alias"] {
            print_quickly(&folder, port).says(2, &["is busy", owner, &lock_name(&pty)]);
        }
        assert_eq!(folder.read(&lock_name(&pty)), lock);
    }
    std::fs::remove_file(folder.path(&lock_name(&pty))).unwrap();
    for name in [lock_name(&pty).replace("..", "..pts_"), format!("{LOCKS}/LCK..alias")] {
        folder.write(&name, format!("{us:10}\n"));
        print_quickly(&folder, "alias").says(2, &["is busy", &name]);
        std::fs::remove_file(folder.path(&name)).unwrap();
    }
    assert!(is_unlocked(&folder) && pty.read(Duration::ZERO).is_empty());
}

#[test]
fn a_dead_programs_lock_is_removed() {
    let (folder, pty) = (folder_with(THREE_PAGES), Pty::open());
    folder.write(&lock_name(&pty), format!("{:10}\n", i32::MAX));
    print_quickly(&folder, &pty.path).says(0, &[]);
    assert!(is_unlocked(&folder));
}

#[test]
fn a_port_that_another_program_has_open_is_busy_unless_it_was_handed_to_us() {
    let (folder, mut pty) = (folder_with(THREE_PAGES), Pty::open());
    let far = || pty.far.try_clone().unwrap();
    let _other = Running(Command::new("sleep").arg("600").stdin(far()).spawn().unwrap());
    let mut sharing = platen(&folder, &format!("{QUICK} {}", pty.path));
    sharing.stdin(far());
    print_quickly(&folder, &pty.path).says(2, &["is busy: sleep (process", "has it open"]);
    assert_eq!(pty.read(Duration::ZERO), b"");
    assert!(is_unlocked(&folder));
    finish(spawn(sharing)).says(0, &[]);
}

#[test]
fn the_port_is_locked_while_in_use_and_given_back_on_every_way_out() {
    let ways: [(&str, &[Signal], Option<i32>); 6] = [
        ("print -Tlp --baud 300 in", &[], Some(0)),
        ("print --printer 630 --timeout 1 in", &[], Some(2)),
        ("print --printer 630 in", &[Signal::HUP], Some(130)),
        ("print --printer 33 in", &[Signal::INT], Some(130)),
        // The second signal comes while the machine is being put in order, and ends the process outright.
        ("print --printer 33 --baud 10 in", &[Signal::INT, Signal::TERM], None),
        ("emulate --printer 630", &[Signal::TERM], Some(0)),
    ];
    super::all_at_once(ways, |(command, signals, status)| {
        let (folder, mut pty) = (folder_with(THREE_PAGES), Pty::open());
        let before = settings(&pty);
        let mut program = spawn(platen(&folder, &format!("{command} --port {}", pty.path)));
        if command.starts_with("print") {
            assert!(!pty.read(support::terminal::PATIENCE).is_empty());
        } else {
            super::announced_port(&mut program);
        }
        assert_eq!(support::text(&folder.read(&lock_name(&pty))), format!("{:10}\n", program.0.id()));
        assert_ne!(settings(&pty), before);
        signals.iter().for_each(|&signal| program.signal(signal));
        assert_eq!(program.0.wait().unwrap().code(), status, "{command}");
        assert_eq!(settings(&pty), before, "{command}");
        assert!(is_unlocked(&folder), "{command}");
    });
}

/// As nohup does, and as a shell does for a job in the background.
fn ignoring(signals: &str, command: &Command) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("trap '' {signals}; exec \"$@\""), "sh"]);
    support::terminal::wrap(shell, command)
}

#[test]
fn signals_that_were_ignored_at_the_start_stay_ignored() {
    super::all_at_once([(Signal::HUP, 0), (Signal::INT, 0), (Signal::TERM, 130)], |(signal, status)| {
        let (folder, mut pty) = (folder_with(THREE_PAGES), Pty::open());
        let command = platen(&folder, &format!("print -Tlp --baud 200 --parity none --port {} in", pty.path));
        let mut command = ignoring("HUP INT", &command);
        command.stdin(Stdio::null());
        let program = spawn(command);
        read_until(&mut pty, b"o");
        program.signal(signal);
        finish(program).says(status, &[]);
    });
}

#[test]
fn a_job_that_ignores_hang_ups_outlives_its_terminal() {
    let (folder, mut line) = (folder_with(THREE_PAGES), Pty::open());
    let command = platen(&folder, &format!("print -Tlp --baud 200 --parity none --port {} in", line.path));
    let mut terminal = Terminal::run(&ignoring("HUP", &command), 24, 100);
    terminal.wait_for("space pauses");
    let Terminal { pty, mut program, .. } = terminal;
    drop(pty);
    read_until(&mut line, b"three");
    let status = program.0.wait().unwrap();
    assert_eq!((status.code(), status.signal()), (Some(0), None));
}
