//! The part of a large tree that is new, with the way to it.

use super::{Content, SearchNode};

/// The nodes from `first_new` on, and their ancestors. A run of old nodes without a fork becomes one node.
pub fn excerpt(nodes: &[SearchNode], first_new: usize) -> Vec<SearchNode> {
    let mut is_kept = vec![false; nodes.len()];
    for (position, node) in nodes.iter().enumerate().rev() {
        is_kept[position] = position >= first_new || node.daughters.iter().any(|&daughter| is_kept[daughter]);
    }
    let kept_daughters = |node: usize| nodes[node].daughters.iter().copied().filter(|&daughter| is_kept[daughter]);
    let only_old_daughter = |&node: &usize| {
        let daughters: Vec<usize> = kept_daughters(node).collect();
        daughters.first().copied().filter(|&only| daughters.len() == 1 && only < first_new)
    };
    let (mut originals, mut copies) = (vec![0], Vec::new());
    while let Some(&node) = originals.get(copies.len()) {
        let run: Vec<usize> = std::iter::successors(Some(node), only_old_daughter).collect();
        let first_daughter = originals.len();
        let content = if node > 0 && run.len() > 2 {
            originals.extend(run.last());
            Content::Earlier(run.len() - 1)
        } else {
            originals.extend(kept_daughters(node));
            nodes[node].content.clone()
        };
        copies.push(SearchNode {
            rule: nodes[node].rule,
            content,
            daughters: (first_daughter..originals.len()).collect(),
        });
    }
    copies
}
