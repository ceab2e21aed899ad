//! The requests and escapes of later formatters, with their 1979 spellings where they have any.

use crate::charset::{self, slot_of};
use crate::host::loss::shown;
use crate::host::message::Message;
use crate::job::format::{Line, control_line};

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

pub fn request(line: &Line) -> Option<Message> {
    // A condition of later formatters is itself the finding, whatever follows it.
    let outer = control_line(line.bytes).filter(|_| line.has_condition);
    outer.into_iter().chain(line.control).find_map(|(name, operands)| named_request(name, operands))
}

fn named_request(name: &[u8], operands: &[u8]) -> Option<Message> {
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

/// What `judge` finds in the text after each backslash that begins an escape.
pub fn escapes<'a, T>(mut line: &'a [u8], judge: impl Fn(&'a [u8]) -> Option<T>) -> Vec<T> {
    let mut findings = Vec::new();
    while let Some(at) = memchr::memchr(b'\\', line) {
        let backslashes = line[at..].iter().take_while(|&&byte| byte == b'\\').count();
        line = &line[at + backslashes..];
        // Behind a doubled backslash, only what macros commonly defer is surely an escape.
        let is_escape = backslashes % 2 == 1 || matches!(line, [b'*' | b'n' | b'$', ..]);
        match line {
            [b'"', ..] if is_escape => break,
            _ if is_escape => findings.extend(judge(line)),
            _ => {}
        }
    }
    findings
}

/// An escape that 1979 does not know, but which may as well be a slip of the hand as the later language.
pub fn doubtful_escape(text: &[u8]) -> Option<Message> {
    let length = match *text {
        _ if escape(text).is_some() => return None,
        [b'(', first, second, ..] => return character([first, second]),
        [b'm' | b'M' | b'F' | b'V' | b'Y' | b'g', b'(', _, _, ..] => 4,
        [b'm' | b'M' | b'F' | b'V' | b'Y' | b'g', _, ..] | [b'O', b'0'..=b'5', ..] => 2,
        [b')' | b'/' | b',', ..] => 1,
        _ => return None,
    };
    let escape = shown(&text[..length]);
    let finding =
        Message::new(format!("\\{escape} is an escape of later formatters, and 1979 prints `{escape}`"));
    Some(finding.hinted("leave it out, or write \\e for a backslash"))
}

/// For the later edition: the name of a character that it lacks.
pub fn unknown_character(text: &[u8]) -> Option<(&[u8], Message)> {
    let (name, length) = match text {
        [b'(', name @ ..] => (name.get(..2)?, 3),
        [b'[', rest @ ..] => enclosed(rest, b']').map(|name| (name, name.len() + 2))?,
        [b'C', b'\'', rest @ ..] => enclosed(rest, b'\'').map(|name| (name, name.len() + 3))?,
        _ => return None,
    };
    let is_known = charset::named(name).is_some() || name.try_into().ok().and_then(slot_of).is_some();
    let what = format!("there is no character \\{}, and nothing is printed for it", shown(&text[..length]));
    (!is_known && !name.contains(&b'\\')).then(|| (name, Message::new(what)))
}

/// An escape that surely is of the later language.
pub fn escape(text: &[u8]) -> Option<Message> {
    let (length, spelling) = match *text {
        [b'(', first, second, ..] => {
            return look_up(&CHARACTERS, &[first, second]).and(character([first, second]));
        }
        [b'[', ..] => named_character(text, 1, b']')?,
        [b'C', quote @ (b'\'' | b'"' | b'|'), ..] => named_character(text, 2, quote)?,
        [b'f' | b'*' | b'n' | b'$' | b'k' | b'm' | b'M' | b'F' | b'V' | b'Y' | b'g' | b'O', b'[', ..] => {
            bracketed_name(text, 1)?
        }
        [b'n', b'+' | b'-', b'[', ..] => bracketed_name(text, 2)?,
        [b's', ..] => size(text)?,
        [b'$', b'*' | b'@', ..] => (2, "\\$1 \\$2 and so on".into()),
        [b'A' | b'B' | b'D' | b'H' | b'N' | b'R' | b'S' | b'X' | b'Z', quote, ..]
            if is_quote(quote, &text[2..]) =>
        {
            (1, String::new())
        }
        [b'~', ..] => (1, "a backslash and a space".into()),
        [b'#', ..] => (1, "\\\"".into()),
        [b'E', b'n' | b'*' | b'$', ..] => (1, "\\\\".into()),
        _ => return None,
    };
    Some(finding(format!("\\{} is an escape of later formatters", shown(&text[..length])), &spelling))
}

/// Any sign can enclose an escape's operand, if it comes again.
fn is_quote(quote: u8, rest: &[u8]) -> bool {
    quote == b'\'' || quote != b' ' && !quote.is_ascii_alphanumeric() && enclosed(rest, quote).is_some()
}

/// What comes before `close`, if that is near.
fn enclosed(text: &[u8], close: u8) -> Option<&[u8]> {
    Some(&text[..text.iter().take(64).position(|&byte| byte == close)?])
}

fn character(name: [u8; 2]) -> Option<Message> {
    if slot_of(name).is_some() || name.contains(&b'\\') {
        return None;
    }
    let what = format!("1979 has no character \\({}, and prints nothing for it", shown(&name));
    Some(finding(what, look_up(&CHARACTERS, &name).unwrap_or_default()))
}

/// An escape's length, and how 1979 spells it. The name begins at `start`.
fn named_character(text: &[u8], start: usize, close: u8) -> Option<(usize, String)> {
    let name = enclosed(&text[start..], close)?;
    let spelling = match *name {
        [first, second] if slot_of([first, second]).is_some() => format!("\\({}", shown(name)),
        _ => look_up(&CHARACTERS, name).unwrap_or_default().into(),
    };
    Some((start + name.len() + 1, spelling))
}

/// The same for an escape whose bracket is at `bracket`.
fn bracketed_name(text: &[u8], bracket: usize) -> Option<(usize, String)> {
    // `\*[` and `\n[` also call on a name that is just the bracket, but then none closes it.
    let name = enclosed(&text[bracket + 1..], b']').filter(|name| !name.contains(&b'\\'))?;
    let escape = shown(&text[..bracket]);
    let spelling = match (text[0], name.len()) {
        (b'f', 0) => "\\fP".into(),
        (b'f' | b'*' | b'n' | b'$' | b'k', 1) => format!("\\{escape}{}", shown(name)),
        (b'f' | b'*' | b'n' | b'k', 2) => format!("\\{escape}({}", shown(name)),
        (b'*' | b'n', _) => "a name of one or two characters".into(),
        _ => String::new(),
    };
    Some((bracket + name.len() + 2, spelling))
}

/// The same for `\s` with its number in brackets or quotes, or after a parenthesis.
fn size(text: &[u8]) -> Option<(usize, String)> {
    let open = if matches!(text.get(1), Some(b'+' | b'-')) { 2 } else { 1 };
    let (number, marks) = match text.get(open..)? {
        [b'[', rest @ ..] => (enclosed(rest, b']')?, 2),
        [b'\'', rest @ ..] => (enclosed(rest, b'\'')?, 2),
        [b'(', rest @ ..] => (rest.get(..2)?, 1),
        _ => return None,
    };
    Some((open + number.len() + marks, format!("\\{}{}", shown(&text[..open]), shown(number))))
}
