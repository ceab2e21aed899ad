//! A device for the tests of the later layers.

use super::*;

/// It has the typesetter's measures. It shows each line after its feed.
#[derive(Default)]
pub struct Proportional(Vec<Cell>);

impl Device for Proportional {
    fn metrics(&self) -> Metrics {
        crate::troff::METRICS
    }

    fn put(&mut self, cell: Cell) {
        self.0.push(cell);
    }

    fn end_line(&mut self, feed: Feed, _: Settings, output: &mut Vec<u8>) {
        output.extend(format!("{}:{}\n", feed.before, crate::nroff::vocabulary::shown(&self.0)).bytes());
        self.0.clear();
    }

    fn finish(&mut self, _: End, _: &mut Vec<u8>) {}
}
