//! The requests and escapes of later formatters, with their 1979 spellings where they have any.

use crate::charset::{self, slot_of};
use crate::host::loss::shown;
use crate::host::message::Message;
use crate::source::lines::Line;
use crate::source::scan::{self, Escape, Form, Operand, control_line, is_among};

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
    table.iter().find(|(names, _)| is_among(names, name)).map(|(_, spelling)| *spelling)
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
    let first = || operands.split(|&byte| matches!(byte, b' ' | b'\t' | b'\\')).next().unwrap_or_default();
    let is_long = |name: &[u8]| {
        name.len() > 2 && name.iter().all(|byte| byte.is_ascii_alphabetic() || b"_-".contains(byte))
    };
    let has_extremum = || operands.windows(2).any(|pair| matches!(pair, b"<?" | b">?"));
    match (name, operands.strip_prefix(b"!").unwrap_or(operands)) {
        (b"de" | b"am" | b"ds" | b"as" | b"nr" | b"di" | b"da", _) if is_long(first()) => {
            let what = format!("the name {} is cut to {}", shown(first()), shown(&first()[..2]));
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

/// The escapes of a line. Of those with a doubled backslash, only the ones that macros commonly defer are counted.
pub fn escapes(line: &[u8]) -> impl Iterator<Item = Escape<'_>> {
    scan::escapes(line).filter(|escape| !escape.is_deferred || matches!(escape.letter(), b'*' | b'n' | b'$'))
}

/// An escape that 1979 does not know, but which may as well be a slip of the hand as the later language.
pub fn doubtful_escape(doubtful: Escape) -> Option<Message> {
    let written = match doubtful.onward {
        _ if escape(doubtful).is_some() => return None,
        [b'(', ..] => return character(doubtful.operand()?.text),
        [b'm' | b'M' | b'F' | b'V' | b'Y' | b'g', _, ..] => match doubtful.operand() {
            Some(Operand { form: Form::Pair, written, .. }) => written,
            _ => &doubtful.onward[..2],
        },
        [b'O', b'0'..=b'5', ..] => &doubtful.onward[..2],
        [b')' | b'/' | b',', ..] => &doubtful.onward[..1],
        _ => return None,
    };
    let written = shown(written);
    let finding =
        Message::new(format!("\\{written} is an escape of later formatters, and 1979 prints `{written}`"));
    Some(finding.hinted("leave it out, or write \\e for a backslash"))
}

/// For the later edition: the name of a character that it lacks.
pub fn unknown_character(escape: Escape<'_>) -> Option<(&[u8], Message)> {
    let Operand { text: name, written, .. } = escape.character()?;
    let is_known = charset::named(name).is_some() || is_of_1979(name);
    let what = || format!("there is no character \\{}, and nothing is printed for it", shown(written));
    (!is_known && !name.contains(&b'\\')).then(|| (name, Message::new(what())))
}

/// An escape that surely is of the later language.
pub fn escape(escape: Escape) -> Option<Message> {
    let start = |length| &escape.onward[..length];
    let (written, spelling) = match escape.onward {
        [b'(', ..] => {
            let name = escape.operand()?.text;
            return character(name).filter(|_| look_up(&CHARACTERS, name).is_some());
        }
        [b'[', ..] | [b'C', b'\'' | b'"' | b'|', ..] => named_character(escape.operand()?),
        [b'f' | b'*' | b'n' | b'$' | b'k' | b'm' | b'M' | b'F' | b'V' | b'Y' | b'g', b'[', ..]
        | [b'n', b'+' | b'-', b'[', ..] => bracketed_name(escape.operand()?)?,
        [b'O', b'[', b'0'..=b'5', b']', ..] => (start(4), String::new()),
        [b's', ..] => size(escape.operand()?)?,
        [b'$', b'*' | b'@', ..] => (start(2), "\\$1 \\$2 and so on".into()),
        [b'A' | b'B' | b'D' | b'H' | b'N' | b'R' | b'S' | b'X' | b'Z', ..] if escape.has_quotes() => {
            (start(1), String::new())
        }
        [b'~', ..] => (start(1), "a backslash and a space".into()),
        [b'#', ..] => (start(1), "\\\"".into()),
        [b'E', b'n' | b'*' | b'$', ..] => (start(1), "\\\\".into()),
        _ => return None,
    };
    Some(finding(format!("\\{} is an escape of later formatters", shown(written)), &spelling))
}

/// Whether 1979 has a character of this name.
pub(super) fn is_of_1979(name: &[u8]) -> bool {
    name.try_into().ok().and_then(slot_of).is_some()
}

fn character(name: &[u8]) -> Option<Message> {
    if is_of_1979(name) || name.contains(&b'\\') {
        return None;
    }
    let what = format!("1979 has no character \\({}, and prints nothing for it", shown(name));
    Some(finding(what, look_up(&CHARACTERS, name).unwrap_or_default()))
}

/// The escape as it is written, and how 1979 spells it.
fn named_character(Operand { text: name, written, .. }: Operand<'_>) -> (&[u8], String) {
    match is_of_1979(name) {
        true => (written, format!("\\({}", shown(name))),
        false => (written, look_up(&CHARACTERS, name).unwrap_or_default().into()),
    }
}

/// The same for an escape whose name is in brackets.
fn bracketed_name(Operand { text: name, written, .. }: Operand<'_>) -> Option<(&[u8], String)> {
    // In 1979, `\*[` and `\n[` use a name that is just the bracket. A later `]` then belongs to some other escape.
    if name.contains(&b'\\') {
        return None;
    }
    let letters = shown(&written[..written.len() - name.len() - "[]".len()]);
    let spelling = match (written[0], name.len()) {
        (b'f', 0) => "\\fP".into(),
        (b'f' | b'*' | b'n' | b'$' | b'k', 1) => format!("\\{letters}{}", shown(name)),
        (b'f' | b'*' | b'n' | b'k', 2) => format!("\\{letters}({}", shown(name)),
        (b'*' | b'n', _) => "a name of one or two characters".into(),
        _ => String::new(),
    };
    Some((written, spelling))
}

/// The same for `\s` with its number in brackets or quotes, or after a parenthesis.
fn size(Operand { form, text, written }: Operand<'_>) -> Option<(&[u8], String)> {
    let letters = &written[..1 + usize::from(matches!(written[1], b'+' | b'-'))];
    (form != Form::Bare).then(|| (written, format!("\\{}{}", shown(letters), shown(text))))
}
