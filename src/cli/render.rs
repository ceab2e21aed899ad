//! `platen render`.

use platen::line::Profile;

use super::flags::help::Layout;
use super::flags::nroff;
use super::flags::sheets::{PagesFlag, PictureFlags, Target};
use super::flags::typing::TypingFlags;
use super::process::Outcome;

/// Make a PDF, SVG, PNG or text of the paper that an emulated printer types
#[derive(clap::Args)]
#[command(disable_help_flag = true)]
#[command(after_help = nroff::help("platen render --printer 630 --look ribbon paper.ms --output paper.pdf"))]
#[command(usual_flags = ["output", "printer", "paper", "look", "pages"])]
pub struct Arguments {
    /// A .pdf, .svg, .png or .txt; further pages of a PNG go to NAME-2.png and so on [default: text on the
    /// standard output]
    #[arg(long, value_name = "FILE", value_parser = Target::parser())]
    output: Option<Target>,

    #[command(flatten)]
    pages: PagesFlag,

    /// Send at the line's full speed with no waits, and lose what the machine would
    #[arg(long)]
    strict: bool,

    #[command(flatten)]
    typing: TypingFlags,

    #[command(flatten)]
    picture: PictureFlags,
}

pub fn run(mut arguments: Arguments) -> Outcome {
    let choice = arguments.typing.choose()?;
    let target = arguments.output.take().unwrap_or_else(Target::standard_output);
    target.check(&arguments.typing.files)?;
    arguments.typing.with_book(
        &choice,
        |_: &mut Profile| Ok(()),
        |mut book, host| {
            book.style = arguments.picture.on(&book.job.profile.model).style();
            (book.pages, book.is_strict) = (arguments.pages.list(), arguments.strict);
            let (options, receipt) = (book.job.settings().options.clone(), target.save(book, host)?);
            arguments.typing.describe(&receipt, &options, host);
            Ok(receipt.status)
        },
    )
}
