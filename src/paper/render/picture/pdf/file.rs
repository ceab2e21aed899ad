//! A PDF file that is written as it is made. Only the place of each object is kept, for the index at the end.

use std::io::{self, Write};

use pdf_writer::{Chunk, Ref};

const HEADER: &[u8] = b"%PDF-1.7\n%\x80\x80\x80\x80\n\n";

pub struct File<'a> {
    output: &'a mut dyn Write,
    written: u64,
    /// The objects that have not been written yet.
    pending: Chunk,
    /// Where each object begins, in the order of their numbers, which start at one.
    offsets: Vec<u64>,
}

impl<'a> File<'a> {
    pub fn new(output: &'a mut dyn Write) -> io::Result<Self> {
        output.write_all(HEADER)?;
        Ok(Self { output, written: HEADER.len() as u64, pending: Chunk::new(), offsets: Vec::new() })
    }

    /// Numbers an object, which must be given to [`Self::object`] before the end.
    pub fn reserve(&mut self) -> Ref {
        self.offsets.push(0);
        Ref::new(self.offsets.len() as i32)
    }

    /// Where to write the object `id`, and nothing else.
    pub fn object(&mut self, id: Ref) -> &mut Chunk {
        self.offsets[id.get() as usize - 1] = self.written + self.pending.len() as u64;
        &mut self.pending
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.written += self.pending.len() as u64;
        self.output.write_all(std::mem::replace(&mut self.pending, Chunk::new()).as_bytes())
    }

    /// Writes the cross-reference table and the trailer (ISO 32000-1, 7.5.4 and 7.5.5).
    pub fn finish(mut self, catalog: Ref, information: Ref) -> io::Result<()> {
        self.flush()?;
        let (size, catalog, information) = (self.offsets.len() + 1, catalog.get(), information.get());
        write!(self.output, "xref\n0 {size}\n0000000000 65535 f\r\n")?;
        self.offsets.iter().try_for_each(|offset| write!(self.output, "{offset:010} 00000 n\r\n"))?;
        writeln!(self.output, "trailer\n<< /Size {size} /Root {catalog} 0 R /Info {information} 0 R >>")?;
        write!(self.output, "startxref\n{}\n%%EOF", self.written)
    }
}
