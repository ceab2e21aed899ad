//! What a file holds, as far as that tells a whole document from a chapter or a file of macros.

use crate::source::lines::{Line, When};
use crate::source::names::Names;
use crate::source::reading::Role;

#[derive(Debug, Default)]
pub struct Contents {
    pub has_title: bool,
    pub has_text: bool,
    pub has_equations: bool,
    /// The macros that it defines with `.de`.
    pub defined: Names,
    /// The requests that it makes, and the macros that it calls without having defined them.
    pub borrowed: Names,
}

impl Contents {
    pub(super) fn take(&mut self, line: &Line, role: Role) {
        match (role, line.short_name()) {
            _ if line.when != When::Now => {}
            (Role::Text, _) => self.has_text = self.has_text || line.prints(),
            (Role::Equation, _) => self.has_equations = true,
            (Role::Control, Some(name)) => {
                match name {
                    b"TL" => self.has_title = true,
                    b"TH" | b"th" | b"Dt" => self.has_title |= line.operands().next().is_some(),
                    b"de" => self.defined.extend(line.operands().next()),
                    _ => {}
                }
                if !name.is_empty() && !self.defined.contains(name) {
                    self.borrowed.insert(name);
                }
            }
            _ => {}
        }
    }
}
