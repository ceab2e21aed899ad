//! neqn and eqn, where the goldens cannot reach.

mod later;
