//! tbl
