//! Characters, their names and their spellings; lengths; and the typesetter's fonts.

pub mod fonts;
mod names;
mod specials;
mod spellings;
pub mod units;

pub use self::names::named;
pub use self::specials::*;
pub use self::spellings::ascii;
