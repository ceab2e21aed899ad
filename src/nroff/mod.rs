//! nroff
