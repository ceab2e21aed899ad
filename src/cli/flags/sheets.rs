//! Which sheets are wanted, and how they are saved as a file.

use std::io::{self, BufWriter, Write};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};
use platen::job::{self, Book, PageList, Receipt};
use platen::paper::Paper;
use platen::printer::Model;
use platen::render::{self, Format, Stock, Style};

use crate::cli::host::{System, input_file, output_file};
use crate::cli::process::Failure;

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Pictures")]
pub struct PictureFlags {
    /// The sheets
    #[arg(long, value_enum, default_value_t = PaperName::Letter)]
    paper: PaperName,

    /// The ink and the colour of the paper
    #[arg(long, value_enum, default_value_t = Look::Plain)]
    look: Look,

    /// The resolution of a PNG
    #[arg(long, value_name = "N", default_value_t = Style::default().dots_per_inch)]
    #[arg(value_parser = clap::value_parser!(u16).range(10..=1000))]
    dpi: u16,

    #[arg(skip)]
    machine: Style,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug)]
enum PaperName {
    Letter,
    A4,
    Fanfold,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq)]
enum Look {
    Plain,
    Ribbon,
}

/// A file to be written, whose name has told its format.
#[derive(Clone, Debug)]
pub struct Target {
    path: PathBuf,
    format: Format,
}

impl Target {
    pub fn parser() -> impl TypedValueParser<Value = Self> {
        PathBufValueParser::new().try_map(|path| {
            let format = if path == Path::new("-") { Some(Format::Text) } else { Format::of(&path) };
            format.map(|format| Self { path, format }).ok_or("the name must end in .pdf, .svg, .png or .txt")
        })
    }

    pub fn standard_output() -> Self {
        Self { path: "-".into(), format: Format::Text }
    }

    /// Refuses, before any work is done, a file that cannot be written or that is one of the `inputs`.
    pub fn check(&self, inputs: &[PathBuf]) -> Result<(), Failure> {
        if self.path == Path::new("-") {
            return Ok(());
        }
        inputs.iter().filter(|input| *input != Path::new("-")).for_each(|input| input_file::note(input));
        output_file::check(&self.path)?;
        let folder = Path::new(".").join(&self.path).with_file_name("");
        if folder.is_dir() { Ok(()) } else { Err(Failure::about(&self.path, "there is no such folder")) }
    }

    /// Writes the paper of `book`. If that fails, a file stays as it was.
    pub fn save(&self, book: Book, host: &mut System) -> Result<Receipt, Failure> {
        if self.format == Format::Png {
            let (style, mut spool) = (book.style, book.spool(host)?);
            self.save_pages(&spool.pages.clone(), |pages, file| {
                spool.render(pages, self.format, style, file)
            })?;
            return Ok(spool.receipt);
        }
        let mut outcome = Ok(Receipt::default());
        let written = self.write(|file| {
            outcome = match book.render(self.format, host, file) {
                Err(job::Error::Output(error)) => return Err(error),
                // The document may have read the very file with `.so` meanwhile.
                rendered => {
                    rendered.map_err(Failure::from).and_then(|receipt| self.check(&[]).map(|()| receipt))
                }
            };
            if outcome.is_ok() { Ok(()) } else { Err(io::ErrorKind::Other.into()) }
        });
        outcome.and_then(|receipt| written.map(|()| receipt))
    }

    fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        if self.path != Path::new("-") {
            return output_file::replace(&self.path, write);
        }
        let mut output = BufWriter::new(io::stdout());
        Ok(write(&mut output).and_then(|()| output.flush())?)
    }

    /// A PNG holds one sheet: the first goes to the file that is named, and page N to `NAME-N.png`.
    fn save_pages(
        &self,
        pages: &[usize],
        mut draw: impl FnMut(&[usize], &mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let pages = if pages.is_empty() && self.format != Format::Text { &[0] } else { pages };
        let (first, others) = pages.split_at(if self.format == Format::Png { 1 } else { pages.len() });
        let path_of = |page: usize| {
            let mut name = self.path.file_stem().unwrap_or_default().to_owned();
            name.push(format!("-{}.png", page + 1));
            self.path.with_file_name(name)
        };
        others.iter().try_for_each(|&page| output_file::check(&path_of(page)))?;
        self.write(|file| draw(first, file))?;
        others.iter().try_for_each(|&page| output_file::replace(&path_of(page), |file| draw(&[page], file)))
    }
}

impl PictureFlags {
    /// The same flags, for paper that `model` has typed.
    pub fn on(&self, model: &Model) -> Self {
        Self { machine: Style::of(model), ..self.clone() }
    }

    pub fn style(&self) -> Style {
        let mut style = self.machine;
        (style.is_worn, style.dots_per_inch) = (self.look == Look::Ribbon, self.dpi);
        style.stock = match self.paper {
            PaperName::Letter => Stock::Letter,
            PaperName::A4 => Stock::A4,
            PaperName::Fanfold => Stock::Fanfold,
        };
        style
    }

    /// Writes all of a paper that is in memory.
    pub fn save(&self, paper: &Paper, target: &Target) -> Result<(), Failure> {
        let pages = PageList::default().of(paper.page_count())?;
        target
            .save_pages(&pages, |pages, file| render::render(paper, pages, target.format, self.style(), file))
    }
}

#[derive(clap::Args, Clone, Debug)]
pub struct PagesFlag {
    /// Only these sheets, as in 1,3-5,8-
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse_range)]
    pages: Vec<RangeInclusive<usize>>,
}

fn parse_range(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let number = |digits: &str, open| if digits.is_empty() { Some(open) } else { digits.parse().ok() };
    let range = number(first, 1).zip(number(last, usize::MAX)).map(|(first, last)| first..=last);
    range
        .filter(|range| !range.is_empty() && *range.start() > 0)
        .ok_or("pages are counted from 1, as in 1,3-5,8-")
}

impl PagesFlag {
    pub fn list(&self) -> PageList {
        PageList(self.pages.clone())
    }
}
