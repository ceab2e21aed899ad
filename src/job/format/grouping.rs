//! Tells a document in several files from several documents.

use super::Document;
use crate::host::Host;
use crate::nroff;
use crate::source::survey::Contents;

/// The contents of each file, and how many of the first files hold nothing but definitions and settings.
fn survey<'a>(files: &'a [Document], host: &mut dyn Host) -> (Vec<&'a Contents>, usize) {
    let is_macro_file = |file: &&&Contents| {
        let is_setting = |name: &[u8]| nroff::is_request(name) && name != b"so";
        !file.has_text && !file.has_title && (file.has_equations || file.borrowed.any(is_setting))
    };
    let contents = Vec::from_iter(files.iter().map(|file| &file.survey(host).contents));
    let macro_files = contents.iter().take_while(is_macro_file).count();
    (contents, macro_files)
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
    let (contents, macro_files) = survey(files, host);
    let mut documents: Vec<Vec<usize>> =
        Vec::from_iter((macro_files != 0).then(|| (0..macro_files).collect()));
    // The files of the last document so far, but for the files of macros.
    let (mut has_title, mut in_hand) = (false, Vec::<&Contents>::new());
    for (index, file) in contents.iter().enumerate().skip(macro_files) {
        let borrows =
            || file.borrowed.any(|name| in_hand.iter().any(|earlier| earlier.defined.contains(name)));
        let continues = !(has_title && file.has_title)
            && (macro_files != 0 || borrows() && !has_package(&files[index], host));
        match documents.last_mut().filter(|_| continues) {
            Some(document) => document.push(index),
            None => {
                documents.push((0..macro_files).chain([index]).collect());
                (has_title, in_hand) = (false, Vec::new());
            }
        }
        has_title |= file.has_title;
        in_hand.push(file);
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
    let (contents, macro_files) = survey(files, host);
    let (mut documents, mut in_hand, mut has_title) = (Vec::new(), Vec::new(), false);
    for (index, file) in contents.iter().enumerate() {
        if has_title && file.has_title {
            documents.push(std::mem::replace(&mut in_hand, (0..macro_files).collect()));
        }
        in_hand.push(index);
        has_title |= file.has_title;
    }
    documents.push(in_hand);
    documents
}

fn has_package(file: &Document, host: &mut dyn Host) -> bool {
    file.plan(host).package.is_some_and(|name| nroff::has_package(&name, host))
}
