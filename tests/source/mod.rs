//! How a document is read before it is formatted.

mod decoding;
mod documents;
mod editions;
mod survey;
