//! Which machine a printer's bytes were made for, and whether the one at hand can take them as they are.

use super::kind;
use crate::machine::line::{Profile, Typescript};
use crate::machine::printer::{Model, Printer};
use crate::termtab::Termtab;

const BELL: u8 = 0o7;
const ESCAPE: u8 = 0o33;

/// The machine that bytes are to be read with.
pub struct Origin {
    profile: Profile,
    /// The bytes have codes besides the backspaces, tabs and line ends that all machines share.
    has_codes: bool,
    /// The number of escapes in the bytes that this machine does not know.
    pub unknown_codes: usize,
}

fn codes(bytes: &[u8]) -> Vec<u8> {
    const FILL_AND_ETX: [u8; 3] = [0, 0o3, 0o177];
    bytes.iter().map(|byte| byte & 0o177).filter(|code| !FILL_AND_ETX.contains(code)).collect()
}

fn begins_like(codes: &[u8], table: &Termtab) -> bool {
    match &table.controls.start[..] {
        [] => false,
        [BELL] => kind::begins_for_dasi(codes),
        start => codes.starts_with(start),
    }
}

impl Origin {
    /// `named` is a table that the user has said they were made with, and `target` the machine at hand.
    pub fn of(bytes: &[u8], named: Option<&Termtab>, target: &Profile) -> Self {
        let codes = codes(bytes);
        let mut escapes = [0; 128];
        memchr::memchr_iter(ESCAPE, &codes)
            .for_each(|at| escapes[usize::from(*codes.get(at + 1).unwrap_or(&0))] += 1);
        let unknown = |profile: &Profile| {
            let knows =
                |second| profile.model.dialect.codes().any(|(code, _)| code.starts_with(&[ESCAPE, second]));
            (0..)
                .zip(escapes)
                .filter(|&(second, count)| count != 0 && !knows(second))
                .map(|(_, count)| count)
                .sum::<usize>()
        };
        let has_codes = codes.iter().any(|code| b"\x05\x06\x0e\x1a\x1b".contains(code));

        let builtin = |name| Termtab::builtin(name).map(Profile::of_1979);
        let is_custom = !Termtab::builtins().any(|(_, table)| *table == target.table);
        let profile = match (named, builtin(Profile::likely_table(bytes))) {
            (Some(table), _) => Profile::of_1979(table),
            _ if begins_like(&codes, &target.table) || is_custom && has_codes => target.clone(),
            (_, Some(likely)) if begins_like(&codes, &likely.table) => likely,
            // The bytes have lost their start codes, or nroff did not make them. The machine that knows the most is chosen.
            (_, model_37) => {
                let others = Termtab::builtins().map(|(_, table)| Profile::of_1979(table));
                let diablo_630 =
                    Model::named("630").zip(builtin("450")).map(|(model, made)| Profile { model, ..made });
                let candidates = model_37.into_iter().chain([target.clone()]).chain(diablo_630).chain(others);
                candidates.min_by_key(unknown).unwrap_or_else(|| target.clone())
            }
        };
        Self {
            has_codes: has_codes || begins_like(&codes, &profile.table),
            unknown_codes: unknown(&profile),
            profile,
        }
    }

    pub fn description(&self) -> Option<&'static str> {
        self.has_codes.then_some(self.profile.model.description)
    }

    pub fn has_codes(&self) -> bool {
        self.has_codes
    }

    /// Whether they were made for the very machine that `target` is.
    pub fn is(&self, target: &Profile) -> bool {
        self.has_codes && target.model.takes_codes_of(&self.profile.model)
    }

    pub fn can_plot(&self) -> bool {
        self.profile.model.can_plot()
    }

    /// How many half lines down the paper each bell in `bytes` rings. There are none if the bytes have a
    /// machine's own codes, since BEL is then one of those codes.
    pub fn bells(&self, bytes: &[u8]) -> Vec<usize> {
        let is_bell = |byte: &u8| byte & 0o177 == BELL;
        if self.has_codes || !bytes.iter().any(is_bell) {
            return Vec::new();
        }
        let (mut printer, half_line) =
            (Printer::new(&self.profile.model), self.profile.model.ruling.line / 2);
        let place = |piece: &[u8]| {
            printer.feed(piece);
            piece.last().is_some_and(is_bell).then(|| printer.head().y.in_steps_of(half_line).max(0) as usize)
        };
        bytes.split_inclusive(is_bell).filter_map(place).collect()
    }

    /// The machine when it has typed `bytes`, on a carriage that no line is too long for.
    pub fn typed(&self, bytes: &[u8]) -> Printer {
        let mut profile = self.profile.clone();
        profile.model = profile.model.without_right_stop();
        Typescript::new(bytes.to_vec(), profile).typed()
    }
}
