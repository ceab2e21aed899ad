//! A serial port. It is always set to eight bits without parity, which every adapter gets right.

use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

use platen::line::{Flow, Settings};
use serialport::{ClearBuffer, ErrorKind, FlowControl, SerialPort, StopBits};

use super::connection::{Connection, LineWriter};
use crate::cli::process::Failure;

impl LineWriter for Box<dyn SerialPort> {
    fn unsent(&mut self) -> usize {
        self.bytes_to_write().map_or(0, |count| count as usize)
    }

    /// A port that has no modem lines is always taken to be ready.
    fn is_clear_to_send(&mut self) -> bool {
        self.read_clear_to_send().unwrap_or(true)
    }

    fn discard_unsent(&mut self) {
        let _ = self.clear(ClearBuffer::Output);
    }
}

/// Reads only what has come. On Windows, a read that waits holds up each write to the same port.
struct Polled(Box<dyn SerialPort>);

impl Read for Polled {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.bytes_to_read()? == 0 {
            std::thread::sleep(Duration::from_millis(1));
            return Err(io::ErrorKind::WouldBlock.into());
        }
        self.0.read(buffer)
    }
}

pub fn open(path: &str, settings: &Settings) -> Result<Connection, Failure> {
    #[cfg(unix)]
    let claims = super::claim::claim(Path::new(path), settings.character_time())?;
    #[cfg(not(unix))]
    let claims = Vec::new();
    // The speed is set apart, because the kind of an error does not tell whether that was what failed.
    const SPEED_OF_EVERY_PORT: u32 = 9600;
    let mut port = serialport::new(path, SPEED_OF_EVERY_PORT)
        // Many machines stay off line without it, and Windows leaves it low.
        .dtr_on_open(true)
        .stop_bits(if settings.has_two_stop_bits() { StopBits::Two } else { StopBits::One })
        .flow_control(if settings.flow == Flow::Hardware { FlowControl::Hardware } else { FlowControl::None })
        .timeout(Duration::from_millis(20))
        .open()
        .map_err(|error| explain(path, &error))?;
    set_speed(port.as_mut(), path, settings.baud)?;
    let _ = port.clear(ClearBuffer::Input);
    let reader = port.try_clone().map_err(|error| explain(path, &error))?;
    let line =
        if cfg!(windows) { Connection::new(Polled(reader), port) } else { Connection::new(reader, port) };
    Ok(line.holding(claims))
}

fn set_speed(port: &mut dyn SerialPort, path: &str, baud: u32) -> Result<(), Failure> {
    port.set_baud_rate(baud).map_err(|error| refused_speed(path, baud, &error.description))?;
    // A driver that cannot make a speed may take another, and say nothing.
    match port.baud_rate() {
        Ok(actual) if actual.abs_diff(baud) > baud / 50 => {
            Err(refused_speed(path, baud, &format!("it has taken {actual}")))
        }
        _ => Ok(()),
    }
}

fn refused_speed(path: &str, baud: u32, reason: &str) -> Failure {
    Failure::hinted(
        format_args!("{path} refuses {baud} baud: {reason}"),
        "FTDI adapters cannot go below 183 baud; a PL2303 or CH340 can, and so can a built-in port",
    )
}

/// On Windows a port is no file, and one that is missing gives the same error as one that is busy.
fn is_missing(path: &str) -> bool {
    if cfg!(windows) {
        list_ports().is_ok_and(|ports| !is_among(path, &ports))
    } else {
        matches!(Path::new(path).try_exists(), Ok(false))
    }
}

fn is_among(name: &str, ports: &[String]) -> bool {
    ports.iter().any(|port| port.eq_ignore_ascii_case(name.trim_start_matches(r"\\.\")))
}

fn explain(path: &str, error: &serialport::Error) -> Failure {
    let hint = match error.kind {
        _ if is_missing(path) => {
            "see that the adapter is plugged in; `platen print --list-ports` shows the ports"
        }
        ErrorKind::Io(io::ErrorKind::PermissionDenied) => {
            "join the group that owns it, often dialout or uucp, and log in again"
        }
        ErrorKind::NoDevice => "it is busy: close the terminal program or getty that has it",
        _ => "it must be a serial port (`platen print --list-ports` shows them); for a file use --capture",
    };
    Failure::hinted(format_args!("cannot open {path}: {error}"), hint)
}

pub fn list_ports() -> Result<Vec<String>, Failure> {
    list_from(Path::new("/sys/class/tty"), Path::new("/dev"))
}

fn list_from(kernel_list: &Path, devices: &Path) -> Result<Vec<String>, Failure> {
    // serialport panics without the kernel's list, which a container or a chroot may lack.
    let mut names = if cfg!(target_os = "linux") && kernel_list.read_dir().is_err() {
        by_name(devices)
    } else {
        let ports = serialport::available_ports()
            .map_err(|error| Failure::new(format_args!("cannot list the ports: {error}")))?;
        ports.into_iter().map(|port| port.port_name).collect()
    };
    names.sort();
    Ok(names)
}

fn by_name(devices: &Path) -> Vec<String> {
    const FAMILIES: [&str; 5] = ["ttyS", "ttyUSB", "ttyACM", "ttyAMA", "rfcomm"];
    let is_port = |name: &str| FAMILIES.contains(&name.trim_end_matches(|last: char| last.is_ascii_digit()));
    let entries = devices.read_dir().into_iter().flatten().flatten();
    let ports = entries.filter(|entry| is_port(&entry.file_name().to_string_lossy()));
    ports.map(|entry| entry.path().to_string_lossy().into()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The error is made up, because a test that runs as root would not be refused any port.
    #[test]
    fn a_port_that_is_forbidden_has_its_cure() {
        let error = serialport::Error::from(io::Error::from(io::ErrorKind::PermissionDenied));
        assert!(explain(".", &error).to_string().contains("dialout"));
    }

    #[test]
    fn a_port_of_windows_is_known_however_it_is_spelled() {
        let found = ["COM3", "com3", r"\\.\COM3", "COM30"].map(|name| is_among(name, &["COM3".into()]));
        assert_eq!(found, [true, true, true, false]);
    }

    /// A pty takes any speed until its other end has gone. Its error then has no more of a kind than EINVAL has.
    #[cfg(target_os = "linux")]
    #[test]
    fn any_failure_to_set_the_speed_is_a_refusal() {
        let (other_end, mut port) = serialport::TTYPort::pair().unwrap();
        set_speed(&mut port, "port", 110).unwrap();
        assert_eq!(port.baud_rate().unwrap(), 110);
        drop(other_end);
        assert_eq!(port.set_baud_rate(110).unwrap_err().kind, ErrorKind::Unknown);
        let failure = set_speed(&mut port, "port", 110).unwrap_err().to_string();
        assert!(failure.starts_with("port refuses 110 baud") && failure.contains("FTDI"), "{failure}");
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_polled_port_gives_what_has_come_and_does_not_wait_for_more() {
        let (mut other_end, mut port) = serialport::TTYPort::pair().unwrap();
        port.set_timeout(Duration::from_secs(60)).unwrap();
        let mut port = Polled(Box::new(port));
        assert_eq!(port.read(&mut [0]).unwrap_err().kind(), io::ErrorKind::WouldBlock);
        io::Write::write_all(&mut other_end, b"a").unwrap();
        let mut line = Connection::new(port, other_end.try_clone().unwrap());
        assert_eq!(line.next(Duration::from_secs(60)).unwrap().unwrap().0, b'a');
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn without_the_kernels_list_ports_are_known_by_their_names() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        for name in ["ttyUSB0", "tty1", "null", "ttyS12"] {
            std::fs::write(path(name), "").unwrap();
        }
        let expected = ["ttyS12", "ttyUSB0"].map(|name| path(name).display().to_string());
        assert_eq!(list_from(&path("missing"), folder.path()).unwrap(), expected);
        assert!(list_from(&path("missing"), &path("missing")).unwrap().is_empty());
    }
}
