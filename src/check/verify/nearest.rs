//! Comes as near to an archive's marks as it can. It begins with the guess, and changes one thing at a time.

use std::collections::HashSet;
use std::rc::Rc;

use super::archive::Archive;
use super::choices::Choices;
use super::settings::{Settings, Stages};
use super::source::{Run, Source};
use crate::host::message::Message;
use crate::paper::compare::{Difference, Kind};

/// How near some settings have come.
pub struct Attempt {
    pub settings: Settings,
    pub differences: Vec<Difference>,
    /// What the formatter had to say.
    pub remarks: Vec<String>,
    /// How much of the archive comes after the first wrong byte.
    bytes_wrong: usize,
}

impl Attempt {
    fn new(
        settings: Settings,
        run: Run,
        source: &mut Source,
        archive: &mut Archive,
    ) -> Result<Self, Message> {
        let differences = archive.differences(&run.bytes, &*source.table(settings)?);
        let agreed = run.bytes.iter().zip(archive.bytes).take_while(|(one, other)| one == other).count();
        Ok(Self { settings, differences, remarks: run.remarks, bytes_wrong: archive.bytes.len() - agreed })
    }

    fn distance(&self) -> usize {
        let weight = |difference: &Difference| {
            let lines = difference.sides.iter().map(|side| side.lines.len()).sum::<usize>();
            lines * if difference.kind == Kind::Text { 4 } else { 1 }
        };
        self.differences.iter().map(weight).sum()
    }

    fn is_better_than(&self, other: &Self) -> bool {
        if reads_alike(self.settings, other.settings) {
            (self.distance(), self.bytes_wrong) < (other.distance(), other.bytes_wrong)
        } else {
            // A document that is misread prints less, and so has fewer wrong lines, which does not make it better.
            self.differences.is_empty() && !other.differences.is_empty()
                || self.distance() * 2 < other.distance() && self.explains_more_than(other)
        }
    }

    fn explains_more_than(&self, other: &Self) -> bool {
        let unexplained = |attempt: &Self| {
            attempt.differences.iter().map(|difference| difference.sides[1].lines.len()).sum::<usize>()
        };
        unexplained(self) < unexplained(other)
    }
}

/// Whether both take the same text with the same macros.
fn reads_alike(one: Settings, other: Settings) -> bool {
    let reading = |Stages { is_raw, package, .. }| (is_raw, package);
    reading(one.stages) == reading(other.stages)
}

pub fn find(source: &mut Source, archive: &mut Archive, choices: &Choices) -> Result<Attempt, Message> {
    let failure = match source.format(choices.guess) {
        Ok(_) => return descend(choices.guess, source, archive, choices),
        Err(failure) => failure,
    };
    // The archive's maker may not have run the stage that fails, or may have had other macros.
    let guess = choices.guess;
    let mut others = choices.combinations();
    others.retain(|&other| other == Settings { stages: other.stages, ..guess });
    others.sort_by_key(|&other| !reads_alike(other, guess));
    let Some(start) = others.into_iter().find(|&other| source.format(other).is_ok()) else {
        return Err(failure);
    };
    let best = descend(start, source, archive, choices)?;
    if reads_alike(start, guess) || best.differences.is_empty() { Ok(best) } else { Err(failure) }
}

fn descend(
    start: Settings,
    source: &mut Source,
    archive: &mut Archive,
    choices: &Choices,
) -> Result<Attempt, Message> {
    let run = source.format(start)?;
    // Most settings give output that has been seen already, and need not be compared again.
    let mut seen: HashSet<Rc<[u8]>> = HashSet::from([run.bytes.clone()]);
    let mut best = Attempt::new(start, run, source, archive)?;
    let mut untried = choices.neighbours(start).into_iter();
    while let Some(settings) = untried.next() {
        if let Ok(run) = source.format(settings)
            && seen.insert(run.bytes.clone())
            && let Ok(attempt) = Attempt::new(settings, run, source, archive)
            && attempt.is_better_than(&best)
        {
            untried = choices.neighbours(settings).into_iter();
            best = attempt;
        }
    }
    Ok(best)
}
