//! Which subterms get an equation of their own: enough to break every cycle and to keep the text small.

use super::graph::Graph;
use super::minimize::minimize;
use crate::limits::{Limits, Stop};

/// Shared subterms are written out while the text has at most this many nodes, and this many more for each node of
/// the graph.
const SPELLED_OUT: (usize, usize) = (10_000, 50);
/// A subterm of this size reads better than a name for it.
const SMALL: usize = 8;

/// The graph to print, and whether each of its nodes is named. The first `values` roots have names to offer.
pub fn name_subterms(mut graph: Graph, values: usize, limits: &Limits) -> Result<(Graph, Vec<bool>), Stop> {
    let mut survey = Survey::unnamed(&graph);
    if !graph.may_share {
        return Ok((graph, survey.named));
    }
    survey.walk(&graph, limits)?;
    if survey.named.contains(&true) {
        graph = minimize(&graph, limits)?;
        survey = Survey::unnamed(&graph);
        survey.walk(&graph, limits)?;
        survey.named.fill(false);
        graph.roots[..values].iter().for_each(|&root| survey.named[root] = survey.infinite[root]);
        survey.walk(&graph, limits)?;
    }
    let printed = (0..graph.len()).filter(|&node| survey.named[node]).chain(graph.roots.iter().copied());
    let size = printed.fold(0_usize, |total, node| total.saturating_add(survey.sizes[node]));
    if size > SPELLED_OUT.0 + SPELLED_OUT.1 * graph.len() {
        let mut met = vec![false; graph.len()];
        for &node in (0..graph.len()).flat_map(|parent| graph.daughters(parent)).chain(&graph.roots) {
            survey.named[node] |= std::mem::replace(&mut met[node], true) && survey.sizes[node] > SMALL;
        }
    }
    Ok((graph, survey.named))
}

struct Survey {
    named: Vec<bool>,
    /// Whether a cycle of unnamed nodes could be reached from each node.
    infinite: Vec<bool>,
    /// How many nodes each prints as.
    sizes: Vec<usize>,
}

impl Survey {
    fn unnamed(graph: &Graph) -> Self {
        Self { named: vec![false; graph.len()], infinite: Vec::new(), sizes: Vec::new() }
    }

    /// Measures every node, depth first, and names those that it meets inside themselves.
    fn walk(&mut self, graph: &Graph, limits: &Limits) -> Result<(), Stop> {
        (self.infinite, self.sizes) = (vec![false; graph.len()], vec![0; graph.len()]);
        let (named_before, mut entered) = (self.named.clone(), vec![false; graph.len()]);
        let mut pending: Vec<(usize, bool)> = (0..graph.len()).rev().map(|node| (node, false)).collect();
        while let Some((node, daughters_done)) = pending.pop() {
            limits.poll()?;
            let inside = graph.daughters(node).iter().copied().filter(|&daughter| !named_before[daughter]);
            if daughters_done {
                self.measure(node, inside);
            } else if !std::mem::replace(&mut entered[node], true) {
                pending.push((node, true));
                pending.extend(inside.rev().map(|daughter| (daughter, false)));
            }
        }
        Ok(())
    }

    fn measure(&mut self, node: usize, daughters: impl Iterator<Item = usize>) {
        let mut size = 1_usize;
        for daughter in daughters {
            let is_ancestor = self.sizes[daughter] == 0;
            self.named[daughter] |= is_ancestor;
            self.infinite[node] |= is_ancestor || self.infinite[daughter];
            size = size.saturating_add(if self.named[daughter] { 1 } else { self.sizes[daughter] });
        }
        self.sizes[node] = size;
    }
}
