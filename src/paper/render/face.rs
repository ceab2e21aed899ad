//! What tells one machine's typing from another's: its face, and its ribbon.

/// The shapes on a machine's type. Each is a likeness, and none was traced from a machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Typeface {
    /// A Courier.
    #[default]
    DaisyWheel,
    /// Round, heavy and without serifs, with a slashed zero and the Model 37's Greek.
    Teletype,
    /// Dots from nine wires, as on the Model 43.
    DotMatrix,
    /// Narrow and light.
    TermiNet,
    /// Tall and square.
    LinePrinter,
}

/// What the type strikes through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ribbon {
    /// It inks unevenly, and its weave shows.
    #[default]
    Cloth,
    /// Carbon film, which is black and crisp.
    Film,
}
