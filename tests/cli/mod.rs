//! Flags, files, ports and the screen.

mod command_line;
mod flag_hints;
mod manual;
mod outputs;
mod root;
mod serial;
mod terminal;
