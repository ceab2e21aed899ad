//! What the reader may see of the layers after it: chiefly, the registers that show their state.

use super::Formatter;
use crate::host::Host;
use crate::host::message::Status;
use crate::nroff::input::System;
use crate::nroff::read::Context;
use crate::nroff::stores::{Effects, Stores};
use crate::nroff::vocabulary::{Budget, Flow, Length, Name};

impl System for Formatter<'_> {
    fn host(&mut self) -> &mut dyn Host {
        self.host
    }

    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }

    fn flush(&mut self) -> Flow {
        self.device.flush(self.outlet.buffer());
        self.outlet.flush()
    }

    fn fail(&mut self, status: Status) {
        self.status.0 |= status.0;
    }
}

impl Context for Formatter<'_> {
    fn stores(&self) -> &Stores {
        &self.stores
    }

    #[inline]
    fn effects(&mut self) -> Effects<'_> {
        self.stores.effects()
    }

    fn state_register(&self, letter: u8) -> Option<i16> {
        let Self { stores, filler, page, .. } = self;
        let (env, metrics) = (&stores.env, stores.metrics());
        Some(match letter {
            b'A' => metrics.is_ascii.into(),
            b'H' => metrics.horizontal_step.0,
            b'P' => page.selection().register_value(),
            b'R' => stores.registers.room(),
            b'T' => self.options.tables_named,
            b'V' => metrics.vertical_step.0,
            b'a' => page.last_extra_space().0,
            b'b' if !metrics.is_terminal => stores.characters.fonts().boldness(env.fonts().current()),
            b'd' => page.position().0,
            b'h' => page.high_water().0,
            b'k' => filler.width().0,
            b'n' => filler.last_line_width().0,
            b'o' => page.offset().0,
            b'p' => page.length().0,
            b't' => page.distance_to_trap().0,
            b'x' => filler.room().0,
            b'y' => filler.indent().0,
            _ => return env.register(letter),
        })
    }

    fn later_register(&self, name: &[u8]) -> Option<i32> {
        let Self { stores, filler, page, .. } = self;
        let value = match name {
            // It answers as groff 1.22 does, which is what pages ask about.
            b".g" | b".x" | b".T" => 1,
            b".y" => 22,
            b".C" | b".U" | b".Y" => 0,
            b".in" => filler.indent().0,
            b".int" => filler.is_continued().into(),
            b".ns" => page.ignores_space().into(),
            _ => stores.env.later_register(name)?,
        };
        Some(value.into())
    }

    fn page_position_mut(&mut self) -> &mut Length {
        self.page.page_position_mut()
    }

    fn vertical_position(&self) -> Length {
        self.page.position()
    }

    fn diversion(&self) -> Option<Name> {
        self.page.diversion()
    }

    fn diverted_cells(&self) -> usize {
        self.page.diverted_cells()
    }

    fn spread_line(&mut self) {
        self.filler.spread();
    }
}
