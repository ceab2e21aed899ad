//! The user's choice of machine.

use crate::machine::line::Profile;
use crate::machine::printer::{Model, is_typesetter_stream};
use crate::termtab::Termtab;

/// A machine, and how it differs from others of its model.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Machine {
    /// Naming a model asks for the best page that it can print. Without one, the table's machine of 1979 is used.
    pub model: Option<Model>,
    /// The name of its table, unless that is the model's best.
    pub table: Option<String>,
    /// The width of its carriage.
    pub columns: Option<u16>,
    /// The lines on a sheet.
    pub page_lines: Option<u16>,
}

impl Machine {
    /// The table to use unless `-T` names one.
    pub fn table_name(&self) -> Option<&str> {
        self.table.as_deref().or(self.model.as_ref().map(Profile::best_table))
    }

    /// The typesetter, if no machine has been chosen and `formatted` is troff's.
    #[must_use]
    pub fn or_typesetter_for(mut self, formatted: &[u8]) -> Self {
        if self.table.is_none() && is_typesetter_stream(formatted) {
            self.model.get_or_insert(Model::TYPESETTER);
        }
        self
    }

    /// Whether it is the typesetter.
    pub fn is_typesetter(&self) -> bool {
        self.model.is_some_and(|model| model.is_typesetter())
    }

    /// Whether `table` has this machine's codes.
    pub(super) fn is_driven_by(&self, table: &Termtab) -> bool {
        self.model.is_none_or(|model| {
            model.takes_codes_of(&Profile::of_1979(table).model)
                || Termtab::builtin(Profile::best_table(&model)) == Some(table)
        })
    }

    /// The machine as `table` drives it.
    pub fn profile(&self, table: &Termtab) -> Profile {
        let mut profile =
            self.model.map_or_else(|| Profile::of_1979(table), |model| Profile::best(&model, table));
        let model = &mut profile.model;
        model.carriage = self.columns.map_or(model.carriage, |columns| model.ruling.pitch * columns.into());
        model.ruling.page =
            self.page_lines.map_or(model.ruling.page, |lines| model.ruling.line * lines.into());
        profile
    }
}
