//! lint, compare and verify.

mod archives;
mod diagnostics;
mod lint;
mod verify;
