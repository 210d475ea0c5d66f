//! A tidy layout of trees, after Reingold and Tilford: subtrees are set as close as their outlines allow, a mother is
//! centred over her daughters, and equal subtrees look the same wherever they stand.

/// The left and right edge of a subtree at one depth, measured from its root's centre.
#[derive(Clone, Copy)]
struct Extent {
    left: f64,
    right: f64,
}

impl Extent {
    fn shifted(self, by: f64) -> Self {
        Self { left: self.left + by, right: self.right + by }
    }

    fn mirrored(self) -> Self {
        Self { left: -self.right, right: -self.left }
    }
}

/// A subtree's extents, from its root down.
type Outline = Vec<Extent>;

/// Where a node goes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    /// The node's centre. The leftmost edge of the whole tree is at 0.
    pub x: f64,
    pub depth: usize,
}

/// Places the nodes of a tree at least `gap` apart. Node 0 is the root, and daughters come after their mothers.
pub fn tidy(widths: &[f64], daughters: &[Vec<usize>], gap: f64) -> Vec<Place> {
    let mut outlines = vec![Outline::new(); widths.len()];
    let mut from_mother = vec![0.0; widths.len()];
    for node in (0..widths.len()).rev() {
        let subtrees: Vec<Outline> = daughters[node].iter().map(|&at| std::mem::take(&mut outlines[at])).collect();
        let mut below = Outline::new();
        for ((&daughter, subtree), offset) in daughters[node].iter().zip(&subtrees).zip(spread(&subtrees, gap)) {
            from_mother[daughter] = offset;
            append(&mut below, subtree.iter().map(|extent| extent.shifted(offset)));
        }
        below.insert(0, Extent { left: -widths[node] / 2.0, right: widths[node] / 2.0 });
        outlines[node] = below;
    }

    let margin = outlines.iter().take(1).flatten().map(|extent| -extent.left).fold(0.0, f64::max);
    let mut places = vec![Place { x: margin, depth: 0 }; widths.len()];
    for (node, daughters) in daughters.iter().enumerate() {
        for &daughter in daughters {
            places[daughter] = Place { x: places[node].x + from_mother[daughter], depth: places[node].depth + 1 };
        }
    }
    places
}

/// The offsets of sibling subtrees from their mother. Packing from each side and taking the mean spaces small subtrees
/// evenly between large ones.
fn spread(subtrees: &[Outline], gap: f64) -> Vec<f64> {
    let from_left = pack(subtrees.iter().cloned(), gap);
    let from_right = pack(subtrees.iter().rev().map(|outline| outline.iter().map(|e| e.mirrored()).collect()), gap);
    let means: Vec<f64> =
        from_left.iter().zip(from_right.iter().rev()).map(|(left, right)| (left - right) / 2.0).collect();
    let middle = means.first().zip(means.last()).map_or(0.0, |(first, last)| (first + last) / 2.0);
    means.iter().map(|mean| mean - middle).collect()
}

/// Each subtree's distance from the first, when each is pushed as far left as it will go.
fn pack(subtrees: impl Iterator<Item = Outline>, gap: f64) -> Vec<f64> {
    let mut packed = Outline::new();
    let place = |subtree: Outline| {
        let offset = packed.iter().zip(&subtree).map(|(wall, next)| wall.right + gap - next.left).fold(0.0, f64::max);
        append(&mut packed, subtree.iter().map(|extent| extent.shifted(offset)));
        offset
    };
    subtrees.map(place).collect()
}

/// Widens `outline` by a subtree that stands to its right.
fn append(outline: &mut Outline, subtree: impl Iterator<Item = Extent>) {
    for (depth, extent) in subtree.enumerate() {
        match outline.get_mut(depth) {
            Some(level) => level.right = extent.right,
            None => outline.push(extent),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::tidy;

    fn centres(widths: &[f64], daughters: &[Vec<usize>]) -> Vec<f64> {
        tidy(widths, daughters, 10.0).iter().map(|place| place.x).collect()
    }

    #[test]
    fn a_mother_is_centred_over_her_daughters() {
        assert_eq!(centres(&[10.0, 20.0, 40.0], &[vec![1, 2], vec![], vec![]]), [30.0, 10.0, 50.0]);
    }

    #[test]
    fn a_leaf_between_two_wide_subtrees_is_in_the_middle() {
        let daughters = [vec![1, 2, 3], vec![4], vec![], vec![5], vec![], vec![]];
        assert_eq!(
            centres(&[10.0, 10.0, 10.0, 10.0, 100.0, 100.0], &daughters),
            [105.0, 50.0, 105.0, 160.0, 50.0, 160.0]
        );
    }

    #[test]
    fn no_two_nodes_of_any_small_tree_come_closer_than_the_gap() {
        const NODES: usize = 8;
        let widths: Vec<f64> = (0..NODES).map(|node| (node * 37 % 90 + 5) as f64).collect();
        // A number in the factorial base picks a mother for each node.
        for mut choices in 0..(1..NODES).product() {
            let mut daughters = vec![Vec::new(); NODES];
            for node in 1..NODES {
                daughters[choices % node].push(node);
                choices /= node;
            }
            let places = tidy(&widths, &daughters, 10.0);
            for (a, b) in (0..NODES).flat_map(|a| (0..a).map(move |b| (a, b))) {
                let clearance = (places[a].x - places[b].x).abs() - (widths[a] + widths[b]) / 2.0;
                assert!(places[a].depth != places[b].depth || clearance > 9.999, "{daughters:?}");
            }
        }
    }
}
