//! What each machine was, in two sentences for the visitors to an exhibit.

use crate::machine::printer::Model;

/// By each machine's name. Nothing is said here that `docs/printers.md` gives as an estimate.
const CAPTIONS: [(&str, &str); 13] = [
    (
        "33",
        "The Teletype Model 33 typed ten characters a second, all of them capitals. \
         It could not backspace, and its carriage took a quarter of a second to return.",
    ),
    (
        "35",
        "The Teletype Model 35 typed lines of 72 columns, as the Model 33 did. \
         Its paper went only forward, a whole line at a time.",
    ),
    (
        "37",
        "The Teletype Model 37 typed fifteen characters a second, and could roll its paper half a line \
         up or down. An optional type box gave it Greek letters for mathematics.",
    ),
    (
        "43",
        "The Teletype Model 43 printed thirty characters a second, thirteen of them to the inch. \
         Pins pulled its forms, which were twelve inches wide and held 132 columns.",
    ),
    (
        "tn300",
        "General Electric's TermiNet 300 typed up to thirty characters a second, on lines of 118 columns. \
         It needed a pause after each line, and before it struck one character over another.",
    ),
    (
        "300",
        "The DASI 300 was built on the HyType I printer, which could move a sixtieth of an inch at a time. \
         With those small steps, nroff built Greek letters out of ordinary type.",
    ),
    (
        "300s",
        "The DASI 300S had codes of its own for half lines and for bold type. \
         Like the DASI 300, it could plot in steps of a sixtieth of an inch.",
    ),
    (
        "450",
        "The DASI 450 was a Diablo 1620, built on the HyType II printer. \
         It could plot, change its pitch when told to, and type backward as well as forward.",
    ),
    (
        "630",
        "The Diablo 630 typed about thirty characters a second, and could place them to a 120th of an inch. \
         It could underline, embolden, centre and justify a line by itself.",
    ),
    (
        "832",
        "The Anderson Jacobson 832 typed thirty characters a second. \
         It took the Model 37's codes for half lines, and could plot as well.",
    ),
    (
        "a1",
        "This machine is known only from the table that nroff drove it with, and may be the Agile A1. \
         It could move by half lines, and plot in steps of a sixtieth of an inch.",
    ),
    (
        "lp",
        "The line printer stands for no particular machine. \
         Its paper goes only forward, so a filter called col first sorts each page from top to bottom.",
    ),
    (
        "cat",
        "The Graphic Systems C/A/T set type by flashing it onto a roll of paper eight inches wide, \
         which was then cut into pages by hand. It held four fonts at once, in fifteen sizes from 6 to 36 points.",
    ),
];

/// Two sentences that tell a visitor what a machine was.
pub fn caption(model: &Model) -> &'static str {
    CAPTIONS.iter().find(|(name, _)| *name == model.name).map_or("", |(_, caption)| caption)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_machine_has_two_sentences() {
        for model in Model::all() {
            let caption = caption(&model);
            assert!(caption.ends_with('.'), "{}", model.name);
            assert_eq!(caption.split(". ").count(), 2, "{}", model.name);
        }
    }
}
