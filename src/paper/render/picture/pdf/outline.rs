//! A PDF's outline: the tree of bookmarks that a viewer shows beside the pages.

use pdf_writer::{Ref, TextStr};

use super::file::File;
use crate::paper::Bookmark;

/// A bookmark, its page, and how far above the bottom of that it is, in points.
pub struct Entry<'a> {
    pub bookmark: &'a Bookmark,
    pub page: Ref,
    pub height: f32,
}

#[derive(Clone, Default)]
struct Node {
    parent: usize,
    previous: Option<usize>,
    next: Option<usize>,
    /// The first and the last.
    children: Option<(usize, usize)>,
    descendants: i32,
}

/// The nodes of `entries`, after one for the root.
fn tree(entries: &[Entry]) -> Vec<Node> {
    let (mut nodes, mut open) = (vec![Node::default(); entries.len() + 1], Vec::<(usize, usize)>::new());
    for (entry, index) in entries.iter().zip(1..) {
        while open.pop_if(|(level, _)| *level >= entry.bookmark.level).is_some() {}
        let parent = open.last().map_or(0, |&(_, parent)| parent);
        let (first, previous) = nodes[parent].children.unzip();
        nodes[parent].children = Some((first.unwrap_or(index), index));
        previous.into_iter().for_each(|previous| nodes[previous].next = Some(index));
        nodes[index] = Node { parent, previous, ..Node::default() };
        open.push((entry.bookmark.level, index));
    }
    for index in (1..nodes.len()).rev() {
        let Node { parent, descendants, .. } = nodes[index];
        nodes[parent].descendants += descendants + 1;
    }
    nodes
}

/// Gives the outline's root, unless there are no entries.
pub fn write(pdf: &mut File, entries: &[Entry]) -> Option<Ref> {
    let nodes = tree(entries);
    let (first, last) = nodes[0].children?;
    let ids: Vec<Ref> = nodes.iter().map(|_| pdf.reserve()).collect();
    pdf.object(ids[0]).outline(ids[0]).first(ids[first]).last(ids[last]).count(nodes[0].descendants);
    for ((entry, node), &id) in entries.iter().zip(&nodes[1..]).zip(&ids[1..]) {
        let mut item = pdf.object(id).outline_item(id);
        item.title(TextStr(&entry.bookmark.title)).parent(ids[node.parent]);
        if let Some(previous) = node.previous {
            item.prev(ids[previous]);
        }
        if let Some(next) = node.next {
            item.next(ids[next]);
        }
        if let Some((first, last)) = node.children {
            item.first(ids[first]).last(ids[last]).count(node.descendants);
        }
        item.dest().page(entry.page).xyz(0.0, entry.height, None);
    }
    Some(ids[0])
}
