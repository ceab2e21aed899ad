//! Columns of keys as input for troff, since the typesetter has no keys.

use super::line::{Column, Style};
use crate::charset::fonts;

/// The width of each character of the font CW, in 36ths of an em.
pub const FIXED_WIDTH: usize = 25;
/// Sizes in points, each with the characters of CW that fit in six and a half inches.
const SIZES: [(u8, usize); 4] = [(9, 72), (8, 85), (7, 96), (6, 112)];
pub const MOST_COLUMNS: usize = SIZES[SIZES.len() - 1].1;

/// What goes before the lines of a listing, of which the longest has so many columns.
pub fn listing_preamble(columns: usize, page_lines: usize) -> String {
    let (size, _) = SIZES.into_iter().find(|&(_, room)| columns <= room).unwrap_or(SIZES[SIZES.len() - 1]);
    // Some of ASCII is on the special font, and has to keep in step.
    let fonts = format!(
        ".fp 1 CW\n.fp 3 CW\n.bd 3 3\n.cs 1 {FIXED_WIDTH}\n.cs 3 {FIXED_WIDTH}\n.cs 4 {FIXED_WIDTH}\n"
    );
    // troff's lengths end at 75 inches.
    format!("{fonts}.lg 0\n.nf\n.ps {size}\n.vs 12p\n.pl {}\n", page_lines.min(450))
}

/// A line of a listing, with no line end.
pub fn listing_line(indent: usize, line: &[Column]) -> Vec<u8> {
    let mut roff = br"\&".to_vec();
    roff.resize(roff.len() + indent, b' ');
    for run in line.chunk_by(|one, next| one.style == next.style) {
        let (is_bold, is_underlined) =
            (run[0].style.contains(Style::BOLD), run[0].style.contains(Style::UNDERLINED));
        let around: [(bool, &[u8], &[u8]); 2] =
            [(is_bold, br"\f3", br"\f1"), (is_underlined, br"\kx", br"\v'.2m'\l'|\nxu'\v'-.2m'")];
        let around = around.iter().filter(|(is_wanted, ..)| *is_wanted);
        around.clone().for_each(|(_, before, _)| roff.extend(*before));
        run.iter().for_each(|column| write_column(column, &mut roff));
        around.for_each(|(_, _, after)| roff.extend(*after));
    }
    roff
}

/// Keys that share a column are centred on each other, and a quote among them is an accent.
pub fn write_column(column: &Column, roff: &mut Vec<u8>) {
    match column.keys() {
        [] if column.style.contains(Style::UNBREAKABLE) => roff.extend(br"\ "),
        [] => roff.push(b' '),
        &[key] => write_key(key, roff),
        keys => {
            roff.extend(br"\o'");
            for &key in keys {
                match key {
                    b'\'' => roff.extend(br"\(aa"),
                    b'`' => roff.extend(br"\(ga"),
                    _ => write_key(key, roff),
                }
            }
            roff.push(b'\'');
        }
    }
}

pub fn write_key(key: u8, roff: &mut Vec<u8>) {
    match key {
        b'\\' => roff.extend(br"\e"),
        _ if key.is_ascii() => roff.push(key),
        _ => roff.extend(fonts::name(key).bytes()),
    }
}
