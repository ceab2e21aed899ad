//! Finds the dates in a line, as the macro packages print them: `1/10/79` and `January 10, 1979`.

use nom::branch::alt;
use nom::character::complete::{alpha1, char, i8, i16, space1};
use nom::combinator::opt;
use nom::sequence::terminated;
use nom::{IResult, Parser};

use super::lines::{Lines, Margin};
use crate::host::date::Date;
use crate::paper::Paper;

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// The register `yr` counts from 1900, and old packages put "19" before it even when it has three digits.
fn full_year(printed: i16) -> i16 {
    match printed {
        0..70 => 2000 + printed,
        70..1000 => 1900 + printed,
        19100.. => printed - 19000 + 1900,
        _ => printed,
    }
}

fn date(text: &str) -> IResult<&str, Date> {
    let month = alpha1
        .map_opt(|word: &str| (1..).zip(MONTHS).find(|(_, name)| word.len() >= 3 && name.starts_with(word)));
    let in_words = (
        terminated(month.map(|(number, _)| number), (opt(char('.')), space1)),
        terminated(i8, (char(','), space1)),
        i16,
    );
    let in_figures = (terminated(i8, char('/')), terminated(i8, char('/')), i16);
    alt((in_figures, in_words))
        .map_opt(|(month, day, year)| Date::new(full_year(year), month, day))
        .parse(text)
}

/// Each stretch of text, with the date that follows it.
fn split(mut text: &str) -> impl Iterator<Item = (&str, Option<Date>)> {
    std::iter::from_fn(move || {
        let begins_word = |at: &usize| !text[..*at].ends_with(char::is_alphanumeric);
        let starts = text.match_indices(|first: char| first.is_ascii_digit() || first.is_ascii_uppercase());
        let found =
            starts.map(|(at, _)| at).filter(begins_word).find_map(|at| Some((at, date(&text[at..]).ok()?)));
        let (before, rest, date) =
            found.map_or((text, "", None), |(at, (rest, date))| (&text[..at], rest, Some(date)));
        (!std::mem::replace(&mut text, rest).is_empty()).then_some((before, date))
    })
}

pub fn without_dates(text: &str) -> String {
    split(text).flat_map(|(before, date)| [before, if date.is_some() { "\0" } else { "" }]).collect()
}

/// The days on which `paper` may have been printed, the likeliest first: those in footers, and then the others.
pub fn printing_dates(paper: &Paper) -> Vec<Date> {
    let Lines { body, margins, .. } = Lines::of(paper, paper.ruling());
    let in_margins =
        margins.iter().map(|(&(_, margin), line)| (line, if margin == Margin::Bottom { 1 } else { 2 }));
    let mut ranked: Vec<(u8, Date)> = Vec::new();
    for (line, rank) in in_margins.chain(body.iter().map(|line| (line, 3))) {
        let rank = |before: &str| if before.trim_end().ends_with("Printed") { 0 } else { rank };
        ranked.extend(split(&line.text).filter_map(|(before, date)| Some((rank(before), date?))));
    }
    ranked.sort_by_key(|&(rank, _)| rank);
    let mut seen = std::collections::BTreeSet::new();
    ranked.into_iter().map(|(_, date)| date).filter(|&date| seen.insert(date)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_are_read_as_each_package_prints_them() {
        let line = "Printed 1/10/79, 3/4/105 or 2/30/80; May 1, 1979, Dec. 20, 19126, Mayor 1, 1979";
        let dates: Vec<String> = split(line).filter_map(|(_, date)| Some(date?.to_string())).collect();
        assert_eq!(dates, ["1979-01-10", "2005-03-04", "1979-05-01", "2026-12-20"]);
    }
}
