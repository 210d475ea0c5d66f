//! Small nested values, as trees to draw.

use super::TreePicture;
use super::graph::{Graph, Label};
use super::page::Page;
use crate::limits::Stop;
use crate::syntax::Syntax;
use crate::term::Atom;

/// The most nodes that a picture has, which also bounds the recursion here.
const MOST_NODES: usize = 48;

#[derive(Clone, Copy)]
enum Part {
    /// A node that is shown as its text.
    Leaf(usize),
    Branch(Atom),
    List,
    /// The sign before the rest of a list that does not end.
    Rest,
}

struct Sketch<'a> {
    graph: &'a Graph,
    syntax: Syntax,
    parts: Vec<(Part, Vec<usize>)>,
    /// The nodes being drawn, outermost first, each with its place among the parts.
    ancestors: Vec<(usize, usize)>,
}

impl Page<'_> {
    /// None for a value that is too large, or that has no depth to show.
    pub fn picture(&mut self, root: usize) -> Result<Option<TreePicture>, Stop> {
        if self.graph.daughters(root).is_empty() {
            return Ok(None);
        }
        let syntax = self.style.syntax;
        let mut sketch = Sketch { graph: &self.graph, syntax, parts: Vec::new(), ancestors: Vec::new() };
        let fits = sketch.draw(root).is_some();
        let parts = sketch.parts;
        let is_deep = |&daughter: &usize| matches!(parts[daughter].0, Part::Branch(_) | Part::List);
        if !fits || !parts.iter().flat_map(|part| &part.1).any(is_deep) {
            return Ok(None);
        }
        let mut nodes = Vec::new();
        for (part, daughters) in parts {
            let label = match (part, syntax) {
                (Part::Leaf(node), _) => self.write(node)?.text().into(),
                (Part::Branch(name), _) => syntax.quote(name).into(),
                (Part::List, Syntax::Marseille) => "<>".into(),
                (Part::List, Syntax::Edinburgh) => "[]".into(),
                (Part::Rest, Syntax::Marseille) => ".".into(),
                (Part::Rest, Syntax::Edinburgh) => "|".into(),
            };
            nodes.push((label, daughters));
        }
        Ok(Some(TreePicture { nodes }))
    }
}

impl Sketch<'_> {
    /// The place of a node among the parts; none when the picture has become too large.
    fn draw(&mut self, node: usize) -> Option<usize> {
        if let Some(place) = self.place_of_ancestor(node) {
            return Some(place);
        }
        let graph = self.graph;
        match graph.labels[node] {
            Label::Compound(_) if graph.list_cell(node).is_some() => self.draw_list(node),
            Label::Compound(Atom::LABELLED) => self.add(Part::Leaf(node)),
            Label::Compound(name) => {
                let place = self.add(Part::Branch(name))?;
                self.draw_under(node, place, graph.daughters(node))?;
                Some(place)
            }
            _ => self.add(Part::Leaf(node)),
        }
    }

    /// A list is one node over its items.
    fn draw_list(&mut self, list: usize) -> Option<usize> {
        let (mut cells, mut items, mut rest) = (Vec::new(), Vec::new(), list);
        while let Some((item, tail)) = self.graph.list_cell(rest)
            && !cells.contains(&rest)
            && self.place_of_ancestor(rest).is_none()
        {
            (cells.len() < MOST_NODES).then(|| cells.push(rest))?;
            items.push(item);
            rest = tail;
        }
        let ends = self.graph.labels[rest] == Label::Atom(Atom::NIL);
        let is_character =
            |&item: &usize| matches!(self.graph.labels[item], Label::Atom(atom) if atom.to_char().is_some());
        if ends && self.syntax == Syntax::Marseille && items.iter().all(is_character) {
            return self.add(Part::Leaf(list));
        }
        let place = self.add(Part::List)?;
        self.draw_under(list, place, &items)?;
        if !ends {
            let sign = self.add(Part::Rest)?;
            self.ancestors.push((list, place));
            let rest = self.draw(rest)?;
            self.ancestors.pop();
            self.parts[sign].1.push(rest);
            self.parts[place].1.push(sign);
        }
        Some(place)
    }

    fn draw_under(&mut self, node: usize, place: usize, daughters: &[usize]) -> Option<()> {
        self.ancestors.push((node, place));
        self.parts[place].1 = daughters.iter().map(|&daughter| self.draw(daughter)).collect::<Option<_>>()?;
        self.ancestors.pop().map(drop)
    }

    fn place_of_ancestor(&self, node: usize) -> Option<usize> {
        self.ancestors.iter().find(|ancestor| ancestor.0 == node).map(|ancestor| ancestor.1)
    }

    fn add(&mut self, part: Part) -> Option<usize> {
        self.parts.push((part, Vec::new()));
        (self.parts.len() <= MOST_NODES).then(|| self.parts.len() - 1)
    }
}
