//! A document before it is formatted: how its files are decoded, and what can be told of it without formatting it.
//!
//! Each module uses only those above it.
//!
//! | Module | Job |
//! |---|---|
//! | `edition` | the editions of the language |
//! | `scan` | the syntax of one line: its escapes, and a control line's name and arguments |
//! | `input`, `script` | decodes what a stage reads; holds what a preprocessor writes |
//! | `lines`, `reading` | whether the formatter will act on each line of a file, and what it will take the line for |
//! | `kept`, `includes` | the files that `.so` reads, each of which is read once; soelim |
//! | `manual` | finds an installed manual page |
//! | `names`, `survey` | a set of macros' names; all that one pass over a document tells of it |

pub mod edition;
pub mod includes;
pub mod input;
pub mod kept;
pub mod lines;
pub mod manual;
pub mod names;
pub mod reading;
pub mod scan;
pub mod script;
pub mod survey;
