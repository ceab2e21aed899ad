//! The one scanner of roff's syntax, for all that looks at a document without formatting it.
//!
//! It knows the usual control and escape characters, and the escapes of the later language, which include those of
//! 1979. The formatter cannot use it, because a string or a register may supply any part of what the formatter reads.

mod control;
mod escapes;

pub use self::control::{Mark, arguments, control_line, is_among, is_call_of, is_comment, words};
pub use self::escapes::{
    Escape, Form, Operand, all_escapes, escape_length, escapes, is_continued, pieces, unstruck_pieces,
    without_comment,
};

/// An error only ever means that the text is something else, or has ended too soon.
type Parsed<'a, T> = nom::IResult<&'a [u8], T, ()>;
