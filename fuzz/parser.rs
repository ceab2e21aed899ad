//! Fuzzes the parser that the environment variable `PARSER` names. See `docs/exactness.md`.

#![no_main]

#[path = "../tests/support/library.rs"]
mod library;

use std::sync::LazyLock;

static PARSER: LazyLock<String> = LazyLock::new(|| std::env::var("PARSER").expect("PARSER names a parser"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| library::exercise(&PARSER, bytes));
