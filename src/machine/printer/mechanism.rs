//! The carriage, the platen and the type: what each action does to them.

use super::action::{Action, Command, Mode, Side};
use super::models::Model;
use super::timing::{Carriage, Cost};
use crate::paper::{Distance, Ink, Paper, Position, Strike};

/// The Diablo's finest steps.
pub const FINE_ACROSS: Distance = Distance(2);
pub const FINE_DOWN: Distance = Distance::PLOT_DOWN;

/// The keys that the Model 37's second type box answers to, and what it types for them.
const TYPE_BOX: (&str, &str) = (r"AB\DSQNOLM@XJKYIUVCGWTEPRFHZ[]_^", "αβγδεζηθλμνξπρστφψωΓΔΘΛΠΣΦΨΩ∇∂¬∫");

pub fn type_box_key(glyph: char) -> Option<u8> {
    if glyph.is_ascii() {
        return None;
    }
    TYPE_BOX.1.chars().zip(TYPE_BOX.0.bytes()).find(|&(typed, _)| typed == glyph).map(|(_, key)| key)
}

#[derive(Clone, Debug)]
pub struct Mechanism {
    model: Model,
    pub head: Position,
    pub pitch: Distance,
    pub line_height: Distance,
    offset: Distance,
    page_length: Distance,
    modes: u16,
    left_margin: Distance,
    right_margin: Distance,
    top_margin: Distance,
    bottom_margin: Option<Distance>,
    /// Columns, and lines of the page, in order.
    tabs: Vec<i32>,
    vertical_tabs: Vec<i32>,
    /// The first character that was typed over another for want of carriage.
    pub first_overrun: Option<Position>,
    is_past_last_column: bool,
}

impl Mechanism {
    /// The tab stops begin where V7's `tabs` command leaves them.
    pub fn new(model: &Model) -> Self {
        Self {
            model: *model,
            head: Position::default(),
            pitch: model.ruling.pitch,
            line_height: model.ruling.line,
            offset: Distance::ZERO,
            page_length: model.ruling.page,
            modes: 0,
            left_margin: Distance::ZERO,
            right_margin: model.carriage,
            top_margin: Distance::ZERO,
            bottom_margin: None,
            tabs: (8..1400).step_by(8).collect(),
            vertical_tabs: Vec::new(),
            first_overrun: None,
            is_past_last_column: false,
        }
    }

    pub fn is(&self, mode: Mode) -> bool {
        self.modes & 1 << mode as u16 != 0
    }

    fn switch(&mut self, modes: &[Mode], is_on: bool) {
        let bits = modes.iter().fold(0, |bits, &mode| bits | 1 << mode as u16);
        self.modes = if is_on { self.modes | bits } else { self.modes & !bits };
    }

    pub fn obey(&mut self, command: Command, paper: &mut Paper) -> Cost {
        let (from, mut strikes, mut carriage) = (self.head, 0, Carriage::Travel);
        let (operand, is_plotting) = (i32::from(command.operand), self.is(Mode::Plot));
        let step = if is_plotting { Distance::PLOT_ACROSS } else { self.pitch + self.offset };
        let feed = if is_plotting { FINE_DOWN } else { self.line_height };
        match command.action {
            Action::Type | Action::Spoke(_) => {
                strikes = self.strike(self.glyph(command), paper);
                carriage = self.space(if is_plotting { Distance::ZERO } else { step }, Carriage::Step);
            }
            Action::Space if is_plotting => carriage = self.space(step, Carriage::Fine),
            Action::Space => {
                strikes = self.strike(None, paper);
                carriage = self.space(step, Carriage::Step);
            }
            Action::Backspace => {
                carriage = self.space(-step, if is_plotting { Carriage::Fine } else { Carriage::Back })
            }
            Action::FineBackspace => carriage = self.space(-FINE_ACROSS, Carriage::Fine),
            Action::Tab => {
                let mut stops = self.tabs.iter().map(|&column| self.pitch * column);
                self.carry_to(stops.find(|&stop| stop > self.head.x).unwrap_or(self.head.x));
            }
            Action::GoToColumn => self.carry_to(self.pitch * (operand - 1)),
            Action::Return => self.return_carriage(),
            Action::Newline => {
                self.return_carriage();
                self.feed(feed);
            }
            Action::LineFeed => self.feed(feed),
            Action::LineUp => self.head.y = self.head.y - feed,
            Action::HalfDown => self.feed(self.line_height / 2),
            Action::HalfUp => self.head.y = self.head.y - self.line_height / 2,
            Action::FormFeed => self.next_page(),
            Action::GoToLine => self.head.y = self.page_top() + self.line_height * (operand - 1),
            Action::VerticalTab => {
                let mut stops =
                    self.vertical_tabs.iter().map(|&line| self.page_top() + self.line_height * line);
                self.head.y = stops.find(|&stop| stop > self.head.y).unwrap_or(self.head.y);
            }
            setting => self.set(setting, operand),
        }
        paper.feed_to(self.head.y);
        Cost { strikes, carriage, across: (self.head.x - from.x).abs(), down: self.head.y - from.y }
    }

    /// The fast path of [`Self::obey`]. It types the letters and spaces that `bytes` begin with, if no mode is on and
    /// as far as the carriage has room, and gives their number.
    pub fn type_plain_run(&mut self, bytes: &[u8], paper: &mut Paper) -> usize {
        let (Position { x, y }, step) = (self.head, self.pitch + self.offset);
        if self.modes != 0 || step <= Distance::ZERO {
            return 0;
        }
        let room = ((self.model.carriage - self.model.ruling.pitch - x) / step).max(0) as usize;
        let last_key = if self.model.has_small_letters { b'~' } else { b'_' };
        let length = bytes.iter().take(room).take_while(|&&byte| b' ' <= byte && byte <= last_key).count();
        let (run, place) = (&bytes[..length], |index: usize| Distance(x.0 + step.0 * index as i32));
        if run.iter().any(|&byte| byte != b' ') {
            let inked = run.iter().enumerate().filter(|&(_, &byte)| byte != b' ');
            paper.strikes_at(y).extend(inked.map(|(index, &byte)| Strike {
                at: Position { x: place(index), y },
                glyph: byte.into(),
                ink: Ink::Black,
            }));
        }
        self.head.x = place(length);
        length
    }

    fn set(&mut self, setting: Action, operand: i32) {
        let (column, depth) = (self.head.x / self.pitch, self.head.y - self.page_top());
        let add = |stops: &mut Vec<i32>, stop| {
            if let Err(index) = stops.binary_search(&stop) {
                stops.insert(index, stop);
            }
        };
        match setting {
            Action::Switch(mode, is_on) => self.switch(&[mode], is_on),
            Action::Toggle(mode) => self.switch(&[mode], !self.is(mode)),
            Action::EndEmphasis => self.switch(&[Mode::Bold, Mode::Shadow], false),
            Action::CancelWordProcessing => {
                self.switch(&[Mode::Bold, Mode::Shadow, Mode::Underline], false);
                self.offset = Distance::ZERO;
            }
            Action::SetTab => add(&mut self.tabs, column),
            Action::SetVerticalTab => add(&mut self.vertical_tabs, depth / self.line_height),
            Action::ClearTab => self.tabs.retain(|&stop| stop != column),
            Action::ClearTabs => (self.tabs, self.vertical_tabs) = Default::default(),
            Action::SetPitch => self.pitch = FINE_ACROSS * (operand - 1),
            Action::SwitchPitch => self.pitch = self.model.ruling.pitch,
            // Six bits of size, and the seventh for the sign.
            Action::SetOffset => {
                self.offset = FINE_ACROSS * if operand < 64 { operand } else { 64 - operand }
            }
            Action::SetLineHeight => self.line_height = FINE_DOWN * (operand - 1),
            Action::SetPageLines => self.page_length = self.line_height * operand,
            Action::SetMargin(Side::Left) => self.left_margin = self.head.x,
            Action::SetMargin(Side::Right) => self.right_margin = self.head.x,
            Action::SetMargin(Side::Top) => self.top_margin = depth,
            Action::SetMargin(Side::Bottom) => self.bottom_margin = Some(depth),
            Action::ClearVerticalMargins => (self.top_margin, self.bottom_margin) = (Distance::ZERO, None),
            Action::Reset => {
                let head = Position { x: Distance::ZERO, ..self.head };
                *self = Self { head, first_overrun: self.first_overrun, ..Self::new(&self.model) };
            }
            _ => {}
        }
    }

    fn glyph(&self, command: Command) -> Option<char> {
        match command.action {
            _ if self.is(Mode::Muted) => None,
            Action::Spoke(glyph) => Some(glyph),
            _ if self.is(Mode::Greek) => {
                TYPE_BOX.1.chars().nth(TYPE_BOX.0.find(char::from(command.operand))?)
            }
            // A machine with only capitals ignores the bit that makes a letter small.
            _ if !self.model.has_small_letters && command.operand >= b'`' => {
                Some((command.operand - 32).into())
            }
            _ => Some(command.operand.into()),
        }
    }

    /// Strikes `glyph`, with any underline or second strike that the modes ask for, and gives the number of strikes.
    fn strike(&mut self, glyph: Option<char>, paper: &mut Paper) -> u32 {
        let ink = if self.is(Mode::Red) { Ink::Red } else { Ink::Black };
        let shadow = Position { x: self.head.x + FINE_ACROSS, ..self.head };
        let strikes_made = [
            (self.is(Mode::Underline) && !self.is(Mode::Muted)).then_some(('_', self.head)),
            glyph.map(|glyph| (glyph, self.head)),
            glyph.filter(|_| self.is(Mode::Bold)).map(|glyph| (glyph, self.head)),
            glyph.filter(|_| self.is(Mode::Shadow)).map(|glyph| (glyph, shadow)),
        ];
        if glyph.is_some() && self.is_past_last_column {
            self.first_overrun.get_or_insert(self.head);
        }
        strikes_made.into_iter().flatten().map(|(glyph, at)| paper.strike(Strike { at, glyph, ink })).count()
            as u32
    }

    fn space(&mut self, distance: Distance, carriage: Carriage) -> Carriage {
        let is_reversed = self.is(Mode::Backward) != self.is(Mode::Inverted);
        let target = if is_reversed { self.head.x - distance } else { self.head.x + distance };
        if self.is(Mode::AutoReturn) && target >= self.right_margin {
            self.carry_to(self.left_margin);
            self.feed(self.line_height);
            return Carriage::Travel;
        }
        // The last column can be struck, and a backspace from beyond it comes back to it.
        if self.is_past_last_column && distance == -self.pitch && !is_reversed {
            self.is_past_last_column = false;
        } else if distance != Distance::ZERO {
            self.carry_to(target);
        }
        carriage
    }

    fn carry_to(&mut self, x: Distance) {
        let last = (self.model.carriage - self.model.ruling.pitch).max(Distance::ZERO);
        (self.head.x, self.is_past_last_column) = (x.clamp(Distance::ZERO, last), x > last);
    }

    fn return_carriage(&mut self) {
        self.carry_to(self.left_margin);
        if self.model.is_diablo() {
            self.switch(&[Mode::Plot, Mode::Backward, Mode::Muted, Mode::Bold, Mode::Shadow], false);
            self.offset = Distance::ZERO;
        }
    }

    fn page_top(&self) -> Distance {
        self.page_length * (self.head.y / self.page_length)
    }

    fn feed(&mut self, distance: Distance) {
        match self.bottom_margin {
            Some(bottom) if self.head.y + distance > self.page_top() + bottom => self.next_page(),
            _ => self.head.y = self.head.y + distance,
        }
    }

    fn next_page(&mut self) {
        self.head.y = self.page_top() + self.page_length + self.top_margin;
    }
}
