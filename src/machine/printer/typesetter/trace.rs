//! Explains the typesetter's codes.

use super::{Code, Mount, Mounting, Typesetter};
use crate::machine::printer::{Model, Step};
use crate::paper::{Paper, Units};

/// So many of a step's bytes are spelled out.
const MOST_SPELLED: usize = 4;

/// A run of escapes is one step, and so is a run of leads or of the same code.
pub fn trace<'a>(
    model: &Model,
    bytes: &'a [u8],
    mountings: &'a [Mounting],
) -> impl Iterator<Item = Step> + use<'a> {
    let (mut machine, mut paper) = (Typesetter::new(), Paper::for_typesetter(model.ruling));
    let (mut offset, mut mountings) = (0, mountings.iter().peekable());
    std::iter::from_fn(move || {
        let (&first, rest) = bytes.get(offset..)?.split_first()?;
        while let Some(mounting) = mountings.next_if(|mounting| mounting.offset <= offset) {
            machine.mount(mounting.position, Mount::new(mounting.face));
        }
        let was_halted = machine.switches.is_halted;
        let code = machine.take(first, &mut paper);
        let goes_on = |&&byte: &&u8| match (code, Code::of(byte)) {
            (Some(Code::Escape(_)), Code::Escape(_)) | (Some(Code::Lead(_)), Code::Lead(_)) => true,
            (None | Some(Code::Flash(_)), _) => false,
            _ => byte == first,
        };
        let run = &bytes[offset..=offset + rest.iter().take_while(goes_on).count()];
        run[1..].iter().for_each(|&byte| _ = machine.take(byte, &mut paper));
        let meaning = match code {
            None => "the names of the fonts, for the operator".into(),
            Some(code) if was_halted && code != Code::Initialize => "nothing: the machine has halted".into(),
            Some(code) => meaning(code, run, &machine, &paper),
        };
        let (page, down) = machine.place(&paper);
        let (head, typeset_at) = (machine.head(&paper), Some((page, down, machine.across())));
        offset += run.len();
        Some(Step { offset: offset - run.len(), codes: spell(run), meaning, head, typeset_at })
    })
}

fn spell(run: &[u8]) -> String {
    let groups: Vec<&[u8]> = run.chunk_by(|one, next| one == next).collect();
    let spelled = groups.iter().take(MOST_SPELLED).map(|group| match group.len() {
        1 => format!("{:03o}", group[0]),
        count => format!("{:03o} x{count}", group[0]),
    });
    spelled.chain((groups.len() > MOST_SPELLED).then(|| "...".into())).collect::<Vec<_>>().join(" ")
}

fn meaning(code: Code, run: &[u8], machine: &Typesetter, paper: &Paper) -> String {
    let moves = run.iter().map(|&byte| match Code::of(byte) {
        Code::Escape(units) | Code::Lead(units) => units,
        _ => Units(0),
    });
    let (Units(total), switches) = (moves.fold(Units(0), |sum, units| sum + units), machine.switches);
    match code {
        Code::Escape(_) => {
            let halt = if switches.is_halted { ", into a limit switch: the machine halts" } else { "" };
            format!("escape {total} {}{halt}", if switches.escapes_left { "left" } else { "right" })
        }
        Code::Lead(_) => format!("lead {total} {}", if switches.leads_up { "up" } else { "down" }),
        Code::Flash(position) => match machine.flash(position, paper) {
            Some(flash) => format!("flash {} in {} point {}", flash.name(), flash.size, flash.face.name()),
            None => format!("{code}, which is blank"),
        },
        Code::UpperRail(_) | Code::UpperMagazine(_) => format!("{code}: font {}", machine.font_position()),
        _ => code.to_string(),
    }
}
