//! The flags that set the line. Each comes before the settings file, which comes before the machine's profile.

use std::num::NonZeroU32;
use std::time::Duration;

use platen::line::{Parity, Settings};
use platen::termtab::TtyModes;

use crate::cli::flags::printers::Saved;
use crate::cli::line::{FlowName, ParityName};
use crate::cli::process::Failure;

#[derive(clap::Args)]
#[command(next_help_heading = "The line (--printer sets it for you)")]
pub struct LineFlags {
    /// Bits a second
    #[arg(long, value_name = "N")]
    baud: Option<NonZeroU32>,

    /// 1 or 2 [default: 2 up to 110 baud]
    #[arg(long, value_name = "N")]
    stop_bits: Option<u8>,

    /// The eighth bit [default: even]
    #[arg(long, value_enum)]
    parity: Option<ParityName>,

    /// How the machine asks for a rest
    #[arg(long, value_enum)]
    flow: Option<FlowName>,

    /// The modes of V7's driver, before the table's own: none, or some of crmod, xtabs, lcase, raw, nl1, nl2, cr1,
    /// cr2, tab1, ff1
    #[arg(long, value_name = "LIST")]
    stty: Option<String>,

    /// Send NULs in place of silence
    #[arg(long)]
    fill: bool,

    /// The time allowed for the machine's motions: 100 is its model's, 0 is none, and a tired one may need 150
    #[arg(long, value_name = "PERCENT")]
    waits: Option<u16>,

    /// How long the machine may keep silent [default: 30]
    #[arg(long, value_name = "SECONDS")]
    timeout: Option<u32>,
}

impl LineFlags {
    pub fn overrule(&self, settings: &mut Settings, saved: &Saved) -> Result<(), Failure> {
        if let Some(list) = self.stty.as_ref().or(saved.stty.as_ref()) {
            settings.modes = list.parse().map_err(|reason| Failure::new(format_args!("stty: {reason}")))?;
        }
        settings.parity = match self.parity.or(saved.parity) {
            Some(parity) => parity.into(),
            None if settings.modes.contains(TtyModes::RAW) => Parity::None,
            None if settings.modes & (TtyModes::ODDP | TtyModes::EVENP) == TtyModes::ODDP => Parity::Odd,
            None => settings.parity,
        };
        settings.baud = self.baud.or(saved.baud).map_or(settings.baud, NonZeroU32::get);
        settings.stop_bits = self.stop_bits.or(saved.stop_bits);
        settings.flow = self.flow.or(saved.flow).map_or(settings.flow, Into::into);
        settings.fills = self.fill || saved.fill == Some(true);
        settings.waits = self.waits.or(saved.waits).unwrap_or(settings.waits);
        settings.patience =
            self.timeout.or(saved.timeout).map_or(settings.patience, |time| Duration::from_secs(time.into()));
        match settings {
            Settings { stop_bits: Some(0 | 3..), .. } => Err(Failure::new("a line has 1 or 2 stop bits")),
            Settings { waits: 1001.., .. } => Err(Failure::new("the waits are from 0 to 1000 percent")),
            Settings { baud: 250_001.., .. } => Err(Failure::new("the speed is from 1 to 250000 baud")),
            Settings { patience: Duration::ZERO, .. } => {
                Err(Failure::new("the timeout is at least 1 second"))
            }
            _ => Ok(()),
        }
    }
}
