//! The editions of the language.

/// Whose roff to be, where they differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edition {
    /// The Seventh Edition, 1979.
    #[default]
    V7,
    /// Berkeley's, as in 2.11BSD.
    Bsd,
    /// The language of today's manual pages, as mandoc and groff read it.
    Later,
}
