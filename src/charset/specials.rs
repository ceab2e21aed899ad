//! The characters beyond ASCII: what a document calls them, and their slots in a terminal table.
//!
//! `build.rs` compiles this file too, so it uses no other.

/// A special character: its name after `\(`, its slot in a terminal table, and its nearest Unicode.
///
/// Greek capitals that look like Latin ones share the Latin letter's slot.
pub type Special = ([u8; 2], u8, char);

/// Every special character that nroff knows, in slot order.
#[rustfmt::skip]
pub const SPECIALS: &[Special] = &[
    (*b"hy", 0o200, '‐'), (*b"bu", 0o201, '•'), (*b"sq", 0o202, '□'), (*b"em", 0o203, '—'),
    (*b"ru", 0o204, '_'), (*b"14", 0o205, '¼'), (*b"12", 0o206, '½'), (*b"34", 0o207, '¾'),
    (*b"fi", 0o211, 'ﬁ'), (*b"fl", 0o212, 'ﬂ'), (*b"ff", 0o213, 'ﬀ'), (*b"Fi", 0o214, 'ﬃ'),
    (*b"Fl", 0o215, 'ﬄ'), (*b"de", 0o216, '°'), (*b"dg", 0o217, '†'), (*b"sc", 0o220, '§'),
    (*b"fm", 0o221, '′'), (*b"aa", 0o222, '´'), (*b"ga", 0o223, '`'), (*b"ul", 0o224, '_'),
    (*b"sl", 0o225, '/'), (*b"*a", 0o230, 'α'), (*b"*b", 0o231, 'β'), (*b"*g", 0o232, 'γ'),
    (*b"*d", 0o233, 'δ'), (*b"*e", 0o234, 'ε'), (*b"*z", 0o235, 'ζ'), (*b"*y", 0o236, 'η'),
    (*b"*h", 0o237, 'θ'), (*b"*i", 0o240, 'ι'), (*b"*k", 0o241, 'κ'), (*b"*l", 0o242, 'λ'),
    (*b"*m", 0o243, 'μ'), (*b"*n", 0o244, 'ν'), (*b"*c", 0o245, 'ξ'), (*b"*o", 0o246, 'ο'),
    (*b"*p", 0o247, 'π'), (*b"*r", 0o250, 'ρ'), (*b"*s", 0o251, 'σ'), (*b"*t", 0o252, 'τ'),
    (*b"*u", 0o253, 'υ'), (*b"*f", 0o254, 'φ'), (*b"*x", 0o255, 'χ'), (*b"*q", 0o256, 'ψ'),
    (*b"*w", 0o257, 'ω'), (*b"*G", 0o260, 'Γ'), (*b"*D", 0o261, 'Δ'), (*b"*H", 0o262, 'Θ'),
    (*b"*L", 0o263, 'Λ'), (*b"*C", 0o264, 'Ξ'), (*b"*P", 0o265, 'Π'), (*b"*S", 0o266, 'Σ'),
    (*b"*U", 0o270, 'Υ'), (*b"*F", 0o271, 'Φ'), (*b"*Q", 0o272, 'Ψ'), (*b"*W", 0o273, 'Ω'),
    (*b"sr", 0o274, '√'), (*b"ts", 0o275, 'ς'), (*b"rn", 0o276, '‾'), (*b">=", 0o277, '≥'),
    (*b"<=", 0o300, '≤'), (*b"==", 0o301, '≡'), (*b"mi", 0o302, '−'), (*b"~=", 0o303, '≅'),
    (*b"ap", 0o304, '∼'), (*b"!=", 0o305, '≠'), (*b"->", 0o306, '→'), (*b"<-", 0o307, '←'),
    (*b"ua", 0o310, '↑'), (*b"da", 0o311, '↓'), (*b"eq", 0o312, '='), (*b"mu", 0o313, '×'),
    (*b"di", 0o314, '÷'), (*b"+-", 0o315, '±'), (*b"cu", 0o316, '∪'), (*b"ca", 0o317, '∩'),
    (*b"sb", 0o320, '⊂'), (*b"sp", 0o321, '⊃'), (*b"ib", 0o322, '⊆'), (*b"ip", 0o323, '⊇'),
    (*b"if", 0o324, '∞'), (*b"pd", 0o325, '∂'), (*b"gr", 0o326, '∇'), (*b"no", 0o327, '¬'),
    (*b"is", 0o330, '∫'), (*b"pt", 0o331, '∝'), (*b"es", 0o332, '∅'), (*b"mo", 0o333, '∈'),
    (*b"pl", 0o334, '+'), (*b"rg", 0o335, '®'), (*b"co", 0o336, '©'), (*b"br", 0o337, '│'),
    (*b"ct", 0o340, '¢'), (*b"dd", 0o341, '‡'), (*b"rh", 0o342, '☞'), (*b"lh", 0o343, '☜'),
    (*b"**", 0o344, '∗'), (*b"bs", 0o345, '🔔'), (*b"or", 0o346, '|'), (*b"ci", 0o347, '○'),
    (*b"lt", 0o350, '⎧'), (*b"lb", 0o351, '⎩'), (*b"rt", 0o352, '⎫'), (*b"rb", 0o353, '⎭'),
    (*b"lk", 0o354, '⎨'), (*b"rk", 0o355, '⎬'), (*b"bv", 0o356, '⎪'), (*b"lf", 0o357, '⌊'),
    (*b"rf", 0o360, '⌋'), (*b"lc", 0o361, '⌈'), (*b"rc", 0o362, '⌉'), (*b"*A", 0o101, 'Α'),
    (*b"*B", 0o102, 'Β'), (*b"*E", 0o105, 'Ε'), (*b"*Y", 0o110, 'Η'), (*b"*I", 0o111, 'Ι'),
    (*b"*K", 0o113, 'Κ'), (*b"*M", 0o115, 'Μ'), (*b"*N", 0o116, 'Ν'), (*b"*O", 0o117, 'Ο'),
    (*b"*R", 0o120, 'Ρ'), (*b"*T", 0o124, 'Τ'), (*b"*X", 0o130, 'Χ'), (*b"*Z", 0o132, 'Ζ'),
];

/// The slot of `\|`, a narrow space.
pub const NARROW_SPACE: u8 = 0o177;
/// The slot of `\-`, the minus of the current font.
pub const MINUS: u8 = 0o210;
/// The slot of `\^`, half a narrow space.
pub const HALF_NARROW_SPACE: u8 = 0o226;
/// The slot of `\ `, a space that is neither stretched nor broken at.
pub const UNPADDABLE_SPACE: u8 = 0o227;

/// The slot of the special character called `name`.
pub const fn slot_of(name: [u8; 2]) -> Option<u8> {
    let mut index = 0;
    while index < SPECIALS.len() {
        let ([first, second], slot, _) = SPECIALS[index];
        if first == name[0] && second == name[1] {
            return Some(slot);
        }
        index += 1;
    }
    None
}

/// The ASCII names of the control codes, in order.
pub const CONTROL_NAMES: [&str; 32] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR", "SO", "SI",
    "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS", "RS",
    "US",
];
