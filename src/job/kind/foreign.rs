//! The files that hold no text to be typed, and how to get the text out of each.

use memchr::memmem;

use crate::host::message::Message;
use crate::job::format::quoted;
use crate::source::input::Input;

/// A signature or an opening tag is looked for in so many bytes.
const HEAD: usize = 2048;

/// A kind of file that another program has to read.
#[derive(Clone, Copy, Debug)]
pub struct Foreign {
    what: &'static str,
    way_out: WayOut,
}

/// How to get a file's text. In each way, `FILE` stands for the file's name.
#[derive(Clone, Copy, Debug)]
enum WayOut {
    /// A command that writes its text.
    Pipe(&'static str),
    Advice(&'static str),
}

const fn piped(what: &'static str, command: &'static str) -> Foreign {
    Foreign { what, way_out: WayOut::Pipe(command) }
}

const fn advised(what: &'static str, advice: &'static str) -> Foreign {
    Foreign { what, way_out: WayOut::Advice(advice) }
}

const PDF: Foreign = piped("a PDF", "pdftotext -layout FILE -");
const POSTSCRIPT: Foreign = piped("PostScript", "ps2ascii FILE");
const RTF: Foreign = piped("RTF", "pandoc -f rtf -t plain FILE");
const HTML: Foreign = piped("HTML", "pandoc -f html -t plain FILE");
const WORDS: Foreign = piped("a word processor's document", "soffice --headless --cat FILE");
const SPREADSHEET: Foreign =
    advised("a spreadsheet", "`soffice --headless --convert-to csv FILE` saves it as text");
const SLIDES: Foreign = advised(
    "a presentation",
    "`soffice --headless --convert-to pdf FILE` makes a PDF, whose text pdftotext gets out",
);
const PICTURE: Foreign = piped("a picture", "tesseract FILE -");
const DRAWING: Foreign = advised("a picture in SVG", "a browser shows it, and can copy any text in it");
const ARCHIVE: Foreign = advised("an archive", "unpack it, and name the folder or the files that you want");
const LATER_TROFF: &str = "the output of a later troff";

impl Foreign {
    /// A file that is not text, and has no known signature.
    pub const BINARY: Self = piped("a binary file", "strings FILE");

    /// Recognises a file by the signature that `bytes` begin with, which outranks any name.
    pub fn by_signature(bytes: &[u8]) -> Option<Self> {
        let head = &bytes[..bytes.len().min(HEAD)];
        // A text may well begin with the letters of a binary file's signature.
        let is_binary = head.iter().any(|byte| matches!(byte, 0..=6 | 0o32));
        is_binary.then(|| binary(bytes)).flatten().or_else(|| written_as_text(head))
    }

    /// Recognises a file by the first tag of `text`. `ending` is that of the file's name, in small letters.
    pub fn by_markup(ending: &str, text: &str) -> Option<Self> {
        let head = text.as_bytes()[..text.len().min(HEAD)].to_ascii_lowercase();
        let tag = first_tag(&head).unwrap_or_default();
        let tag = tag.strip_prefix(b"!doctype").map_or(tag, <[u8]>::trim_ascii_start);
        match tag.split(|&byte| byte == b'>' || byte.is_ascii_whitespace()).next() {
            Some(b"html" | b"head" | b"body") => Some(HTML),
            Some(b"svg") => Some(DRAWING),
            Some(b"office:document" | b"w:worddocument") => Some(WORDS),
            _ => (matches!(ending, "html" | "htm" | "xhtml") && text.contains('<')).then_some(HTML),
        }
    }

    /// Says what the file called `name` is, with `consequence` after that, and how to get its text.
    pub fn message(self, name: &str, consequence: &str) -> Message {
        let operand = if name == Input::Standard.name() { "FILE".into() } else { quoted(name.as_ref()) };
        let hint = match self.way_out {
            WayOut::Pipe(command) => {
                format!("get its text out: `{command} | platen view` (or render, or print)")
            }
            WayOut::Advice(advice) => advice.into(),
        };
        Message::new(format!("{name} is {}, {consequence}", self.what)).hinted(hint.replace("FILE", &operand))
    }
}

fn written_as_text(head: &[u8]) -> Option<Foreign> {
    let head = head.strip_prefix("\u{feff}".as_bytes()).unwrap_or(head);
    // A spooler puts an end of transmission, or a printer's job control, before PostScript.
    let start = match head {
        [0o4, rest @ ..] => rest,
        _ if head.starts_with(b"\x1b%-12345X") => &head[memmem::find(head, b"\n%")?..],
        _ => head,
    };
    match start.trim_ascii_start() {
        [b'%', b'P', b'D', b'F', b'-', b'0'..=b'9', ..] => Some(PDF),
        // A remark for TeX's editors begins with `%!TEX`.
        [b'%', b'!', b'P', b'S', ..] | [b'%', b'!', b'\r' | b'\n', ..] => Some(POSTSCRIPT),
        [b'{', b'\\', b'r', b't', b'f', ..] => Some(RTF),
        _ => later_troff(start),
    }
}

/// The output of ditroff and groff begins by naming its device and its resolution (groff_out(5)).
fn later_troff(head: &[u8]) -> Option<Foreign> {
    let lines = head.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let mut commands = lines.filter(|line| !line.is_empty() && !line.starts_with(b"#"));
    let device = commands.next()?.strip_prefix(b"x T ")?;
    commands.next().filter(|second| second.starts_with(b"x r"))?;
    Some(match device {
        b"ascii" | b"latin1" | b"utf8" => piped(LATER_TROFF, "grotty FILE"),
        b"ps" => piped(LATER_TROFF, "grops FILE | ps2ascii"),
        b"pdf" => piped(LATER_TROFF, "gropdf FILE | pdftotext -layout - -"),
        _ => advised(
            LATER_TROFF,
            "give platen the roff that it was made from; or let that troff's driver, such as dpost, make \
             PostScript, whose text ps2ascii gets out",
        ),
    })
}

fn binary(bytes: &[u8]) -> Option<Foreign> {
    let has =
        |offset: usize, signature: &[u8]| bytes.get(offset..).is_some_and(|at| at.starts_with(signature));
    let begins = |signatures: &[&[u8]]| signatures.iter().any(|signature| has(0, signature));
    let is_picture = begins(&[b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*"])
        || has(0, b"BM") && has(6, &[0; 4])
        || has(0, b"RIFF") && has(8, b"WEBP")
        || has(4, b"ftypheic")
        || has(4, b"ftypavif")
        || begins(&[b"P4\n", b"P5\n", b"P6\n"]);
    Some(match () {
        _ if is_picture => PICTURE,
        _ if has(0, b"PK\x03\x04") => zipped(bytes),
        _ if has(0, b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1") => compound(bytes),
        _ if has(0, b"\xffWPC") => WORDS,
        _ if has(0, b"\xc5\xd0\xd3\xc6") => POSTSCRIPT,
        _ if has(0, b"\xf7\x02") => piped("the output of TeX", "dvi2tty FILE"),
        _ if has(257, b"ustar") || begins(&[b"!<arch>\n", b"7z\xbc\xaf", b"Rar!\x1a", b"07070"]) => ARCHIVE,
        _ if begins(&[b"\xff\xfe\0\0", b"\0\0\xfe\xff"]) => {
            piped("in UTF-32", "iconv -f UTF-32 -t UTF-8 FILE")
        }
        _ if has(0, b"\x7fELF") => Foreign::BINARY,
        _ => return None,
    })
}

/// An OpenDocument or an EPUB names its type in its first member. Microsoft's are known by their members' names.
fn zipped(bytes: &[u8]) -> Foreign {
    const FIRST_NAME: usize = 30;
    let media_type = bytes.get(FIRST_NAME..).and_then(|first| first.strip_prefix(b"mimetypeapplication/"));
    let is = |wanted: &str| media_type.is_some_and(|named| named.starts_with(wanted.as_bytes()));
    let holds = |member: &str| memmem::rfind(bytes, member.as_bytes()).is_some();
    match () {
        _ if is("epub+zip") => piped("an EPUB book", "pandoc -f epub -t plain FILE"),
        _ if is("vnd.oasis.opendocument.text") => piped(WORDS.what, "pandoc -f odt -t plain FILE"),
        _ if holds("word/document.xml") => piped(WORDS.what, "pandoc -f docx -t plain FILE"),
        _ if is("vnd.oasis.opendocument.spreadsheet") || holds("xl/workbook.") => SPREADSHEET,
        _ if is("vnd.oasis.opendocument.presentation") || holds("ppt/presentation.xml") => SLIDES,
        _ => ARCHIVE,
    }
}

/// Microsoft's older files are known by the names of their streams, which are in UTF-16.
fn compound(bytes: &[u8]) -> Foreign {
    let holds = |stream: &str| {
        let name: Vec<u8> = stream.encode_utf16().flat_map(u16::to_le_bytes).collect();
        memmem::find(bytes, &name).is_some()
    };
    let streams = [("WordDocument", WORDS), ("PowerPoint Document", SLIDES), ("Workbook", SPREADSHEET)];
    let known = streams.into_iter().find(|(stream, _)| holds(stream));
    known.map_or(Foreign { what: "an office document", ..WORDS }, |(_, foreign)| foreign)
}

/// What follows the `<` that `text` begins with, after any comments and declarations of XML.
fn first_tag(mut text: &[u8]) -> Option<&[u8]> {
    loop {
        let tag = text.trim_ascii_start().strip_prefix(b"<")?;
        let end: &[u8] = match tag {
            [b'?', ..] => b"?>",
            [b'!', b'-', b'-', ..] => b"-->",
            _ => return Some(tag),
        };
        text = &tag[memmem::find(tag, end)? + end.len()..];
    }
}
