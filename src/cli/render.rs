//! `platen render`.

use std::ops::RangeInclusive;

use platen::line::Flow;

use super::failure::{Failure, Outcome, complain};
use super::nroff_flags;
use super::pictures::{PictureFlags, Target};
use super::plural::counted;
use super::typing::{self, TypingFlags};

/// Make a PDF, SVG, PNG or text of the paper that an emulated printer types
#[derive(clap::Args)]
#[command(disable_help_flag = true)]
#[command(after_help = nroff_flags::help("platen render --printer 630 --look ribbon paper.ms --output paper.pdf"))]
pub struct Arguments {
    /// A .pdf, .svg, .png or .txt; further pages of a PNG go to NAME-2.png and so on [default: text on the
    /// standard output]
    #[arg(long, value_name = "FILE", value_parser = Target::parser())]
    output: Option<Target>,

    /// Only these sheets, as in 1,3-5,8-
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse_range)]
    pages: Vec<RangeInclusive<usize>>,

    /// Send at the line's full speed with no waits, and lose what the machine would
    #[arg(long)]
    strict: bool,

    #[command(flatten)]
    typing: TypingFlags,

    #[command(flatten)]
    picture: PictureFlags,
}

fn parse_range(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let number = |digits: &str, open| if digits.is_empty() { Some(open) } else { digits.parse().ok() };
    let range = number(first, 1).zip(number(last, usize::MAX)).map(|(first, last)| first..=last);
    range
        .filter(|range| !range.is_empty() && *range.start() > 0)
        .ok_or("pages are counted from 1, as in 1,3-5,8-")
}

pub fn run(arguments: Arguments) -> Outcome {
    let target = arguments.output.unwrap_or_else(Target::standard_output);
    target.check(&arguments.typing.files)?;
    let typing = arguments.typing.load(&arguments.typing.printer.choice()?, |_| {})?;
    typing.warn_of_foreign_codes();
    let mut typescript = typing.emulated();
    let printer = if arguments.strict {
        (typescript.profile.settings.flow, typescript.profile.settings.waits) = (Flow::None, 0);
        let receiver = typescript.wire().received_blindly();
        if receiver.lost() != 0 {
            complain(format_args!("the machine lost {}", counted(receiver.lost(), "character")), None);
        }
        receiver.printer().clone()
    } else {
        typescript.typed()
    };
    typescript.overrun(&printer).inspect(typing::warn);
    let (count, ranges) = (printer.paper().page_count(), &arguments.pages);
    if ranges.iter().map(|range| *range.start()).min().is_some_and(|first| first > count) {
        return Err(Failure::new(format_args!("--pages selects nothing: the last sheet is {count}")));
    }
    let is_wanted =
        |page: &usize| ranges.is_empty() || ranges.iter().any(|range| range.contains(&(page + 1)));
    arguments.picture.save(printer.paper(), (0..count).filter(is_wanted), &target)?;
    Ok(typing.status)
}
