//! compress's files. After three bytes of header come codes, low bit first, each of which stands for a string.
//!
//! Every code also defines a new string: the one before it, and its own first byte. Codes grow wider as the
//! strings grow in number. They are stored in groups of eight, and a change of width begins a new group.

use std::io::{self, BufRead, Read};

use super::{cut_short, damaged, next_byte};

const NARROWEST: usize = 9;
const WIDEST: usize = 16;
/// The codes below this stand for single bytes.
const BYTES: usize = 256;
/// Forgets all the strings, in a file whose header allows that.
const CLEAR: usize = 256;

#[derive(Clone, Copy)]
struct Header {
    widest: usize,
    can_clear: bool,
}

/// A string, as a shorter one and a byte.
#[derive(Clone, Copy, Default)]
struct Entry {
    prefix: u16,
    last: u8,
}

pub struct Decoder<R> {
    codes: Codes<R>,
    header: Option<Header>,
    /// For the codes from [`BYTES`] up.
    strings: Vec<Entry>,
    /// The last code, and the first byte of its string.
    previous: Option<(usize, u8)>,
    /// What has not been read of that string, backward.
    unread: Vec<u8>,
}

impl Header {
    fn read(file: &mut impl BufRead) -> io::Result<Self> {
        let [_, _, flags] = [next_byte(file)?, next_byte(file)?, next_byte(file)?];
        let widest = usize::from(flags & 0x7f);
        if !(NARROWEST..=WIDEST).contains(&widest) {
            return Err(damaged("its header is damaged"));
        }
        Ok(Self { widest, can_clear: flags & 0x80 != 0 })
    }
}

impl<R: BufRead> Decoder<R> {
    pub fn new(file: R) -> Self {
        let codes = Codes { file, width: NARROWEST, group: 0, bits_left: 0 };
        Self { codes, header: None, strings: Vec::new(), previous: None, unread: Vec::new() }
    }

    fn header(&mut self) -> io::Result<Header> {
        if let Some(header) = self.header {
            return Ok(header);
        }
        let header = Header::read(&mut self.codes.file)?;
        self.strings.resize(header.can_clear.into(), Entry::default());
        Ok(*self.header.insert(header))
    }

    /// Obeys one code. False at the end.
    fn advance(&mut self) -> io::Result<bool> {
        let Header { widest, can_clear } = self.header()?;
        let undefined = BYTES + self.strings.len();
        // compress always widens its codes once, even if it was told to keep to nine bits.
        if undefined == 1 << self.codes.width && self.codes.width < widest.max(NARROWEST + 1) {
            self.codes.set_width(self.codes.width + 1);
        }
        let Some(code) = self.codes.next()? else { return Ok(false) };
        if code == CLEAR && can_clear {
            self.strings.truncate(1);
            self.previous = None;
            self.codes.set_width(NARROWEST);
            return Ok(true);
        }
        let extended = self.previous.filter(|_| undefined < 1 << widest);
        let first = match extended {
            _ if code < undefined => self.spell(code),
            // A code may stand for the very string that it defines.
            Some((previous, first)) if code == undefined => {
                self.unread.push(first);
                self.spell(previous)
            }
            _ => return Err(damaged("is damaged")),
        };
        self.strings.extend(extended.map(|(previous, _)| Entry { prefix: previous as u16, last: first }));
        self.previous = Some((code, first));
        Ok(true)
    }

    /// Gives the string's first byte.
    fn spell(&mut self, mut code: usize) -> u8 {
        while code >= BYTES {
            let Entry { prefix, last } = self.strings[code - BYTES];
            self.unread.push(last);
            code = prefix.into();
        }
        self.unread.push(code as u8);
        code as u8
    }
}

impl<R: BufRead> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut length = 0;
        while length < buffer.len() {
            if let Some(byte) = self.unread.pop() {
                buffer[length] = byte;
                length += 1;
            } else if !self.advance()? {
                break;
            }
        }
        Ok(length)
    }
}

struct Codes<R> {
    file: R,
    width: usize,
    /// What is left of the group in hand.
    group: u128,
    bits_left: usize,
}

impl<R: BufRead> Codes<R> {
    fn set_width(&mut self, width: usize) {
        (self.width, self.group, self.bits_left) = (width, 0, 0);
    }

    fn next(&mut self) -> io::Result<Option<usize>> {
        if self.bits_left == 0 {
            for byte in (&mut self.file).bytes().take(self.width) {
                self.group |= u128::from(byte?) << self.bits_left;
                self.bits_left += 8;
            }
        }
        if self.bits_left < self.width {
            // The format has no end mark, so only a cut in the middle of a code shows.
            return if self.bits_left >= 8 && self.group != 0 { Err(cut_short()) } else { Ok(None) };
        }
        let code = self.group as usize & ((1 << self.width) - 1);
        self.group >>= self.width;
        self.bits_left -= self.width;
        Ok(Some(code))
    }
}
