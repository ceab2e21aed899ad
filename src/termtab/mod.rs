//! termtab
