//! Types text that has no pages of its own, unless form feeds make them. It takes the text a piece at a time.

use super::pages::{MARGIN, Pages};
use super::reader::{LoneReturn, Reader};
use super::spelling::Speller;
use super::{FORM_FEED, Typist};
use crate::host::limits::Limit;

const LINE_ENDS: [char; 6] = ['\n', FORM_FEED, '\u{b}', '\u{85}', '\u{2028}', '\u{2029}'];

pub struct PlainText<'a> {
    pub pages: Pages<'a>,
    reader: Reader,
    lone_return: LoneReturn,
    /// Blank lines are held back until more text follows, so that those at the end of a page waste no sheet.
    blank_lines: usize,
    follows_form_feed: bool,
}

impl<'a> PlainText<'a> {
    /// The margins are decided from `start`, which is as much of the text as has been looked at.
    pub fn new(typist: &Typist<'a>, start: &str, lone_return: LoneReturn) -> Self {
        // Where form feeds make pages that nearly fill a sheet, the margins shrink to let them fit.
        let longest = start.split(FORM_FEED).map(|page| page.lines().count()).max().unwrap_or(0);
        let spare =
            typist.profile.lines_per_sheet().checked_sub(longest).filter(|_| start.contains(FORM_FEED));
        let margin = spare.map_or(MARGIN, |spare| MARGIN.min(spare / 2));
        let pages = Pages::new(typist.profile, typist.emboldens, margin, typist.most_pages);
        Self {
            pages,
            reader: Reader::new(typist.has_bell()),
            lone_return,
            blank_lines: 0,
            follows_form_feed: false,
        }
    }

    /// Types the next piece of the text, which must not end in the middle of a line.
    pub fn take(&mut self, text: &str, speller: &mut Speller) -> Result<(), Limit> {
        for whole in text.split_inclusive('\n') {
            if whole.bytes().fold(true, |is_plain, byte| is_plain & !matches!(byte, 0xb | 0xc | 0x80..)) {
                self.line(whole, speller)?;
            } else {
                whole.split_inclusive(LINE_ENDS).try_for_each(|line| self.line(line, speller))?;
            }
        }
        Ok(())
    }

    /// Types one line, which comes with the character that ends it.
    fn line(&mut self, whole: &str, speller: &mut Speller) -> Result<(), Limit> {
        let ends_page = whole.ends_with(FORM_FEED);
        // A form feed often has a line to itself.
        if std::mem::replace(&mut self.follows_form_feed, ends_page) && whole == "\n" {
            return Ok(());
        }
        for text in self.lone_return.split(whole.strip_suffix(LINE_ENDS).unwrap_or(whole)) {
            if text.bytes().all(|byte| matches!(byte, b' ' | b'\r' | 0)) {
                self.blank_lines += 1;
                continue;
            }
            (0..std::mem::take(&mut self.blank_lines)).try_for_each(|_| self.pages.line(&[]))?;
            let line = self.reader.line(text, speller);
            self.pages.ring(self.reader.bells().before);
            self.pages.line(&line)?;
            self.pages.ring(self.reader.bells().after);
        }
        if ends_page {
            self.blank_lines = 0;
            self.pages.new_sheet();
        }
        Ok(())
    }
}
