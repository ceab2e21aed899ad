//! A list that is kept in blocks, so that to change it anywhere moves only a little of it.

use std::ops::{Index, IndexMut, Range};

const BLOCK: usize = if cfg!(test) { 4 } else { 512 };

pub struct Sequence<T> {
    /// No block is empty, unless it is the only one.
    blocks: Vec<Vec<T>>,
    /// A Fenwick tree of the blocks' lengths, to find an index by.
    sums: Vec<usize>,
    len: usize,
}

impl<T> Default for Sequence<T> {
    fn default() -> Self {
        Self { blocks: vec![Vec::new()], sums: vec![0], len: 0 }
    }
}

impl<T> Sequence<T> {
    pub fn len(&self) -> usize {
        self.len
    }

    /// The block for `index`, and the place in it. The index after the last item is in the last block.
    fn locate(&self, index: usize) -> (usize, usize) {
        let (mut block, mut place) = (0, index);
        for step in (0..=self.sums.len().ilog2()).rev().map(|bit| 1 << bit) {
            if block + step < self.sums.len() && self.sums[block + step - 1] <= place {
                place -= self.sums[block + step - 1];
                block += step;
            }
        }
        (block, place)
    }

    fn note_growth(&mut self, mut block: usize, items: isize) {
        self.len = self.len.wrapping_add_signed(items);
        while let Some(sum) = self.sums.get_mut(block) {
            *sum = sum.wrapping_add_signed(items);
            block |= block + 1;
        }
    }

    /// Builds the tree of lengths again, after a block has been added or removed.
    fn sum_afresh(&mut self) {
        self.sums = self.blocks.iter().map(Vec::len).collect();
        for block in 0..self.sums.len() {
            let sum = self.sums[block];
            if let Some(parent) = self.sums.get_mut(block | (block + 1)) {
                *parent += sum;
            }
        }
    }

    pub fn range(&self, range: Range<usize>) -> impl Iterator<Item = &T> {
        let (block, place) = self.locate(range.start);
        self.blocks[block][place..].iter().chain(self.blocks[block + 1..].iter().flatten()).take(range.len())
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.blocks.iter_mut().flatten()
    }

    pub fn insert(&mut self, index: usize, item: T) {
        let (block, place) = self.locate(index);
        self.blocks[block].insert(place, item);
        self.note_growth(block, 1);
        if self.blocks[block].len() == 2 * BLOCK {
            let second_half = self.blocks[block].split_off(BLOCK);
            self.blocks[block].shrink_to_fit();
            self.blocks.insert(block + 1, second_half);
            self.sum_afresh();
        }
    }

    pub fn remove(&mut self, range: Range<usize>) -> Vec<T> {
        let mut removed = Vec::with_capacity(range.len());
        while removed.len() < range.len() {
            let (block, place) = self.locate(range.start);
            let count = (range.len() - removed.len()).min(self.blocks[block].len() - place);
            removed.extend(self.blocks[block].drain(place..place + count));
            self.note_growth(block, -(count as isize));
            if self.blocks[block].is_empty() && self.blocks.len() > 1 {
                self.blocks.remove(block);
                self.sum_afresh();
            }
        }
        removed
    }
}

impl<T> Index<usize> for Sequence<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        let (block, place) = self.locate(index);
        &self.blocks[block][place]
    }
}

impl<T> IndexMut<usize> for Sequence<T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        let (block, place) = self.locate(index);
        &mut self.blocks[block][place]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_holds_what_a_vector_would() {
        let (mut sequence, mut vector) = (Sequence::default(), Vec::new());
        for step in 0..3000_usize {
            let at = step * 7919 % (vector.len() + 1);
            if step % 23 == 0 {
                let range = at..vector.len().min(at + step % 61);
                assert_eq!(sequence.remove(range.clone()), vector.drain(range).collect::<Vec<_>>());
            } else {
                sequence.insert(at, step);
                vector.insert(at, step);
                assert_eq!(sequence[at], step);
            }
            assert!(sequence.range(at..sequence.len()).eq(&vector[at..]));
        }
        assert_eq!(sequence.remove(0..vector.len()), vector);
        assert_eq!(sequence.len(), 0);
    }
}
