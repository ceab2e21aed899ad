//! The line to an emulated machine: which bytes of a typescript reach it.

use std::time::Duration;

use super::discipline::Driver;
use super::profile::Profile;
use super::typescript::Typescript;
use crate::machine::printer::Receiver;
use crate::termtab::TtyModes;

pub struct Delivery {
    driver: Driver,
    /// On a strict line, this machine decides which bytes come too soon.
    strict: Option<Receiver>,
    character_time: Duration,
    clock: Duration,
}

impl Delivery {
    /// A strict line sends at full speed, with no waits but the driver's, and loses what the machine would lose.
    pub fn new(profile: &Profile, is_strict: bool) -> Self {
        let mut strict = is_strict.then(|| Receiver::new(&profile.model, true));
        strict.iter_mut().for_each(|receiver| receiver.start_motor(Duration::ZERO));
        let modes = if profile.model.is_typesetter() { TtyModes::RAW } else { profile.modes() };
        let character_time = profile.settings.character_time();
        Self { driver: Driver::new(modes), strict, character_time, clock: Duration::ZERO }
    }

    /// The bytes that the machine takes of the next `piece`.
    pub fn deliver(&mut self, piece: &Typescript) -> Vec<u8> {
        if piece.is_capture() && !piece.profile.model.is_typesetter() {
            self.driver.modes = piece.profile.table.modes_from(TtyModes::RAW);
        }
        let mut taken = Vec::with_capacity(piece.bytes.len());
        let Some(receiver) = &mut self.strict else {
            self.driver.take(&piece.bytes, &mut |byte, _| taken.push(byte));
            return taken;
        };
        self.driver.take(&piece.bytes, &mut |byte, silence| {
            let lost = receiver.lost();
            receiver.receive(byte, self.clock + self.character_time);
            taken.extend((receiver.lost() == lost).then_some(byte));
            self.clock += self.character_time + silence;
        });
        receiver.take_replies();
        receiver.keep_last(0);
        taken
    }

    pub fn lost(&self) -> usize {
        self.strict.as_ref().map_or(0, Receiver::lost)
    }
}
