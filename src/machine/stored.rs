//! Types a printout that has been kept in a file.

use super::printer::{Mode, Model, Printer};
use crate::paper::Paper;

/// The paper of a stored printout, whatever has become of its line ends, with no line too long for the carriage.
pub fn paper_of(printout: &[u8], model: &Model) -> Paper {
    if model.is_typesetter() {
        return model.print(printout);
    }
    let printout = printout.strip_prefix("\u{feff}".as_bytes()).unwrap_or(printout);
    let has = |code: u8| printout.iter().any(|byte| byte & 0o177 == code);
    let (lacks_returns, lacks_feeds) = (!has(b'\r'), !has(b'\n'));
    let mut printer = Printer::new(&Model { carriage: model.ruling.pitch * 1000, ..*model });
    for byte in printout {
        let is_line_end = match byte & 0o177 {
            b'\n' => lacks_returns,
            b'\r' => lacks_feeds,
            _ => false,
        };
        let is_whole = is_line_end && printer.is_between_codes() && !printer.mechanism.is(Mode::Plot);
        printer.feed(if is_whole { b"\r\n" } else { std::slice::from_ref(byte) });
    }
    printer.into_paper()
}
