//! Terminal tables.

mod forms;
mod later_forms;
