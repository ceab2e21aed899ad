//! Numbers of things, in English.

/// As in "1 page" and "2 pages".
pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}
