//! Eight-bit text that is not UTF-8: the encoding that the user has named, or a guess at it.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A character encoding, by any name that the web knows it by: `koi8-r`, `windows-1251`, `latin2` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let known = encoding_rs::Encoding::for_label_no_replacement(name.as_bytes());
        known.filter(|&known| known.is_ascii_compatible() || Self(known).as_utf16().is_some()).map(Self).ok_or(
            "the encodings are those of the web, such as utf-8, windows-1252, latin2, koi8-r, cp866 and shift_jis",
        )
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.name().to_ascii_lowercase())
    }
}

impl Encoding {
    pub(crate) const WESTERN: Self = Self(WINDOWS_1252);
    pub(crate) const UTF_8: Self = Self(UTF_8);

    /// UTF-16 is not decoded a line at a time: the whole file has become UTF-8 before its lines are sought.
    pub(crate) fn as_utf16(self) -> Option<&'static encoding_rs::Encoding> {
        [UTF_16LE, UTF_16BE].contains(&self.0).then_some(self.0)
    }

    /// Guesses the encoding of `text`, which is not UTF-8.
    pub(crate) fn guess(text: &[u8]) -> Self {
        /// A few accents fit too many code pages to tell them apart.
        const FEWEST_ACCENTS: usize = 12;
        const ENOUGH: usize = 16 << 10;
        let mut sample: Vec<u8> = Vec::new();
        for line in text.split_inclusive(|&byte| byte == b'\n').filter(|line| str::from_utf8(line).is_err()) {
            sample.extend(line.iter().take(ENOUGH - sample.len()));
        }
        let has_foreign_word = sample.windows(3).any(|bytes| bytes.iter().all(|&byte| byte >= 0xa0));
        if !has_foreign_word && sample.iter().filter(|byte| !byte.is_ascii()).count() < FEWEST_ACCENTS {
            return Self::WESTERN;
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&sample, false);
        Self(detector.guess(None, Utf8Detection::Deny))
    }

    pub(crate) fn decode(self, line: &[u8]) -> Cow<'_, str> {
        self.0.decode_without_bom_handling(line).0
    }

    /// Decodes a line with a guessed encoding, unless it is UTF-8. A file that has been through several editors may mix
    /// both.
    pub(crate) fn decode_unless_utf8(self, line: &[u8]) -> Cow<'_, str> {
        match str::from_utf8(line) {
            Ok(text) => text.into(),
            Err(_) if self == Self::WESTERN => line
                .utf8_chunks()
                .flat_map(|chunk| [chunk.valid().into(), self.decode(chunk.invalid())])
                .collect::<String>()
                .into(),
            Err(_) => self.decode(line),
        }
    }
}
