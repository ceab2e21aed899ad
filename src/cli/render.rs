//! `platen render`.

use platen::line::Flow;

use super::flags::nroff;
use super::flags::sheets::{PagesFlag, PictureFlags, Target};
use super::flags::typing::{self, TypingFlags};
use super::process::{Outcome, complain, counted};

/// Make a PDF, SVG, PNG or text of the paper that an emulated printer types
#[derive(clap::Args)]
#[command(disable_help_flag = true)]
#[command(after_help = nroff::help("platen render --printer 630 --look ribbon paper.ms --output paper.pdf"))]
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
    let target = arguments.output.unwrap_or_else(Target::standard_output);
    target.check(&arguments.typing.files)?;
    let mut printout = arguments.typing.load(&choice, |_| Ok(()))?.into_emulated();
    let typescript = &mut printout.typescript;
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
    let mut paper = printer.into_paper();
    if target.has_bookmarks() {
        printout.add_bookmarks(&mut paper);
    }
    let picture = arguments.picture.on(&printout.typescript.profile.model);
    picture.save(&paper, arguments.pages.of(paper.page_count())?, &target)?;
    Ok(printout.status)
}
