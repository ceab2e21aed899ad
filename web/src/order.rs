//! A file and a machine, taken the way that `platen render --printer` takes them.

use std::ops::Range;

use platen::input::{Input, Text};
use platen::job::{Book, Printout, Settings};
use platen::nroff::{Date, Options};
use platen::paper::Paper;
use platen::printer::Model;
use platen::render::{self, Format};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use crate::host::{Browser, MOST_PAGES};
use crate::ink;
use crate::recording::Recording;

/// Ten thousand to a page, which is more than a page of bold type takes.
const MOST_CODES: usize = MOST_PAGES * 10_000;

/// A document that has been made ready for a machine.
#[wasm_bindgen]
pub struct Order {
    printout: Printout,
    paper: Paper,
    messages: Vec<String>,
}

#[wasm_bindgen]
impl Order {
    /// Formats the file `name` on the day given. The error holds the messages, a line each.
    #[wasm_bindgen(constructor)]
    pub fn new(
        name: &str,
        bytes: &[u8],
        machine: &str,
        year: i16,
        month: i8,
        day: i8,
    ) -> Result<Self, JsError> {
        let model = Model::named(machine).ok_or_else(|| JsError::new("there is no such machine"))?;
        let date = Date::new(year, month, day).ok_or_else(|| JsError::new("there is no such day"))?;
        let mut settings = Settings::new(Options::new(date));
        settings.machine.model = Some(model);

        let mut host = Browser::default();
        match print(Input::Text(Text::new(name, bytes).into()), settings, &mut host) {
            Some((printout, paper)) => Ok(Self { printout, paper, messages: host.messages }),
            None => Err(JsError::new(&host.messages.join("\n"))),
        }
    }

    /// What the programs had to say of it.
    pub fn messages(&self) -> Vec<String> {
        self.messages.clone()
    }

    /// The paper as text.
    pub fn text(&self) -> Result<String, JsError> {
        Ok(String::from_utf8(self.render(0..self.paper.page_count(), Format::Text)?)?)
    }

    /// The paper as a PDF, which has a page even if nothing was typed.
    pub fn pdf(&self) -> Result<Vec<u8>, JsError> {
        self.render(0..self.paper.page_count().max(1), Format::Pdf)
    }

    /// How many pages the typesetter has set. `None` for a machine that types.
    pub fn typeset_pages(&self) -> Option<usize> {
        self.paper.is_typeset().then(|| self.paper.page_count())
    }

    /// A page, counted from zero, as SVG.
    pub fn picture(&self, page: usize) -> Result<Vec<u8>, JsError> {
        self.render(page..page.saturating_add(1), Format::Svg)
    }

    /// The machine at work on it.
    pub fn recording(&self) -> Recording {
        Recording::of(&self.printout.typescript)
    }
}

impl Order {
    fn render(&self, pages: Range<usize>, format: Format) -> Result<Vec<u8>, JsError> {
        let (style, mut file) = (ink::style_of(&self.printout.typescript.profile.model), Vec::new());
        render::render(&self.paper, &Vec::from_iter(pages), format, style, &mut file)?;
        Ok(file)
    }
}

/// On failure the host has been told why.
fn print(input: Input, settings: Settings, host: &mut Browser) -> Option<(Printout, Paper)> {
    let printout = Book::open(&[input], settings, host).ok()?.print(host).ok()?.into_emulated();

    // Formatted files, and a page that is struck over without end, pass the formatter's limits.
    if printout.typescript.driven_bytes().len() > MOST_CODES {
        host.say(format!("the output is longer than the limit of {MOST_CODES} codes"));
        return None;
    }
    let printer = printout.typescript.typed();
    if let Some(warning) = printout.typescript.overrun(&printer) {
        host.say(format!("warning: {warning}"));
    }
    let mut paper = printer.into_paper();
    if paper.page_count() > MOST_PAGES {
        host.say(format!("the output is longer than the limit of {MOST_PAGES} pages"));
        return None;
    }
    printout.add_bookmarks(&mut paper);
    Some((printout, paper))
}
