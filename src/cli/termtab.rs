//! `platen termtab`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use platen::message::Status;
use platen::termtab::Termtab;

use super::flags::nroff;
use super::flags::system::RootFlag;
use super::host::{System, output_file};
use super::process::{Failure, Outcome};

/// List, show and convert terminal tables
#[derive(clap::Args)]
#[command(after_help = "Example:\n  platen termtab show 450 > mine.termtab")]
pub struct Arguments {
    #[command(subcommand)]
    action: Action,

    #[command(flatten)]
    root: RootFlag,
}

#[derive(clap::Subcommand)]
enum Action {
    /// List the tables that -T can name
    #[command(after_help = "Example:\n  platen termtab list --root /old/v7")]
    List,

    /// Print a table, whole, in platen's own form
    #[command(after_help = "Example:\n  platen termtab show 300s")]
    Show {
        /// A table's name or file
        table: String,
    },

    /// Write a table in another form
    #[command(after_help = "Example:\n  platen termtab convert tabqume.c --output qume.termtab")]
    Convert {
        /// A table's name or file: ours, System V's, C source, or compiled
        table: String,

        /// The form to write
        #[arg(long, value_enum, default_value_t = Form::Text)]
        to: Form,

        /// Where to write it [default: the standard output]
        #[arg(long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Form {
    /// platen's own
    Text,
    /// The C structure
    C,
    /// The PDP-11 file that the 1979 nroff loads
    Compiled,
}

pub fn run(arguments: Arguments) -> Outcome {
    let root = arguments.root.get();
    let (bytes, output) = match arguments.action {
        Action::List => (list(root).into_bytes(), None),
        Action::Show { table } => (convert(&*nroff::find_table(&table, root)?, Form::Text)?, None),
        Action::Convert { table, to, output } => (convert(&*nroff::find_table(&table, root)?, to)?, output),
    };
    match output {
        Some(path) => output_file::replace(&path, |file| file.write_all(&bytes))?,
        None => io::stdout().write_all(&bytes).and_then(|()| io::stdout().flush())?,
    }
    Ok(Status::SUCCESS)
}

fn list(root: Option<&Path>) -> String {
    Termtab::list(root, &mut System::plain())
        .iter()
        .map(|(name, what)| format!("{name:10} {what}\n"))
        .collect()
}

fn convert(table: &Termtab, form: Form) -> Result<Vec<u8>, Failure> {
    match form {
        Form::Text => Ok(table.to_string().into_bytes()),
        Form::C => Ok(table.to_c_source().into_bytes()),
        Form::Compiled => {
            table.to_compiled().ok_or_else(|| Failure::new("the table is too large for a PDP-11"))
        }
    }
}
