//! Finds the nodes of a graph that are the same rational tree, by Hopcroft's partition refinement.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::graph::Graph;
use crate::limits::{Limits, Stop};

/// The smallest graph for the same trees.
pub fn minimize(graph: &Graph, limits: &Limits) -> Result<Graph, Stop> {
    let mut partition = Partition::by_label(graph);
    // Each edge as its target, its position among the daughters, and its source.
    let edges_of =
        |parent| graph.daughters(parent).iter().enumerate().map(move |(position, &to)| (to, position, parent));
    let mut edges: Vec<(usize, usize, usize)> = (0..graph.len()).flat_map(edges_of).collect();
    edges.sort_unstable();
    let mut starts = vec![0; graph.len() + 1];
    edges.iter().for_each(|edge| starts[edge.0 + 1] += 1);
    (0..graph.len()).for_each(|node| starts[node + 1] += starts[node]);
    // A split makes the smaller half a new class, so each class need only split others once.
    let (mut splitter, mut incoming) = (0, Vec::new());
    while let Some(class) = partition.classes.get(splitter) {
        limits.poll()?;
        let members = partition.nodes[class.places.clone()].iter();
        incoming.clear();
        incoming.extend(members.flat_map(|&node| &edges[starts[node]..starts[node + 1]]).map(|edge| (edge.1, edge.2)));
        incoming.sort_unstable();
        for at_one_position in incoming.chunk_by(|one, other| one.0 == other.0) {
            partition.separate(at_one_position.iter().map(|edge| edge.1));
        }
        splitter += 1;
    }
    Ok(graph.quotient(&partition.class_of))
}

struct Class {
    /// Where its members are among the partition's nodes.
    places: Range<usize>,
    /// How many of them, at the front, are about to be separated.
    marked: usize,
}

struct Partition {
    nodes: Vec<usize>,
    place_of: Vec<usize>,
    class_of: Vec<usize>,
    classes: Vec<Class>,
}

impl Partition {
    fn by_label(graph: &Graph) -> Self {
        let mut numbers = FxHashMap::default();
        let number = |node: usize| {
            let new = numbers.len();
            *numbers.entry((&graph.labels[node], graph.daughters(node).len())).or_insert(new)
        };
        let class_of: Vec<usize> = (0..graph.len()).map(number).collect();
        let mut nodes: Vec<usize> = (0..graph.len()).collect();
        nodes.sort_by_key(|&node| class_of[node]);
        let mut place_of = vec![0; graph.len()];
        nodes.iter().enumerate().for_each(|(place, &node)| place_of[node] = place);
        let class = |members: &[usize]| {
            let start = place_of[members[0]];
            Class { places: start..start + members.len(), marked: 0 }
        };
        let classes = nodes.chunk_by(|&one, &other| class_of[one] == class_of[other]).map(class).collect();
        Self { nodes, place_of, class_of, classes }
    }

    /// Splits every class that holds some of these distinct nodes and some others.
    fn separate(&mut self, nodes: impl Iterator<Item = usize> + Clone) {
        nodes.clone().for_each(|node| self.mark(node));
        nodes.for_each(|node| self.split(self.class_of[node]));
    }

    fn mark(&mut self, node: usize) {
        let class = &mut self.classes[self.class_of[node]];
        let (from, to) = (self.place_of[node], class.places.start + class.marked);
        class.marked += 1;
        self.place_of.swap(node, self.nodes[to]);
        self.nodes.swap(from, to);
    }

    fn split(&mut self, class: usize) {
        let Class { places, marked } = &mut self.classes[class];
        let middle = places.start + std::mem::take(marked);
        let mut halves = [places.start..middle, middle..places.end];
        halves.sort_by_key(Range::len);
        let [smaller, larger] = halves;
        if !smaller.is_empty() {
            *places = larger;
            self.nodes[smaller.clone()].iter().for_each(|&node| self.class_of[node] = self.classes.len());
            self.classes.push(Class { places: smaller, marked: 0 });
        }
    }
}
