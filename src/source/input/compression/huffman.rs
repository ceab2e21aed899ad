//! pack's files: the text's length, a Huffman tree, and then the code of each byte, high bit first.
//!
//! The tree is given level by level, as the number of its leaves and their bytes. In each level the branches have
//! the low codes and the leaves the high ones. The last leaf of all is not listed: it marks the end.

use std::io::{self, BufRead, Read};

use super::{damaged, next_byte, skip_padding};

struct Level {
    branches: usize,
    leaves: Vec<u8>,
}

pub struct Decoder<R> {
    file: R,
    /// Empty until the header has been read.
    levels: Vec<Level>,
    /// The bytes that the header promises and that have not come yet.
    owed: u32,
    byte: u8,
    bits_left: u8,
    has_ended: bool,
}

impl<R: BufRead> Decoder<R> {
    pub fn new(file: R) -> Self {
        Self { file, levels: Vec::new(), owed: 0, byte: 0, bits_left: 0, has_ended: false }
    }

    fn bytes(&mut self, count: usize) -> io::Result<Vec<u8>> {
        (0..count).map(|_| next_byte(&mut self.file)).collect()
    }

    fn read_header(&mut self) -> io::Result<()> {
        let bad_tree = || damaged("its header is damaged");
        let header = self.bytes(7)?;
        self.owed = u32::from_be_bytes([header[2], header[3], header[4], header[5]]);
        let mut counts: Vec<usize> = self.bytes(header[6].into())?.into_iter().map(usize::from).collect();
        // The deepest level has from 2 to 257 leaves, so its count is stored less two.
        *counts.last_mut().ok_or_else(bad_tree)? += 2;
        let (mut levels, mut branches) = (Vec::new(), 1usize);
        for (depth, &count) in (1..).zip(&counts) {
            branches = branches.saturating_mul(2).checked_sub(count).ok_or_else(bad_tree)?;
            levels.push(Level { branches, leaves: self.bytes(count - usize::from(depth == counts.len()))? });
        }
        if branches != 0 {
            return Err(bad_tree());
        }
        self.levels = levels;
        Ok(())
    }

    fn bit(&mut self) -> io::Result<usize> {
        if self.bits_left == 0 {
            (self.byte, self.bits_left) = (next_byte(&mut self.file)?, 8);
        }
        self.bits_left -= 1;
        Ok(usize::from(self.byte >> self.bits_left & 1))
    }

    /// `None` is the end mark.
    fn leaf(&mut self) -> io::Result<Option<u8>> {
        let (mut code, mut depth) = (self.bit()?, 0);
        // The deepest level has no branches, so this ends there at the latest.
        while code < self.levels[depth].branches {
            code = code * 2 + self.bit()?;
            depth += 1;
        }
        let level = &self.levels[depth];
        Ok(level.leaves.get(code - level.branches).copied())
    }
}

impl<R: BufRead> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.levels.is_empty() {
            self.read_header()?;
        }
        let mut length = 0;
        while length < buffer.len() && !self.has_ended {
            match (self.leaf()?, self.owed) {
                (Some(byte), 1..) => {
                    buffer[length] = byte;
                    length += 1;
                    self.owed -= 1;
                }
                (None, 0) if !skip_padding(&mut self.file)? => self.has_ended = true,
                _ => return Err(damaged("is damaged")),
            }
        }
        Ok(length)
    }
}
