//! Reads the text as events, once it has been mended where the parser would drop some of it.

use std::borrow::Cow;
use std::collections::HashSet;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_MATH)
    .union(Options::ENABLE_GFM);
/// A word joiner, which leaves no ink. A line that begins with it cannot begin a block, or underline a heading.
const GUARD: char = '\u{2060}';

pub struct Source<'a> {
    front_matter: &'a str,
    body: Cow<'a, str>,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        let (front_matter, body) = split_front_matter(text).unwrap_or(("", text));
        let body = if body.contains("$$") { guard_displays(body).into() } else { Cow::from(body) };
        let body = escape_misread_signs(&body).map_or(body, Cow::from);
        Self { front_matter, body }
    }

    /// The events, and the text of each link definition that looks like prose and that no link uses.
    pub fn read(&self) -> (Vec<Event<'_>>, Vec<&str>) {
        let mut events = Vec::new();
        if !self.front_matter.is_empty() {
            let start = Event::Start(Tag::CodeBlock(CodeBlockKind::Indented));
            events.extend([start, Event::Text(self.front_matter.into()), Event::End(TagEnd::CodeBlock)]);
        }
        let mut parser = Parser::new_ext(&self.body, OPTIONS);
        events.extend(&mut parser);

        let addresses = events.iter().filter_map(|event| match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => Some(&**dest_url),
            _ => None,
        });
        let used: HashSet<&str> = addresses.collect();
        let is_prose = |address: &str| {
            let word = address.trim_end_matches('.');
            !word.is_empty() && !word.contains(['/', '.', '#', ':']) && !used.contains(address)
        };
        let definitions = parser.reference_definitions().iter().map(|(_, definition)| definition);
        let mut unused = Vec::from_iter(definitions.filter(|definition| is_prose(&definition.dest)));
        unused.sort_by_key(|definition| definition.span.start);
        (events, unused.iter().map(|definition| self.body[definition.span.clone()].trim()).collect())
    }
}

/// Settings in YAML between `---` lines, or in TOML between `+++` lines, at the very top; and what follows them.
fn split_front_matter(text: &str) -> Option<(&str, &str)> {
    let mut lines = text.split_inclusive('\n');
    let first = lines.next()?;
    let (closings, is_setting): (&[&str], fn(&str) -> bool) = match first.trim_end() {
        "---" => {
            (&["---", "..."], |line| line.contains(": ") || line.ends_with(':') || line.starts_with('{'))
        }
        "+++" => (&["+++"], |line| line.contains('=') || line.starts_with('[')),
        _ => return None,
    };
    // Otherwise the first line is a rule, and prose follows it.
    let mut settings = lines.clone().map(str::trim).filter(|line| !line.starts_with('#'));
    settings.next().filter(|line| is_setting(line))?;
    let mut end = first.len();
    for line in lines {
        if closings.contains(&line.trim_end()) {
            return Some((&text[first.len()..end], &text[end + line.len()..]));
        }
        end += line.len();
    }
    None
}

/// Guards each line within `$$`, where a lone `=` or a leading `-` is mathematics.
fn guard_displays(text: &str) -> String {
    let is_margin = |character| matches!(character, ' ' | '\t' | '>');
    let content = |line| str::trim_start_matches(line, is_margin).trim_end();
    let (mut lines, mut guarded) = (text.split_inclusive('\n'), String::with_capacity(text.len()));
    while let Some(line) = lines.next() {
        guarded += line;
        let opening = content(line);
        if opening.matches("$$").count() != 1 || !opening.starts_with("$$") && !opening.ends_with(" $$") {
            continue;
        }
        let is_end = |(_, line): &(usize, &str)| {
            line.is_empty() || line.contains("$$") || line.starts_with("```") || line.starts_with("~~~")
        };
        let Some((inner_lines, closing)) = lines.clone().map(content).enumerate().find(is_end) else { break };
        if !(closing.starts_with("$$") || closing.ends_with("$$") && opening.starts_with("$$")) {
            continue;
        }
        let margin = |line: &str| line.len() - line.trim_start_matches(is_margin).len();
        // The display stands under the text of its list item or quotation, and may be indented further.
        let is_marker = |character: char| is_margin(character) || "-*+.)0123456789".contains(character);
        let indent = line.len() - line.trim_start_matches(is_marker).len();
        for line in lines.by_ref().take(inner_lines + 1) {
            let (before, after) = line.split_at(margin(line).min(indent));
            guarded += before;
            guarded.push(GUARD);
            guarded += after;
        }
    }
    guarded.extend(lines);
    guarded
}

/// Escapes the bars that give a row more cells than its table, and the dollars that would split a span of code.
fn escape_misread_signs(text: &str) -> Option<String> {
    if !text.contains(['|', '$']) {
        return None;
    }
    let (mut misread, mut dollars, mut columns) = (Vec::new(), Vec::new(), 0);
    for (event, place) in Parser::new_ext(text, OPTIONS).into_offset_iter() {
        match event {
            Event::Start(Tag::Table(alignments)) => columns = alignments.len(),
            Event::Start(Tag::TableRow) => {
                misread.extend(extra_bars(&text[place.clone()], columns).iter().map(|bar| place.start + bar));
            }
            Event::Start(Tag::Paragraph | Tag::Heading { .. } | Tag::Item | Tag::TableCell) => {
                dollars.clear()
            }
            Event::Text(sign) if &*sign == "$" && !text[..place.start].ends_with('\\') => {
                dollars.push(place.start)
            }
            // The parser has paired a price's dollar sign with one in code, as in `$HOME`. It would pair an earlier price next.
            Event::InlineMath(formula) if formula.matches('`').count() % 2 == 1 => {
                misread.extend(dollars.drain(..).chain([place.start]));
            }
            _ => {}
        }
    }
    misread.sort_unstable();
    let (mut mended, mut copied) = (String::new(), 0);
    for &place in &misread {
        mended += &text[copied..place];
        mended.push('\\');
        copied = place;
    }
    (!misread.is_empty()).then(|| mended + &text[copied..])
}

/// Where `row` has bars too many: first those within code or mathematics, which were never meant to part cells.
fn extra_bars(row: &str, columns: usize) -> Vec<usize> {
    let (start, end) =
        (row.len() - row.trim_start().len(), row.trim_end_matches([' ', '\t', '\r', '\n', '|']).len());
    let bars = row[..end].match_indices('|').map(|(at, _)| at);
    let bars = Vec::from_iter(bars.filter(|&at| at > start && !row[..at].ends_with('\\')));
    if bars.len() < columns {
        return Vec::new();
    }
    let spans = Parser::new_ext(row, OPTIONS).into_offset_iter().filter_map(|(event, place)| {
        matches!(event, Event::Code(_) | Event::InlineMath(_) | Event::DisplayMath(_)).then_some(place)
    });
    let spans = Vec::from_iter(spans);
    let is_quoted = |at: &usize| {
        spans.get(spans.partition_point(|span| span.end <= *at)).is_some_and(|span| span.contains(at))
    };
    let (mut extra, plain): (Vec<usize>, Vec<usize>) = bars.into_iter().partition(is_quoted);
    extra.extend(plain.into_iter().skip(columns.saturating_sub(1)));
    extra.sort_unstable();
    extra
}
