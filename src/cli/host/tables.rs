//! The search for a terminal's table, with hints that name our own commands.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Mutex;

use platen::line::Profile;
use platen::printer::Model;
use platen::termtab::{SearchError, Termtab};

use super::System;
use crate::cli::process::Failure;

/// A command may look for its table many times, as `verify` does, but it gives each warning only once.
pub fn find(name: &str, root: Option<&Path>) -> Result<Cow<'static, Termtab>, Failure> {
    static TOLD: Mutex<BTreeSet<Option<String>>> = Mutex::new(BTreeSet::new());
    let mut host = System::plain();
    host.gathered = Some(Vec::new());
    let found = Termtab::find(name, root, &mut host);
    for warning in host.gathered.take().into_iter().flatten() {
        if TOLD.lock().is_ok_and(|mut told| told.insert(warning.summary.clone())) {
            host.show(warning);
        }
    }
    found.map_err(|error| match &error {
        SearchError::Unknown { hint, .. } => {
            Failure::hinted(&error, mistaken_for(name).as_ref().unwrap_or(hint))
        }
        _ => Failure::new(error),
    })
}

/// A hint, if `name` is that of a printer or of a kind of file.
fn mistaken_for(name: &str) -> Option<String> {
    if let Some(model) = Model::named(name) {
        return Some(format!(
            "{name} is a printer: give its table, -T{}, or give view, render, print or trace --printer {name}",
            Profile::best_table(&model)
        ));
    }
    let extension = if name == "ps" { "pdf" } else { name };
    matches!(extension, "pdf" | "svg" | "png")
        .then(|| format!("-T names a terminal; for a file, use `platen render --output FILE.{extension}`"))
}
