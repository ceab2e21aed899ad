//! The signs of Markdown in a text. Where they are few it is typed as it stands, which loses nothing.

use super::code;
use super::roff::Signs;

pub fn is_likely(text: &str) -> bool {
    let (mut prose, mut fences) = (Vec::new(), 0);
    for line in text.lines() {
        if line.trim_start().starts_with("```") {
            fences += 1;
        } else if fences % 2 == 0 {
            prose.push(line);
        }
    }
    let any = |test: fn(&str) -> bool| prose.iter().any(|line| test(line.trim_start()));
    let has_heading = (0..prose.len()).any(|at| {
        let is_blank = |at: usize| prose.get(at).is_none_or(|line| line.trim().is_empty());
        is_heading(prose[at]) && is_blank(at.wrapping_sub(1))
    });
    // Plain text has lists and rules too, and a program's comments look like headings.
    let strong = [fences >= 2, any(is_table_rule), any(has_link), has_heading];
    let weak = [
        any(is_item),
        any(|line| is_enclosed(line, "**")),
        any(|line| is_enclosed(line, "`")),
        any(|line| line.starts_with("> ")),
    ];
    let count = |signs: [bool; 4]| signs.into_iter().filter(|&is_there| is_there).count();
    let unindented =
        || prose.iter().copied().filter(|line| !line.starts_with("    ") && !line.starts_with('\t'));
    count(strong) >= 1
        && count(strong) + count(weak) >= 2
        && !code::is_likely(unindented().filter(|line| !line.starts_with('#')))
        && !is_commented(unindented())
        && !Signs::of(&prose.join("\n")).is_beyond_doubt()
}

fn is_heading(line: &str) -> bool {
    let title = line.trim_start_matches('#');
    (1..=6).contains(&(line.len() - title.len())) && title.starts_with(' ')
}

/// Lines of `#` that follow one another are more likely a program's comments than headings.
fn is_commented<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let marks: Vec<bool> = lines.map(|line| line.starts_with("# ") || line == "#").collect();
    marks.windows(2).filter(|pair| pair[0] && pair[1]).count() >= 2
}

fn is_table_rule(line: &str) -> bool {
    line.contains("--") && line.contains('|') && line.chars().all(|character| "|-: ".contains(character))
}

fn has_link(line: &str) -> bool {
    let address = |(text, rest): (&str, &str)| {
        let address = rest.split_once(')').map_or("", |(address, _)| address);
        text.contains('[') && address.contains(['/', '.', '#']) && !address.contains(' ')
    };
    line.split_once("](").is_some_and(address)
}

fn is_item(line: &str) -> bool {
    let after_number = line.trim_start_matches(|character: char| character.is_ascii_digit());
    line.starts_with("- ")
        || line.starts_with("* ")
        || after_number.len() < line.len() && after_number.starts_with(". ")
}

fn is_enclosed(line: &str, mark: &str) -> bool {
    let mut parts = line.split(mark).skip(1);
    parts.next().is_some_and(|inner| !inner.is_empty() && inner == inner.trim() && !inner.contains('\''))
        && parts.next().is_some()
}
