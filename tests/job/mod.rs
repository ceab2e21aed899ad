//! From any file to a machine.

mod best_page;
mod books;
mod figures;
mod kinds;
mod markdown;
mod recognition;
mod streams;
