//! The face and the ribbon that each machine types with.

use super::printer::Model;
use crate::paper::render::{Ribbon, Style, Typeface};

impl Style {
    /// The default, with the face and the ribbon of a machine.
    pub fn of(model: &Model) -> Self {
        let (face, ribbon) = fitted_to(model);
        Self { face, ribbon, ..Self::default() }
    }
}

fn fitted_to(model: &Model) -> (Typeface, Ribbon) {
    match model.name {
        "33" | "35" | "37" => (Typeface::Teletype, Ribbon::Cloth),
        "43" => (Typeface::DotMatrix, Ribbon::Cloth),
        "tn300" => (Typeface::TermiNet, Ribbon::Cloth),
        "lp" => (Typeface::LinePrinter, Ribbon::Cloth),
        "450" | "630" => (Typeface::DaisyWheel, Ribbon::Film),
        _ => (Typeface::DaisyWheel, Ribbon::Cloth),
    }
}
