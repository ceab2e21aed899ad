//! Makes a serial port ours before it is opened, and sees that it is given back as it was found.
//!
//! minicom, cu and getty keep out of each other's way by UUCP's lock files. A lock is named `LCK..` and the device's
//! name, and holds its owner's process id, in ten columns and a newline.

use std::collections::BTreeSet;
use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use rustix::fs::{Mode, OFlags};
use rustix::io::Errno;
use rustix::process::{Pid, test_kill_process};
use rustix::termios::{self, OptionalActions};

use crate::cli::process::Failure;
use crate::cli::process::restore::Restore;

/// Claims `port`, and returns what must be undone afterwards, in order. A path that is no device is not claimed,
/// since opening it will say what is wrong.
pub fn claim(port: &Path, character_time: Duration) -> Result<Vec<Restore>, Failure> {
    let is_device = |real: &PathBuf| real.metadata().is_ok_and(|real| real.file_type().is_char_device());
    let Some(device) = port.canonicalize().ok().filter(is_device) else { return Ok(Vec::new()) };
    let mut claims = Vec::new();
    // A user who has logged in on the machine, or has handed us the port already open, means to share it.
    if device != Path::new("/dev/tty") && !has_open(&open_files(Path::new("/proc/self")), &device) {
        claims = take_locks(port, &device).map_err(|held| locked(port, &held))?;
        if let Some(process) = other_user(&device) {
            return Err(Failure::hinted(
                format_args!("{} is busy: {} has it open", port.display(), describe(&process)),
                "close that program, or stop the getty on that port",
            ));
        }
    }
    claims.extend(keep_settings(&device, character_time));
    claims.reverse();
    Ok(claims)
}

fn locked(port: &Path, Held { file, owner }: &Held) -> Failure {
    let owner = owner.map_or("another program".into(), |owner| describe(&owner.as_raw_pid().to_string()));
    Failure::hinted(
        format_args!("{} is busy: {owner} has locked it", port.display()),
        format_args!("close that program; if it is not using the port, remove {}", file.display()),
    )
}

fn describe(process: &str) -> String {
    match fs::read_to_string(format!("/proc/{process}/comm")) {
        Ok(name) => format!("{} (process {process})", name.trim()),
        Err(_) => format!("process {process}"),
    }
}

/// A program that only looks at the port, or is just letting go of it, does not count.
fn other_user(device: &Path) -> Option<String> {
    user(device)?;
    thread::sleep(Duration::from_millis(100));
    user(device)
}

/// The id of a process that has the device open. Only Linux tells, and only of the processes that we may look into.
fn user(device: &Path) -> Option<String> {
    let processes = fs::read_dir("/proc").ok()?.flatten();
    let mut ids = processes.filter_map(|process| process.file_name().into_string().ok());
    ids.find(|id| {
        let files =
            if id.parse::<u32>().is_ok() { open_files(&Path::new("/proc").join(id)) } else { Vec::new() };
        // The maker of a pty, such as `emulate` or socat, is the other end of the line, and holds ours open too.
        let is_other_end =
            device.starts_with("/dev/pts") && files.iter().any(|file| file.target.ends_with("ptmx"));
        has_open(&files, device) && !is_other_end
    })
}

struct OpenFile {
    link: PathBuf,
    target: PathBuf,
}

fn open_files(process: &Path) -> Vec<OpenFile> {
    let links = fs::read_dir(process.join("fd")).into_iter().flatten().flatten().map(|entry| entry.path());
    links.filter_map(|link| Some(OpenFile { target: link.read_link().ok()?, link })).collect()
}

/// The name alone is not enough, because in another container it may stand for another device.
fn has_open(files: &[OpenFile], device: &Path) -> bool {
    let identity = |path: &Path| path.metadata().ok().map(|file| (file.dev(), file.ino()));
    files.iter().any(|file| file.target == device && identity(&file.link) == identity(device))
}

fn keep_settings(device: &Path, character_time: Duration) -> Option<Restore> {
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC;
    let port = Arc::new(rustix::fs::open(device, flags, Mode::empty()).ok()?);
    let settings = termios::tcgetattr(&port).ok()?;
    Some(Restore::with(move || {
        drain(port.clone(), character_time);
        let _ = termios::tcsetattr(&port, OptionalActions::Now, &settings);
        let _ = termios::ioctl_tiocnxcl(&port);
    }))
}

/// A change of speed would garble what is still on its way out. A stalled line never drains, so it is not waited for
/// long; and some adapters say that they have drained too soon.
fn drain(port: Arc<OwnedFd>, character_time: Duration) {
    const LONGEST_WAIT: Duration = Duration::from_secs(1);
    let (sender, drained) = mpsc::channel();
    let _ = thread::Builder::new().spawn(move || sender.send(termios::tcdrain(&port)));
    let _ = drained.recv_timeout(LONGEST_WAIT);
    thread::sleep(LONGEST_WAIT.min(character_time * 2));
}

/// Those of Linux, the BSDs, System V and macOS.
const LOCK_FOLDERS: [&str; 5] =
    ["/var/lock", "/run/lock", "/var/spool/lock", "/var/spool/locks", "/var/spool/uucp"];

/// Another program's lock.
struct Held {
    file: PathBuf,
    owner: Option<Pid>,
}

/// Locks the device that the user calls `port`, as far as there is a folder for locks and we may write in it.
fn take_locks(port: &Path, device: &Path) -> Result<Vec<Restore>, Held> {
    let named = std::env::var_os("PLATEN_LOCK_DIR").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let usual = || LOCK_FOLDERS.into_iter().map(PathBuf::from).find(|folder| folder.is_dir());
    let Some(folder) = named.or_else(usual) else { return Ok(Vec::new()) };
    let files = lock_names(port, device).into_iter().map(|name| folder.join(format!("LCK..{name}")));
    files.filter_map(|file| take_lock(&folder, file).transpose()).collect()
}

/// Programs differ: a link such as `/dev/modem` goes by its own name or its device's, and `/dev/pts/3` by `3` or
/// by `pts_3`.
fn lock_names(port: &Path, device: &Path) -> BTreeSet<String> {
    let below_dev = device.strip_prefix("/dev").ok().map(Path::as_os_str);
    let names = [port.file_name(), device.file_name(), below_dev].into_iter().flatten();
    names.map(|name| name.to_string_lossy().replace('/', "_")).collect()
}

fn take_lock(folder: &Path, file: PathBuf) -> Result<Option<Restore>, Held> {
    if file.symlink_metadata().is_ok() {
        let owner = owner(&file);
        if owner.is_none_or(|owner| test_kill_process(owner) != Err(Errno::SRCH)) {
            return Err(Held { file, owner });
        }
        // Its owner has gone, so the port is free even if the file cannot be removed.
        if fs::remove_file(&file).is_err_and(|error| error.kind() != ErrorKind::NotFound) {
            return Ok(None);
        }
    }
    match create_lock(folder, &file) {
        Ok(()) => Ok(Some(Restore::with(move || _ = fs::remove_file(file)))),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Err(Held { owner: owner(&file), file }),
        Err(_) => Ok(None),
    }
}

/// The lock is written under another name first, so that no program sees it half written.
fn create_lock(folder: &Path, file: &Path) -> io::Result<()> {
    let mut draft = tempfile::Builder::new().prefix("LTMP.").tempfile_in(folder)?;
    writeln!(draft, "{:10}", std::process::id())?;
    draft.as_file().set_permissions(Permissions::from_mode(0o644))?;
    draft.persist_noclobber(file).map(drop).map_err(|failure| failure.error)
}

/// Some programs add their name after the number, and the oldest write it in binary.
fn owner(file: &Path) -> Option<Pid> {
    let mut bytes = Vec::new();
    file.symlink_metadata().ok().filter(fs::Metadata::is_file)?;
    File::open(file).ok()?.take(128).read_to_end(&mut bytes).ok()?;
    let in_text =
        String::from_utf8_lossy(&bytes).split_whitespace().next().and_then(|word| word.parse().ok());
    let number = in_text.or_else(|| bytes.try_into().ok().map(i32::from_ne_bytes))?;
    Pid::from_raw(number.max(0))
}
