//! The editions of the language.

use std::path::Path;

use crate::host::Host;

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

impl Edition {
    /// The edition that an old system's tree most likely had. Berkeley kept its macro packages in /usr/share.
    pub fn of_tree(root: &Path, host: &dyn Host) -> Self {
        if host.has_folder(&root.join("usr/share/tmac")) { Self::Bsd } else { Self::V7 }
    }
}
