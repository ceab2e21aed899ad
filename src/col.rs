//! col
