//! The machines. `docs/printers.md` gives the sources of these figures, and says which are estimates.

use std::time::Duration;

use super::action::{Action, Mode};
use super::dialects::{self, Dialect};
use super::handshake::Handshakes;
use super::timing::Speeds;
use crate::paper::{Distance, Ruling};

/// A kind of printer, with its switches set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Model {
    /// What `--printer` calls it.
    pub name: &'static str,
    /// Its maker's name for it.
    pub description: &'static str,
    /// The pitch and line spacing that its switches are set to, and the length of its forms.
    pub ruling: Ruling,
    /// The width that it can type on.
    pub carriage: Distance,
    /// Its line's speed, in bits a second.
    pub baud: u32,
    pub(crate) aliases: &'static [&'static str],
    pub(crate) dialect: Dialect,
    pub(crate) has_small_letters: bool,
    /// The codes that can wait their turn.
    pub(crate) buffer: usize,
    /// The kinds of flow control that the machine is known to have.
    pub(crate) handshakes: Handshakes,
    pub(crate) speeds: Speeds,
    /// The time from when its line comes up until it can take a code.
    pub(crate) motor_start: Duration,
    /// The fill characters that it needs while it clears all its tab stops.
    pub(crate) tab_clearing_fill: usize,
}

const fn ms(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds)
}

const fn columns(count: i32) -> Distance {
    Distance(Ruling::PICA.pitch.0 * count)
}

/// A machine whose main shaft turns once for each code, a little faster than the line brings them.
const fn geared(turn: Duration) -> Speeds {
    Speeds {
        code: turn,
        strike: turn,
        space: turn,
        plot_step: turn,
        travel_per_inch: ms(21),
        after_travel: ms(100),
        after_backspace: ms(0),
        after_feed: ms(0),
        feed: turn,
        reverse_feed: turn,
    }
}

const HYTYPE_I: Speeds = Speeds {
    code: ms(1),
    strike: ms(35),
    space: ms(30),
    plot_step: ms(8),
    travel_per_inch: ms(30),
    after_travel: ms(15),
    after_backspace: ms(0),
    after_feed: ms(0),
    feed: ms(30),
    reverse_feed: ms(200),
};

const HYTYPE_II: Speeds =
    Speeds { strike: ms(22), space: ms(22), travel_per_inch: ms(22), feed: ms(42), ..HYTYPE_I };

const TELETYPE: Model = Model {
    name: "33",
    description: "Teletype Model 33",
    aliases: &["asr33", "tty33"],
    ruling: Ruling::PICA,
    carriage: columns(72),
    baud: 110,
    dialect: dialects::MODEL_33,
    has_small_letters: false,
    buffer: 0,
    handshakes: Handshakes::empty(),
    speeds: geared(ms(98)),
    motor_start: ms(0),
    tab_clearing_fill: 8,
};

const MODEL_37: Model = Model {
    name: "37",
    description: "Teletype Model 37",
    aliases: &["tty37"],
    carriage: columns(80),
    baud: 150,
    dialect: dialects::MODEL_37,
    has_small_letters: true,
    speeds: geared(ms(65)),
    motor_start: ms(1000),
    tab_clearing_fill: 40,
    ..TELETYPE
};

const DAISY_WHEEL: Model = Model {
    name: "300",
    description: "DASI 300",
    aliases: &["dasi300"],
    ruling: Ruling::PICA,
    carriage: columns(132),
    baud: 300,
    dialect: dialects::DASI_300,
    has_small_letters: true,
    buffer: 32,
    speeds: HYTYPE_I,
    ..TELETYPE
};

/// Thirteen characters to the inch, as nearly as 240ths can say it, on forms of 8½ inches.
const MODEL_43_RULING: Ruling = Ruling { pitch: Distance(18), page: Distance(2040), ..Ruling::PICA };

const MODELS: [Model; 12] = [
    TELETYPE,
    Model {
        name: "35",
        description: "Teletype Model 35",
        aliases: &["tty35"],
        dialect: dialects::MODEL_35,
        ..TELETYPE
    },
    MODEL_37,
    Model {
        name: "43",
        description: "Teletype Model 43",
        aliases: &["tty43"],
        ruling: MODEL_43_RULING,
        carriage: Distance(MODEL_43_RULING.pitch.0 * 132),
        dialect: dialects::MODEL_43,
        buffer: 12,
        speeds: Speeds { strike: ms(21), space: ms(21), travel_per_inch: ms(20), ..HYTYPE_I },
        ..DAISY_WHEEL
    },
    Model {
        name: "tn300",
        description: "GE TermiNet 300",
        aliases: &["terminet", "terminet300"],
        carriage: columns(118),
        dialect: dialects::TERMINET,
        buffer: 0,
        speeds: Speeds {
            travel_per_inch: ms(0),
            after_travel: ms(230),
            after_backspace: ms(230),
            after_feed: ms(233),
            feed: ms(67),
            ..geared(ms(32))
        },
        motor_start: ms(430),
        ..DAISY_WHEEL
    },
    DAISY_WHEEL,
    Model {
        name: "300s",
        description: "DASI 300S",
        aliases: &["dasi300s"],
        dialect: dialects::DASI_300S,
        ..DAISY_WHEEL
    },
    Model {
        name: "450",
        description: "DASI 450 (Diablo 1620)",
        aliases: &["1620", "dasi450", "diablo1620"],
        baud: 1200,
        dialect: dialects::DIABLO_1620,
        buffer: 158,
        handshakes: Handshakes::ETX_ACK,
        speeds: HYTYPE_II,
        ..DAISY_WHEEL
    },
    Model {
        name: "630",
        description: "Diablo 630",
        aliases: &["diablo630"],
        baud: 1200,
        dialect: dialects::DIABLO_630,
        buffer: 256,
        handshakes: Handshakes::all(),
        speeds: Speeds { strike: ms(33), space: ms(33), reverse_feed: ms(42), ..HYTYPE_II },
        ..DAISY_WHEEL
    },
    Model {
        name: "832",
        description: "Anderson Jacobson 832",
        aliases: &["aj832"],
        dialect: dialects::AJ_832,
        speeds: Speeds { strike: ms(33), ..HYTYPE_I },
        ..DAISY_WHEEL
    },
    Model {
        name: "a1",
        description: "a1 (perhaps the Agile A1)",
        aliases: &[],
        dialect: dialects::A1,
        ..DAISY_WHEEL
    },
    Model {
        name: "lp",
        description: "line printer",
        aliases: &[],
        baud: 1200,
        dialect: dialects::LINE_PRINTER,
        buffer: 256,
        handshakes: Handshakes::XON_XOFF.union(Handshakes::READY_LINE),
        speeds: Speeds {
            travel_per_inch: ms(0),
            after_travel: ms(0),
            feed: ms(200),
            reverse_feed: ms(0),
            ..geared(ms(1))
        },
        ..DAISY_WHEEL
    },
];

/// The Model 37, which nroff types on unless it is told otherwise.
impl Default for Model {
    fn default() -> Self {
        MODEL_37
    }
}

impl Model {
    /// The Graphic Systems C/A/T, which troff drives. It has no line of its own, and its pitch is only that at which
    /// its pages are shown as text.
    pub const TYPESETTER: Self = Self {
        name: "cat",
        description: "Graphic Systems C/A/T",
        aliases: &["c/a/t", "typesetter"],
        ruling: Ruling { pitch: Distance(14), ..Ruling::PICA },
        carriage: Distance(1810),
        dialect: dialects::NONE,
        has_small_letters: true,
        ..TELETYPE
    };

    /// Whether it is [`Self::TYPESETTER`], whatever the length of its pages.
    pub fn is_typesetter(&self) -> bool {
        self.dialect == dialects::NONE
    }

    /// Every machine that types: all that are emulated but the typesetter.
    pub fn all() -> impl Iterator<Item = Self> {
        MODELS.into_iter()
    }

    /// The machine with this name, or another that it went by. Capitals, blanks and hyphens do not matter.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase().replace(['-', ' '], "");
        Self::all()
            .chain([Self::TYPESETTER])
            .find(|model| model.name == name || model.aliases.contains(&name.as_str()))
    }

    /// The same machine with a carriage that no line is too long for.
    pub(crate) fn without_right_stop(self) -> Self {
        Self { carriage: Distance(i32::MAX), ..self }
    }

    pub(crate) fn can(&self, action: Action) -> bool {
        self.dialect.code_for(action).is_some()
    }

    pub(crate) fn can_plot(&self) -> bool {
        self.can(Action::Switch(Mode::Plot, false))
    }

    /// Whether both have the same codes, but for those that a later model added.
    pub(crate) fn takes_codes_of(&self, other: &Self) -> bool {
        self.dialect == other.dialect || self.is_diablo() && other.is_diablo()
    }

    /// Whether it is a Diablo, on which a carriage return also ends plotting, backward printing and emphasis.
    pub(crate) fn is_diablo(&self) -> bool {
        self.dialect == dialects::DIABLO_630 || self.dialect == dialects::DIABLO_1620
    }
}
