//! tbl, where the goldens cannot reach.

mod later;
