//! neqn
