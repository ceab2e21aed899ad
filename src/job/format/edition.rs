//! Tells whether a document needs the later edition, from its survey and from what tbl finds in its tables.

use super::Document;
use crate::host::Host;
use crate::host::message::Message;
use crate::source::includes::Includes;
use crate::source::survey::later::{Need, Verdict};
use crate::tbl;

/// Why the document needs [`Edition::Later`](crate::nroff::Edition::Later), if it does.
///
/// The host supplies any files that it reads with `.so`.
pub fn needs_later(document: &Document, host: &mut dyn Host) -> Option<Need> {
    match &document.survey(host).later {
        Some(verdict) => first_need(document, verdict),
        None => first_need(document, &Verdict::of(&document.files, document.includes(host))),
    }
}

/// One line that points to the later edition or to `platen lint`, if the document uses the language
/// of later formatters and has not been read for that edition.
pub fn later_language(document: &Document) -> Option<Message> {
    if document.formatter.is_later() {
        return None;
    }
    // Until a host has been given for the included files, only the document's own can be searched.
    let surveyed = document.known.survey.get().and_then(|survey| survey.later.clone());
    let verdict = surveyed.unwrap_or_else(|| Verdict::of(&document.files, &Includes::default()));
    if let Some(need) = first_need(document, &verdict) {
        return Some(
            need.suggestion().hinted("add --edition later, or see in `platen lint` what 1979 will misread"),
        );
    }
    let pointer = "this is the language of later formatters; `platen lint` shows what 1979 will misread";
    Some(Message::new(pointer).at(verdict.first_doubt?))
}

fn first_need(document: &Document, verdict: &Verdict) -> Option<Need> {
    let search_tables = || document.files.iter().find_map(|file| tbl::needs_later(file));
    let of_tables = || document.known.need_of_tables.get_or_init(search_tables).as_ref();
    verdict.need.as_ref().or_else(of_tables).or(verdict.need_of_equations.as_ref()).cloned()
}
