//! A model of time. A code keeps the machine from taking the next, and a motion keeps it from typing.

use std::time::Duration;

use super::action::Action;
use crate::paper::{Distance, Ruling};

/// What a command cost the mechanism.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    pub strikes: u32,
    pub carriage: Carriage,
    pub across: Distance,
    pub down: Distance,
}

/// How the carriage moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carriage {
    Step,
    Back,
    Fine,
    /// A return or a tab.
    Travel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Speeds {
    /// The time to take any code at all.
    pub code: Duration,
    /// The time to strike once, and step on.
    pub strike: Duration,
    pub space: Duration,
    pub plot_step: Duration,
    pub travel_per_inch: Duration,
    /// From the end of a motion until the machine can type.
    pub after_travel: Duration,
    pub after_backspace: Duration,
    pub after_feed: Duration,
    /// The time to feed a sixth of an inch.
    pub feed: Duration,
    pub reverse_feed: Duration,
}

impl Speeds {
    /// The same machine, with motions that take `percent` of the time.
    pub fn with_motions_at(mut self, percent: u32) -> Self {
        let Self { travel_per_inch, after_travel, after_backspace, after_feed, feed, reverse_feed, .. } =
            &mut self;
        for time in [travel_per_inch, after_travel, after_backspace, after_feed, feed, reverse_feed] {
            *time = *time * percent / 100;
        }
        self
    }
}

/// When the machine's parts will be ready.
#[derive(Clone, Copy, Debug, Default)]
pub struct Readiness {
    for_code: Duration,
    for_feed: Duration,
    for_typing: Duration,
}

impl Readiness {
    /// `None` is a byte that does not finish a code.
    pub fn for_action(&self, action: Option<Action>) -> Duration {
        use Action::*;
        match action {
            Some(Type | Spoke(_) | Space | Backspace | Tab | GoToColumn) => self.at_rest(),
            Some(LineFeed | Newline | LineUp | HalfDown | HalfUp | FormFeed) => {
                self.for_code.max(self.for_feed)
            }
            _ => self.for_code,
        }
    }

    pub fn take_nothing_until(&mut self, time: Duration) {
        self.for_code = self.for_code.max(time);
    }

    pub fn at_rest(&self) -> Duration {
        self.for_code.max(self.for_typing)
    }

    pub fn spend(&mut self, start: Duration, cost: Option<Cost>, speeds: &Speeds) {
        self.for_code = start + speeds.code;
        let Some(Cost { strikes, carriage, across, down }) = cost else { return };
        let scaled = |time: Duration, distance: Distance, unit: Distance| {
            time * distance.0.unsigned_abs() / unit.0 as u32
        };
        let busy = match carriage {
            _ if strikes != 0 => speeds.strike * strikes,
            Carriage::Step | Carriage::Back => speeds.space,
            Carriage::Fine => speeds.plot_step,
            Carriage::Travel => Duration::ZERO,
        };
        self.for_code = self.for_code.max(start + busy);
        let settling = match carriage {
            Carriage::Travel if across != Distance::ZERO => speeds.after_travel,
            Carriage::Back => speeds.after_backspace,
            _ => Duration::ZERO,
        };
        self.for_typing =
            self.for_typing.max(start + scaled(speeds.travel_per_inch, across, Distance::INCH) + settling);
        if down != Distance::ZERO {
            let per_line = if down < Distance::ZERO { speeds.reverse_feed } else { speeds.feed };
            self.for_feed = self.for_feed.max(start) + scaled(per_line, down, Ruling::PICA.line);
            self.for_typing = self.for_typing.max(self.for_feed + speeds.after_feed);
        }
    }
}
