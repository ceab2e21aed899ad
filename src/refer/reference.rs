//! Writes a reference's fields as the strings and registers that a macro package prints it from.

/// The number and name of each kind of work, by the field that shows it. The first that a reference has counts.
const KINDS: [(u8, &str); 6] = [
    (b'J', "1 journal-article"),
    (b'B', "3 article-in-book"),
    (b'R', "4 tech-report"),
    (b'G', "4 tech-report"),
    (b'I', "2 book"),
    (b'M', "5 bell-tm"),
];

/// The fields that are for the bibliography's keeper, and are never printed.
pub const PRIVATE_FIELDS: &[u8] = b"XYZ[]";

pub fn begins_field(line: &[u8]) -> bool {
    matches!(line, [b'%' | b'.', ..])
}

/// `%T` and its text, which may go on over further lines. `%%T` makes a macro, and `%T` a string.
struct Field<'a> {
    letter: u8,
    is_macro: bool,
    /// The field's text, with the blank that follows its letter.
    first: &'a [u8],
    more: &'a [&'a [u8]],
}

impl<'a> Field<'a> {
    fn parse(lines: &'a [&'a [u8]]) -> Option<Self> {
        let (first, more) = lines.split_first().filter(|(first, _)| begins_field(first))?;
        let is_macro = begins_field(&first[1..]);
        let (&letter, first) = first[1 + usize::from(is_macro)..].split_first()?;
        Some(Self { letter, is_macro, first, more })
    }

    fn last_line(&self) -> &'a [u8] {
        self.more.iter().rfind(|line| !line.is_empty()).unwrap_or(&self.first)
    }

    /// With `joint`, the text is added to the field's string after those words.
    fn write(&self, joint: Option<&str>, output: &mut Vec<u8>) {
        let name = [b'[', self.letter];
        let mut line = |parts: &[&[u8]]| output.extend(parts.iter().copied().flatten().chain(b"\n"));
        match joint {
            Some(joint) => line(&[b".as ", &name, b" \"", joint.as_bytes(), self.first]),
            None if self.is_macro => line(&[b".de ", &name, b"\n", self.first]),
            None => line(&[b".ds ", &name, self.first]),
        }
        if self.letter == b'P' {
            line(&[b".nr [P ", if self.first.contains(&b'-') { b"1" } else { b"0" }]);
        }
        for more in self.more.iter().filter(|line| !line.is_empty()) {
            if self.is_macro { line(&[more]) } else { line(&[b".as ", &name, b" \" ", more]) }
        }
        if self.is_macro {
            line(&[b".."]);
        }
    }
}

/// An umlaut is a `"` struck over its letter, and macros take a `"` in a field for the end of it. So a control code
/// stands in for it, which nroff is told to print as a `"`.
pub fn write(number: usize, lines: &[&[u8]], output: &mut Vec<u8>) {
    const STAND_IN: u8 = 0o5;
    let mut lines: Vec<Vec<u8>> = lines.iter().map(|line| line.to_vec()).collect();
    let mut has_umlaut = false;
    for line in &mut lines {
        for at in memchr::memmem::find_iter(line, b"\"\x08").collect::<Vec<_>>() {
            (line[at], has_umlaut) = (STAND_IN, true);
        }
    }
    if has_umlaut {
        output.extend([b".tr ", &[STAND_IN][..], b"\"\n"].concat());
    }
    write_fields(number, &lines.iter().map(Vec::as_slice).collect::<Vec<_>>(), output);
}

fn write_fields(number: usize, lines: &[&[u8]], output: &mut Vec<u8>) {
    let fields: Vec<Field> = lines.chunk_by(|_, next| !begins_field(next)).filter_map(Field::parse).collect();
    output.extend(format!(".ds [F {number}\n.]-\n").bytes());
    let mut authors = 0;
    for (index, field) in
        fields.iter().enumerate().filter(|(_, field)| !PRIVATE_FIELDS.contains(&field.letter))
    {
        authors += usize::from(field.letter == b'A');
        // An author counts as the last unless the very next line names another.
        let is_followed = field.more.is_empty()
            && fields.get(index + 1).is_some_and(|next| next.letter == b'A' && !next.is_macro);
        let joint = match authors {
            _ if field.letter != b'A' => None,
            1 => None,
            _ if is_followed => Some(","),
            2 => Some(" and"),
            _ => Some(", and"),
        };
        field.write(joint, output);
    }

    // These tell the macros which fields bring their own punctuation.
    let last = |letter| fields.iter().rfind(|field| field.letter == letter);
    let ends_with = |text: Option<&[u8]>, stops: &[u8]| {
        u8::from(text.and_then(<[u8]>::last).is_some_and(|last| stops.contains(last)))
    };
    let title = ends_with(last(b'T').map(Field::last_line), b".;,?");
    let author = ends_with(last(b'A').map(Field::last_line), b".");
    let other = ends_with(last(b'O').map(|field| field.first), b".;,?");
    let has = |letter| fields.iter().any(|field| field.letter == letter && !field.is_macro);
    let kind = KINDS.iter().find(|(letter, _)| has(*letter)).map_or("0 other", |(_, kind)| kind);
    output.extend(format!(".nr [T {title}\n.nr [A {author}\n.nr [O {other}\n.][ {kind}\n").bytes());
}
