//! Gathers the flashes of one baseline into words. No code stands for a space: there is only a gap.

use unicode_normalization::char::compose;

use super::{Flash, Units};
use crate::charset::fonts;

/// Characters with no space between them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Word {
    /// In the order of their reading. Subscripts and superscripts are among them.
    pub flashes: Vec<Flash>,
}

impl Word {
    /// What it spells. A letter and the accent over it are one character.
    pub fn text(&self) -> String {
        self.letters().into_iter().map(|(letter, _)| letter).collect()
    }

    pub(crate) fn letters(&self) -> Vec<(char, &Flash)> {
        let mut letters: Vec<(char, &Flash)> = Vec::with_capacity(self.flashes.len());
        for flash in &self.flashes {
            let under = letters.last_mut().filter(|(_, last)| overlap(last, flash));
            match under.and_then(|last| Some((accented(last.0, flash.character)?, last))) {
                Some((letter, last)) => last.0 = letter,
                None => letters.extend(flash.text().map(|letter| (letter, flash))),
            }
        }
        letters
    }

    pub(super) fn left(&self) -> Units {
        self.flashes.first().map_or(Units(0), |flash| flash.x)
    }

    pub(super) fn right(&self) -> Units {
        self.flashes.iter().map(Flash::right).max().unwrap_or_default()
    }
}

/// Whether the middle of one lies within the other.
fn overlap(one: &Flash, other: &Flash) -> bool {
    (double_centre(one) - double_centre(other)).abs() < one.width.max(other.width).0
}

fn double_centre(flash: &Flash) -> i32 {
    flash.x.0 * 2 + flash.width.0
}

/// Joins a letter and an accent, which may come in either order.
fn accented(one: char, other: char) -> Option<char> {
    let combining = |accent| match accent {
        '`' | '‘' => Some('\u{300}'),
        '´' | '’' => Some('\u{301}'),
        '^' => Some('\u{302}'),
        '~' => Some('\u{303}'),
        '"' => Some('\u{308}'),
        '°' => Some('\u{30a}'),
        ',' => Some('\u{327}'),
        _ => None,
    };
    let join = |letter, accent| compose(letter, combining(accent)?);
    join(one, other).or_else(|| join(other, one))
}

/// A fifth of an em lies between `\|`, which parts no words, and the narrowest space in use. The gap may have been
/// made in the size of either of its neighbours.
pub fn is_space(gap: Units, before: &Flash, after: &Flash) -> bool {
    let (smaller, larger) = (before.em().min(after.em()), before.em().max(after.em()));
    gap.0 * 5 > larger.min(smaller * 3 / 2)
}

pub fn is_level_rule(flash: &Flash) -> bool {
    matches!(flash.character, '_' | '‾')
}

/// The words among `flashes`, which are one baseline's from the left. What is not to be read goes to `unread`.
pub fn words(flashes: &[Flash], unread: &mut Vec<Flash>) -> Vec<Word> {
    let listing = listing_pitch(flashes);
    let is_rule = |flash: &&Flash| listing.is_none() && (is_level_rule(flash) || flash.character == '│');
    let (rules, mut text): (Vec<Flash>, Vec<Flash>) = flashes.iter().partition(is_rule);
    let mut underscores = Vec::new();
    for run in rules.chunk_by(|one, next| next.x <= one.right()) {
        if is_underscore(run, &text) { &mut underscores } else { &mut *unread }.extend(run);
    }
    if !underscores.is_empty() {
        text.extend(underscores);
        text.sort_unstable();
    }
    text.dedup_by(|again, first| {
        let is_again = is_repeat(first, again);
        unread.extend(is_again.then_some(*again));
        is_again
    });
    let pitch = listing.or_else(|| constant_pitch(&text));
    let is_one_word = |one: &Flash, next: &Flash| match pitch {
        Some(pitch) => (double_centre(next) - double_centre(one)) * 2 < pitch * 3,
        None => !is_space(next.x - one.right(), one, next),
    };
    text.chunk_by(is_one_word).map(|run| Word { flashes: run.to_vec() }).collect()
}

/// `.bd` flashes each character again, a little to the right.
fn is_repeat(first: &Flash, again: &Flash) -> bool {
    again.slot == first.slot && overlap(first, again) && (again.x - first.x).0 * 6 < first.em()
}

/// In a line of a listing the special font keeps step with CW, whose pitch is known however short the line is. Every
/// underscore there is a character. Gives twice the width of the cells.
fn listing_pitch(flashes: &[Flash]) -> Option<i32> {
    /// Each centre has been rounded, and a bold character stands a little to the left.
    const SLACK: i32 = 4;
    let size = flashes.first()?.size;
    let is_key = |flash: &Flash| {
        flash.size == size
            && (flash.face.name() == "CW" || flash.face.name() == "S" && flash.character.is_ascii())
    };
    if flashes.len() < 2 || !flashes.iter().all(is_key) {
        return None;
    }
    let pitch = 2 * i32::from(fonts::scale(fonts::Font::built_in("CW")?.width(b'0'), size));
    let mut firsts = flashes.to_vec();
    firsts.dedup_by(|again, first| is_repeat(first, again));
    let keeps_step = |pair: &[Flash]| {
        let step = double_centre(&pair[1]) - double_centre(&pair[0]);
        // An accent may share its letter's cell, but an underscore there underlines it.
        (step.abs() + SLACK) % pitch <= 2 * SLACK && (step > SLACK || !pair.iter().any(is_level_rule))
    };
    (firsts.len() >= 2 && firsts.windows(2).all(keeps_step)).then_some(pitch)
}

/// Whether a run of rules is the `_` of a name: short, and beside text that it does not underline.
fn is_underscore(run: &[Flash], text: &[Flash]) -> bool {
    const LONGEST: usize = 3;
    let (first, last) = (&run[0], &run[run.len() - 1]);
    let after = text.partition_point(|flash| flash.x < first.x);
    let neighbours = &text[after.saturating_sub(1)..text.len().min(after + 1)];
    let is_near = |flash: &Flash| (flash.x - last.right()).max(first.x - flash.right()).0 <= first.em();
    run.len() <= LONGEST
        && run
            .iter()
            .all(|rule| rule.character == '_' && !neighbours.iter().any(|flash| overlap(rule, flash)))
        && neighbours.iter().any(is_near)
}

/// Under `.cs` each character is centred in a cell, and a narrow one has gaps that are not spaces. Gives twice the
/// width of the cells.
fn constant_pitch(text: &[Flash]) -> Option<i32> {
    const FEWEST: usize = 5;
    const SLACK: i32 = 2;
    let steps = || text.windows(2).map(|pair| double_centre(&pair[1]) - double_centre(&pair[0]));
    let least = steps().min().filter(|&least| text.len() >= FEWEST && least * 3 > text[0].em() * 2)?;
    let mut single: Vec<i32> = steps().filter(|step| step * 2 < least * 3).collect();
    single.sort_unstable();
    // Each centre has been rounded, but a cell is a whole number of units.
    let pitch = single[single.len() / 2];
    let fits = |&pitch: &i32| pitch % 2 == 0 && steps().all(|step| (step + SLACK) % pitch <= 2 * SLACK);
    let is_mixed = text.iter().any(|flash| flash.width != text[0].width);
    [pitch, pitch + 1, pitch - 1].into_iter().find(fits).filter(|_| is_mixed && single.len() + 2 >= FEWEST)
}
