//! Tells a document in several files from several documents.

use std::collections::HashSet;

use super::reading::{Reader, Role, prints, short_name};
use crate::host::Host;
use crate::job::format::{Document, When};
use crate::nroff;

/// What one file shows of itself.
#[derive(Default)]
struct Outline {
    has_title: bool,
    has_text: bool,
    has_settings: bool,
    defined: HashSet<Vec<u8>>,
    /// The macros that it calls without having defined them.
    borrowed: HashSet<Vec<u8>>,
}

impl Outline {
    fn of(file: &Document, host: &mut dyn Host) -> Self {
        let (mut outline, mut reader) = (Self::default(), Reader::default());
        file.walk(host, |line, _| {
            let role = reader.take(line).role;
            if line.when != When::Now {
                return;
            }
            outline.has_text |= role == Role::Text && prints(line);
            outline.has_settings |= role == Role::Equation;
            let Some(name) = short_name(line).filter(|_| role == Role::Control) else { return };
            let operand = line.operands().next();
            outline.has_title |= name == b"TL" || matches!(name, b"TH" | b"th" | b"Dt") && operand.is_some();
            outline.has_settings |= nroff::is_request(name) && name != b"so";
            if name == b"de" {
                outline.defined.extend(operand.map(<[u8]>::to_vec));
            } else if !outline.defined.contains(name) {
                outline.borrowed.insert(name.to_vec());
            }
        });
        outline
    }

    fn is_macro_file(&self) -> bool {
        self.has_settings && !self.has_text && !self.has_title
    }
}

/// Sorts `files` into documents to be checked, each a list of indexes.
///
/// Files of nothing but definitions and settings, named first, belong to all that follows, which is then one document
/// unless it has several titles. Otherwise a file is a document of its own, unless it has no macro package and
/// calls a macro of the files before it.
pub fn group(files: &[Document], host: &mut dyn Host) -> Vec<Vec<usize>> {
    if files.len() == 1 {
        return vec![vec![0]];
    }
    let outlines: Vec<Outline> = files.iter().map(|file| Outline::of(file, host)).collect();
    let macro_files = outlines.iter().take_while(|outline| outline.is_macro_file()).count();
    let mut documents: Vec<Vec<usize>> =
        Vec::from_iter((macro_files != 0).then(|| (0..macro_files).collect()));
    // These are of the last document.
    let (mut has_title, mut defined) = (false, HashSet::new());
    for (index, outline) in outlines.iter().enumerate().skip(macro_files) {
        let borrows = || outline.borrowed.iter().any(|name| defined.contains(name));
        let continues = !(has_title && outline.has_title)
            && (macro_files != 0 || borrows() && !has_package(&files[index], host));
        match documents.last_mut().filter(|_| continues) {
            Some(document) => document.push(index),
            None => {
                documents.push((0..macro_files).chain([index]).collect());
                (has_title, defined) = (false, HashSet::new());
            }
        }
        has_title |= outline.has_title;
        defined.extend(&outline.defined);
    }
    documents
}

/// The same for printing, where files that are named together are chapters unless they show otherwise. To check
/// them so would let one file's `.DE` hide that another's is missing.
///
/// A file with a title begins a document, unless the one in hand has no title yet. Any other goes on with the file
/// before it. Files of nothing but definitions and settings, named first, belong to every document.
pub(crate) fn group_by_titles(files: &[Document], host: &mut dyn Host) -> Vec<Vec<usize>> {
    if files.len() <= 1 {
        return files.iter().map(|_| vec![0]).collect();
    }
    let outlines: Vec<Outline> = files.iter().map(|file| Outline::of(file, host)).collect();
    let macro_files = outlines.iter().take_while(|outline| outline.is_macro_file()).count();
    let (mut documents, mut in_hand, mut has_title) = (Vec::new(), Vec::new(), false);
    for (index, outline) in outlines.iter().enumerate() {
        if has_title && outline.has_title {
            documents.push(std::mem::replace(&mut in_hand, (0..macro_files).collect()));
        }
        in_hand.push(index);
        has_title |= outline.has_title;
    }
    documents.push(in_hand);
    documents
}

fn has_package(file: &Document, host: &mut dyn Host) -> bool {
    file.plan(host).package.is_some_and(|name| nroff::has_package(&name, host))
}
