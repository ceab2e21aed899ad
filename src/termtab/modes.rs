//! The mode word of V7's terminal driver.

use bitflags::Flags;

bitflags::bitflags! {
    /// What V7's driver did to the bytes on a terminal's line. The values are V7's own.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct TtyModes: u16 {
        /// The host sends XOFF and XON.
        const TANDEM = 0o1;
        /// Input is not gathered into lines.
        const CBREAK = 0o2;
        /// The terminal has capitals only.
        const LCASE = 0o4;
        /// Input is echoed.
        const ECHO = 0o10;
        /// A line feed is sent as carriage return and line feed.
        const CRMOD = 0o20;
        /// Bytes pass untouched.
        const RAW = 0o40;
        /// Odd parity.
        const ODDP = 0o100;
        /// Even parity.
        const EVENP = 0o200;
        /// The Model 37's wait after a line feed.
        const NL1 = 0o400;
        /// A fixed wait after a line feed.
        const NL2 = 0o1000;
        /// Tabs are sent as spaces. It takes the bits of both tab delays.
        const XTABS = 0o6000;
        /// The Model 37's wait after a tab.
        const TAB1 = 0o2000;
        /// A tab delay that the driver never supplied.
        const TAB2 = 0o4000;
        /// A short wait after a carriage return.
        const CR1 = 0o10000;
        /// A long wait after a carriage return.
        const CR2 = 0o20000;
        /// Two seconds' wait after a form feed.
        const FF1 = 0o40000;
        /// A backspace delay that the driver never supplied.
        const BS1 = 0o100000;
    }
}

/// Names with commas between them, as in `crmod,xtabs`, or `none`.
impl std::str::FromStr for TtyModes {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, String> {
        let known =
            || Self::FLAGS.iter().map(|flag| flag.name().to_ascii_lowercase()).collect::<Vec<_>>().join(", ");
        let mode = |name: &str| {
            let both =
                [("nl3", Self::NL1 | Self::NL2), ("cr3", Self::CR1 | Self::CR2), ("tab3", Self::XTABS)];
            let both = both.into_iter().find(|(known, _)| *known == name).map(|(_, modes)| modes);
            both.or(Self::named(name)).ok_or_else(|| format!("{name:?} is not one of none, {}", known()))
        };
        list.split(',').map(|name| mode(name.trim())).collect()
    }
}

impl TtyModes {
    /// The mode with this name, in either case.
    pub(crate) fn named(name: &str) -> Option<Self> {
        if name == "none" { Some(Self::empty()) } else { Self::from_name(&name.to_ascii_uppercase()) }
    }

    /// The modes' names in small letters, or `none`.
    pub(crate) fn names(self, separator: &str) -> String {
        let names: Vec<String> = self.iter_names().map(|(name, _)| name.to_ascii_lowercase()).collect();
        if names.is_empty() { "none".into() } else { names.join(separator) }
    }
}
