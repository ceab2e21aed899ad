//! Lays out a command's help, so that the flags which most people need come first.

use clap::{Arg, Command};

const MORE: &str = "More options";
const DOCUMENT: &str = "The document";
pub const STAGES: &str = "Stages";
pub const LIMITS: &str = "Limits on runaway documents";

/// The flags that say how a document is to be read.
const DOCUMENT_FLAGS: &str =
    "man source markdown text formatted as-is fonts date edition root explain raw-input encoding safe unsafe";

/// It is a trait so that `#[command(...)]` can call it.
pub trait Layout {
    /// Leaves only the `usual` flags under "Options", in this order, and puts the rarest groups last.
    fn usual_flags(self, usual: [&str; 5]) -> Self;
}

impl Layout for Command {
    fn usual_flags(self, usual: [&str; 5]) -> Self {
        let mut command = self.mut_args(|flag| place(flag, usual));
        // clap lists the groups in the order of their flags, and moves a flag to the end when it is changed.
        for heading in [DOCUMENT, STAGES, LIMITS] {
            let group = command.get_arguments().filter(|flag| flag.get_help_heading() == Some(heading));
            for id in group.map(|flag| flag.get_id().clone()).collect::<Vec<_>>() {
                command = command.mut_arg(id, |flag| flag);
            }
        }
        command
    }
}

fn place(flag: Arg, usual: [&str; 5]) -> Arg {
    let name = flag.get_long().unwrap_or_default();
    match usual.iter().position(|known| *known == name) {
        Some(order) => flag.help_heading(None).display_order(order),
        None if flag.is_positional() || flag.get_help_heading().is_some() => flag,
        None if name == "help" => flag.display_order(usual.len()),
        None if DOCUMENT_FLAGS.split(' ').any(|known| known == name) => flag.help_heading(DOCUMENT),
        None => flag.help_heading(MORE),
    }
}
