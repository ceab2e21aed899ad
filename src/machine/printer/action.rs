//! What a machine can be asked to do, whatever its codes for it.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Strikes the operand.
    Type,
    /// Strikes a position of the wheel that has no ASCII code.
    Spoke(char),
    Space,
    Backspace,
    FineBackspace,
    Tab,
    Return,
    LineFeed,
    /// A line feed that also returns the carriage.
    Newline,
    LineUp,
    HalfDown,
    HalfUp,
    FormFeed,
    VerticalTab,
    GoToColumn,
    GoToLine,
    Switch(Mode, bool),
    Toggle(Mode),
    EndEmphasis,
    SetTab,
    ClearTab,
    SetVerticalTab,
    ClearTabs,
    SetPitch,
    SwitchPitch,
    SetOffset,
    SetLineHeight,
    SetPageLines,
    SetMargin(Side),
    ClearVerticalMargins,
    CancelWordProcessing,
    Reset,
    /// ETX, which is answered with ACK when its turn comes.
    EndOfBlock,
    Bell,
    Fill,
    /// The real machine has this function, but it is not emulated.
    Passed(&'static str),
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Plot,
    Greek,
    Bold,
    Shadow,
    Underline,
    Red,
    Backward,
    Inverted,
    Muted,
    AutoReturn,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    Top,
    Bottom,
}

/// An action, and the last byte of its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Command {
    pub action: Action,
    pub operand: u8,
}

impl Mode {
    fn name(self) -> &'static str {
        match self {
            Self::Plot => "plot mode",
            Self::Greek => "Greek type box",
            Self::Bold => "bold",
            Self::Shadow => "shadow printing",
            Self::Underline => "underlining",
            Self::Red => "red ribbon",
            Self::Backward => "backward printing",
            Self::Inverted => "inverted direction",
            Self::Muted => "suppression of printing",
            Self::AutoReturn => "automatic return",
        }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps = self.operand.saturating_sub(1);
        f.write_str(match self.action {
            Action::Type => "type",
            Action::Spoke(glyph) => return write!(f, "type {glyph}"),
            Action::Space => "space",
            Action::Backspace => "backspace",
            Action::FineBackspace => "left 1/120 inch",
            Action::Tab => "tab",
            Action::Return => "carriage return",
            Action::LineFeed => "line feed",
            Action::Newline => "new line",
            Action::LineUp => "reverse line feed",
            Action::HalfDown => "half line down",
            Action::HalfUp => "half line up",
            Action::FormFeed => "form feed",
            Action::VerticalTab => "vertical tab",
            Action::GoToColumn => return write!(f, "go to column {}", self.operand),
            Action::GoToLine => return write!(f, "go to line {}", self.operand),
            Action::Switch(mode, is_on) => {
                return write!(f, "{} {}", mode.name(), if is_on { "on" } else { "off" });
            }
            Action::Toggle(mode) => return write!(f, "{} on or off", mode.name()),
            Action::EndEmphasis => "bold and shadow printing off",
            Action::SetTab => "set a tab stop",
            Action::ClearTab => "clear this tab stop",
            Action::SetVerticalTab => "set a vertical tab stop",
            Action::ClearTabs => "clear all tab stops",
            Action::SetPitch => return write!(f, "characters {steps}/120 inch apart"),
            Action::SwitchPitch => "characters as far apart as the switch says",
            Action::SetOffset => "set the spacing offset",
            Action::SetLineHeight => return write!(f, "lines {steps}/48 inch apart"),
            Action::SetPageLines => return write!(f, "{} lines to a page", self.operand),
            Action::SetMargin(Side::Left) => "set the left margin",
            Action::SetMargin(Side::Right) => "set the right margin",
            Action::SetMargin(Side::Top) => "set the top margin",
            Action::SetMargin(Side::Bottom) => "set the bottom margin",
            Action::ClearVerticalMargins => "clear the top and bottom margins",
            Action::CancelWordProcessing => "word-processing modes off",
            Action::Reset => "reset",
            Action::EndOfBlock => "answer with ACK",
            Action::Bell => "bell",
            Action::Fill => "fill",
            Action::Passed(what) => return write!(f, "{what} (not emulated)"),
            Action::Unknown => "nothing on this machine",
        })
    }
}
