//! The two paths agree, and neither takes exponential time.

use std::iter::Peekable;
use std::vec;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

impl Source for Peekable<vec::IntoIter<char>> {
    fn peek(&mut self) -> Option<char> {
        Peekable::peek(self).copied()
    }

    fn take(&mut self) -> Option<char> {
        self.next()
    }
}

fn regex(pattern: &[u8], dialect: Dialect, is_fast: bool) -> Option<Regex> {
    let mut source = character::all(pattern).chain(['/']).collect::<Vec<_>>().into_iter().peekable();
    let regex = Regex::new(parse(&mut source, '/', dialect).ok()??, Limits::default());
    Some(Regex { patience: is_fast.then_some(0), ..regex })
}

/// Each match in brackets, with its first two groups.
fn bracketed(regex: &mut Regex, text: &[u8]) -> Result<Option<Vec<u8>>, Trouble> {
    let (mut replacement, mut changed) = (Replacement::default(), Vec::new());
    replacement.is_global = true;
    "<&".chars().for_each(|character| replacement.push(character));
    for group in ['1', '2'].into_iter().take(regex.groups()) {
        replacement.push(':');
        replacement.push_escaped(group, regex.groups());
    }
    replacement.push('>');
    Ok(regex.substitute(text, &replacement, usize::MAX, &mut changed)?.then_some(changed))
}

fn joined(pieces: &'static [&'static [u8]], most: usize) -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(prop::sample::select(pieces), 0..most).prop_map(|pieces| pieces.concat())
}

const PATTERN_PIECES: &[&[u8]] = &[
    b"a",
    b"b",
    b"a*",
    b"*",
    b".",
    b".*",
    b"[ab]",
    b"[^a]",
    b"[a-\xc3\xa9]",
    b"\xc3\xa9",
    b"\xe9",
    b"^",
    b"$",
    br"\(a*\)",
    br"\(.\)",
    br"\(\)",
    br"\([^b]*\(b\)\)",
    br"\1",
    br"\n",
];
const TEXT_PIECES: &[&[u8]] =
    &[b"a", b"a", b"b", b"b", b"c", b"*", b"\n", b"\0", b"\xc3\xa9", b"\xe9", b"\xc3", b"\xf4\x8f\xbf\xbf"];

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1979), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_automaton_finds_what_the_backtracker_finds(
        pattern in joined(PATTERN_PIECES, 5),
        texts in prop::collection::vec(joined(TEXT_PIECES, 8), 8),
        dialect in prop::sample::select(&[Dialect::Ed, Dialect::Sed]),
    ) {
        if let (Some(mut plain), Some(mut fast)) = (regex(&pattern, dialect, false), regex(&pattern, dialect, true)) {
            for text in texts {
                prop_assert_eq!(plain.is_match(&text), fast.is_match(&text));
                prop_assert_eq!(bracketed(&mut plain, &text), bracketed(&mut fast, &text));
            }
        }
    }

    #[test]
    fn characters_make_the_bytes_that_they_came_from(text in joined(TEXT_PIECES, 8)) {
        let mut again = Vec::new();
        character::all(&text).for_each(|character| character::push(&mut again, character));
        prop_assert_eq!(again, text);
    }
}

#[test]
fn the_automaton_takes_over_once_there_is_much_text() {
    let mut regex =
        Regex { patience: Some(Regex::PATIENCE), ..regex(br"^\([^a-c]\).*z$", Dialect::Ed, false).unwrap() };
    assert!(!regex.is_fast_for(b"short"));
    assert!(regex.is_fast_for(&[b'x'; Regex::PATIENCE]) && !regex.is_fast_for(b"\xe9"));
}

#[test]
fn a_dot_takes_a_whole_character_or_a_stray_byte() {
    let mut regex = regex(br".*\(.\)\(.\)", Dialect::Sed, false).unwrap();
    assert_eq!(bracketed(&mut regex, b"a\xe9\xc3\xa9").unwrap().unwrap(), b"<a\xe9\xc3\xa9:\xe9:\xc3\xa9>");
}

#[test]
fn many_stars_take_no_longer_than_their_number() {
    let pattern = "a*".repeat(40) + "b";
    for is_fast in [false, true] {
        assert_eq!(
            regex(pattern.as_bytes(), Dialect::Ed, is_fast).unwrap().is_match(&[b'a'; 5000]),
            Ok(false)
        );
    }
}

#[test]
fn many_stars_before_a_back_reference_meet_the_limit() {
    let mut regex = regex(format!(r"\(a*\){}\1b", "a*".repeat(20)).as_bytes(), Dialect::Sed, true).unwrap();
    regex.limits.work_per_byte = 1;
    assert_eq!(regex.is_match(&[b'a'; 100]), Err(Trouble::Limit(Limit::Work)));
}
