//! Tries every combination of the choices for the archive's very bytes.
//!
//! Two wrong settings can come nearer than one, so no combination is passed over. That is affordable because a run
//! is stopped at its first wrong byte, and one run of nroff feeds every form of col.

use std::io::{self, Write};

use super::choices::Choices;
use super::settings::Settings;
use super::source::Source;
use crate::col::Col;

/// Finds the settings that give `archive`. If several do, it takes those that are nearest to the guess.
pub fn find(source: &mut Source, archive: &[u8], choices: &Choices) -> Option<Settings> {
    let mut attempt = |settings: Settings| {
        let candidate =
            |settings: Settings| Candidate { settings, col: settings.col_filter(), rest: Expected(archive) };
        let mut candidates = Candidates(choices.through_col(settings).map(candidate).collect());
        source.run_nroff(settings, &mut candidates).ok()?;
        candidates.0.into_iter().find_map(Candidate::finish)
    };
    let found = choices.combinations().into_iter().find_map(&mut attempt)?;
    // -h was guessed because the archive has tabs, but col may have made those.
    if found.uses_tabs && found.col.is_some() {
        return attempt(Settings { uses_tabs: false, ..found }).or(Some(found));
    }
    Some(found)
}

/// The bytes that are still to come. Writing any others fails.
struct Expected<'a>(&'a [u8]);

impl Write for Expected<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 = self.0.strip_prefix(bytes).ok_or(io::ErrorKind::InvalidData)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Settings whose output has been right so far.
struct Candidate<'a> {
    settings: Settings,
    col: Option<Col>,
    rest: Expected<'a>,
}

impl Candidate<'_> {
    fn feed(&mut self, bytes: &[u8]) -> io::Result<()> {
        match &mut self.col {
            Some(col) => col.feed(bytes, &mut self.rest),
            None => self.rest.write_all(bytes),
        }
    }

    /// The settings, if they have given the whole archive.
    fn finish(mut self) -> Option<Settings> {
        if let Some(col) = self.col {
            col.finish(&mut self.rest).ok()?;
        }
        self.rest.0.is_empty().then_some(self.settings)
    }
}

/// The candidates that share one run of nroff. Writing fails when none is left.
struct Candidates<'a>(Vec<Candidate<'a>>);

impl Write for Candidates<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.retain_mut(|candidate| candidate.feed(bytes).is_ok());
        if self.0.is_empty() { Err(io::ErrorKind::InvalidData.into()) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
