//! The requests and escapes of later formatters, with their 1979 spellings where they have any.

use super::shown;
use crate::charset::slot_of;
use crate::message::Message;

const REQUESTS: [(&str, &str); 19] = [
    ("de1 dei dei1", ".de"),
    ("am1 ami ami1", ".am"),
    ("ds1", ".ds"),
    ("as1", ".as"),
    ("tm1 tmc", ".tm"),
    ("mso soquiet msoquiet", ".so"),
    ("brp", "\\p at the end of the text"),
    ("nop", "the text alone"),
    ("do", "the request alone"),
    ("als", "a macro that calls the other"),
    ("while break continue", "a macro that calls itself under .if"),
    ("rj", ".ad r"),
    ("ftr", "the font's own name"),
    ("trin trnt", ".tr"),
    ("box boxa", ".di and .da"),
    ("char fchar schar", "a string"),
    ("trf", ".cf"),
    ("itc", ".it"),
    (
        "aln asciify backtrace blm cflags chop class close color composite cp defcolor device devicem ecr ecs evc \
         fam fcolor fspecial fzoom gcolor hcode hla hlm hpf hpfa hpfcode hym hys kern length lf linetabs lsm nroff \
         open opena output pev pnr psbb pso ptr pvs rchar return rfschar rnn shc shift sizes special spreadwarn \
         sty substring sy tkf troff unformat vpt warn warnscale write writec writem",
        "",
    ),
];

const CHARACTERS: [(&str, &str); 12] = [
    ("aq cq", "'"),
    ("oq", "`"),
    ("dq", "\""),
    ("lq", "``"),
    ("rq", "''"),
    ("en", "\\-"),
    ("ti", "~"),
    ("ha", "^"),
    ("rs", "\\e"),
    ("ba", "|"),
    ("tm", "(TM)"),
    ("at", "@"),
];

fn look_up(table: &[(&str, &'static str)], name: &[u8]) -> Option<&'static str> {
    let is_listed = |names: &str| names.split(' ').any(|known| known.as_bytes() == name);
    table.iter().find(|(names, _)| is_listed(names)).map(|(_, spelling)| *spelling)
}

pub fn finding(what: String, spelling: &str) -> Message {
    let finding = Message::new(what);
    if spelling.is_empty() { finding } else { finding.hinted(format!("write {spelling}")) }
}

pub fn request(name: &[u8], operands: &[u8]) -> Option<Message> {
    if (name.len() > 2 || matches!(name, b"do" | b"rj" | b"cp" | b"lf" | b"sy"))
        && let Some(spelling) = look_up(&REQUESTS, name)
    {
        return Some(finding(format!(".{} is a request of later formatters", shown(name)), spelling));
    }
    let first = operands.split(|&byte| matches!(byte, b' ' | b'\t' | b'\\')).next()?;
    let is_long =
        first.len() > 2 && first.iter().all(|&byte| byte.is_ascii_alphabetic() || b"_-".contains(&byte));
    let has_extremum = || operands.windows(2).any(|pair| matches!(pair, b"<?" | b">?"));
    match (name, operands.strip_prefix(b"!").unwrap_or(operands)) {
        (b"de" | b"am" | b"ds" | b"as" | b"nr" | b"di" | b"da", _) if is_long => {
            let what = format!("the name {} is cut to {}", shown(first), shown(&first[..2]));
            Some(finding(what, "a name of one or two characters"))
        }
        (b"if" | b"ie", [test @ (b'c' | b'd' | b'r' | b'F' | b'S' | b'm'), b' ', ..]) => {
            Some(finding(format!("the condition {} is of later formatters", char::from(*test)), ""))
        }
        (b"nr" | b"if" | b"ie" | b"in" | b"ll" | b"ne" | b"sp" | b"ti", _) if has_extremum() => {
            Some(finding("<? and >? are operators of later formatters".into(), "a comparison under .if"))
        }
        _ => None,
    }
}

pub fn escapes(mut line: &[u8]) -> Vec<Message> {
    let mut findings = Vec::new();
    while let Some(at) = memchr::memchr(b'\\', line) {
        let backslashes = line[at..].iter().take_while(|&&byte| byte == b'\\').count();
        line = &line[at + backslashes..];
        // Behind a doubled backslash, only what macros commonly defer is surely an escape.
        let is_escape = backslashes % 2 == 1 || matches!(line, [b'*' | b'n' | b'$', ..]);
        match line {
            [b'"', ..] if is_escape => break,
            _ if is_escape => findings.extend(escape(line)),
            _ => {}
        }
    }
    findings
}

/// `text` follows a backslash.
fn escape(text: &[u8]) -> Option<Message> {
    let later = |length: usize, spelling: &str| {
        Some(finding(format!("\\{} is an escape of later formatters", shown(&text[..length])), spelling))
    };
    let enclosed = |start: usize, close: u8| text[start..].iter().take(64).position(|&byte| byte == close);
    match *text {
        [b'(', first, second, ..] if slot_of([first, second]).is_none() => {
            let what = format!("1979 has no character \\{}, and prints nothing for it", shown(&text[..3]));
            look_up(&CHARACTERS, &text[1..3]).map(|spelling| finding(what, spelling))
        }
        [b'[', ..] | [b'C', b'\'', ..] => {
            let (start, close) = if text[0] == b'[' { (1, b']') } else { (2, b'\'') };
            let name = &text[start..][..enclosed(start, close)?];
            let spelling = match *name {
                [first, second] if slot_of([first, second]).is_some() => format!("\\({}", shown(name)),
                _ => look_up(&CHARACTERS, name).unwrap_or_default().into(),
            };
            later(start + name.len() + 1, &spelling)
        }
        [
            letter @ (b'f' | b'*' | b'n' | b's' | b'$' | b'm' | b'M' | b'F' | b'V' | b'Y' | b'k' | b'g'),
            b'[',
            ..,
        ] => {
            // `\*[` and `\n[` also call on a name that is just the bracket, but then none closes it.
            let name = &text[2..][..enclosed(2, b']').filter(|&end| !text[2..][..end].contains(&b'\\'))?];
            let spelling = match (letter, name.len()) {
                (b'f', 0) => "\\fP".into(),
                (b'f' | b'*' | b'n' | b'$' | b'k', 1) | (b's', _) => {
                    format!("\\{}{}", letter as char, shown(name))
                }
                (b'f' | b'*' | b'n', 2) => format!("\\{}({}", letter as char, shown(name)),
                (b'*' | b'n', _) => "a name of one or two characters".into(),
                _ => String::new(),
            };
            later(name.len() + 3, &spelling)
        }
        [b'$', b'*' | b'@', ..] => later(2, "\\$1 \\$2 and so on"),
        [b'A' | b'B' | b'D' | b'H' | b'N' | b'R' | b'S' | b'X' | b'Z', b'\'', ..] => later(1, ""),
        [b'~', ..] => later(1, "a backslash and a space"),
        [b'#', ..] => later(1, "\\\""),
        [b'E', b'n' | b'*' | b'$', ..] => later(1, "\\\\"),
        _ => None,
    }
}
