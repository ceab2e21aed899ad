//! Markdown, turned into a document for -ms and tbl.
//!
//! | Module | Job |
//! |---|---|
//! | `source` | the text as Markdown's events, with nothing dropped |
//! | `html` | its HTML as more of the same events |
//! | `blocks`, `inline`, `grid` | the events as a `document`: paragraphs and tables of typewriter columns |
//! | `roff`, `fold` | the requests. Lines are folded here, where a word that is too long can be cut; nroff makes the pages |

mod blocks;
mod document;
mod fold;
mod grid;
mod html;
mod inline;
mod roff;
mod source;

use self::blocks::Builder;
pub use self::document::Heading;
use self::source::Source;
use crate::host::limits::Limit;
use crate::host::message::Message;
use crate::machine::line::Profile;
use crate::machine::text::Speller;

/// A Teletype's line, which also suits a letter sheet.
const PROSE_COLUMNS: usize = 72;
/// Code may go on to the usual width of a screen.
const CODE_COLUMNS: usize = 80;
/// A longer line of overstruck letters would not fit in nroff's buffer.
const MOST_COLUMNS: usize = 160;

/// The room on a sheet, in characters.
#[derive(Clone, Copy)]
pub struct Measure {
    prose: usize,
    code: usize,
    page_lines: usize,
    is_typeset: bool,
}

impl Measure {
    /// With `fills_carriage`, the lines are as long as the carriage, however wide that is.
    pub fn new(profile: &Profile, fills_carriage: bool) -> Self {
        let within = |usual: usize| profile.columns().min(if fills_carriage { MOST_COLUMNS } else { usual });
        let is_typeset = profile.model.is_typesetter();
        let [prose, code] =
            if is_typeset { [roff::TYPESET_COLUMNS; 2] } else { [PROSE_COLUMNS, CODE_COLUMNS].map(within) };
        Self { prose, code, page_lines: profile.lines_per_sheet(), is_typeset }
    }
}

pub struct Converted {
    pub roff: Vec<u8>,
    pub headings: Vec<Heading>,
    /// A warning about any words that are left out.
    pub warning: Option<Message>,
}

/// The document may come to `most_bytes`.
pub fn convert(
    text: &str,
    measure: Measure,
    speller: &mut Speller,
    most_bytes: usize,
) -> Result<Converted, Limit> {
    let source = Source::new(text);
    let (events, unused) = source.read();
    let mut builder = Builder::new(&events, speller);
    html::read(events, &mut builder);
    let document = builder.finish();
    let roff = roff::write(&document, measure, most_bytes)?;
    Ok(Converted { roff, headings: document.headings, warning: unused_definitions(&unused) })
}

/// A line such as `[Note]: fragile` defines a link, which its author may not have meant.
fn unused_definitions(lines: &[&str]) -> Option<Message> {
    const MOST_QUOTED: usize = 60;
    let shown = |character: char| if character.is_control() { ' ' } else { character };
    let first = String::from_iter(lines.first()?.chars().take(MOST_QUOTED).map(shown));
    let others =
        if lines.len() > 1 { format!(", with {} more like it", lines.len() - 1) } else { String::new() };
    let warning = format!("warning: `{first}` defines a link that is never used, and is left out{others}");
    Some(Message::new(warning).hinted("a backslash before its `[` makes it text"))
}
