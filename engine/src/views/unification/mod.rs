//! Unification as a textbook does it: one equation and one rule at a time.

mod data;
mod problem;
mod snapshot;
mod system;

pub use data::{Rewrite, Stage, Unification, Verdict};

use crate::answer::Style;
use crate::limits::{Limits, Stop};
use crate::syntax::Sentence;
use crate::term::{Atom, Node, NodeId};
use snapshot::Snapshot;
use system::{Rule, System};

const MAX_STAGES: usize = 100;
/// The most bytes of formulas in all the stages. Typesetting can make thirty of one.
const MAX_BYTES: usize = 20_000;

/// A query whose goals are all equations.
pub struct Equations(System);

impl Equations {
    pub fn of(query: &Sentence, occurs_check: bool) -> Option<Self> {
        problem::conditions(query).map(|(tree, conditions)| Self(System::new(tree, conditions, occurs_check)))
    }

    /// The stages, and the verdict unless all the equations were dealt with and the solver has the last word.
    pub fn solve(self, style: &Style, limits: &Limits) -> Result<(Vec<Stage>, Option<Verdict>), Stop> {
        let (Self(mut system), mut stages, mut bytes) = (self, Vec::new(), 0);
        while stages.len() < MAX_STAGES && bytes < MAX_BYTES {
            let mut snapshot = Snapshot::new(&system, style, limits);
            let pending = snapshot.conditions(system.pending.iter().rev())?;
            let (solved, handed_over) = (snapshot.solved()?, snapshot.conditions(system.handed_over.iter())?);
            bytes += pending.iter().chain(&solved).chain(&handed_over).map(|it| it.text().len()).sum::<usize>();
            let applied = system.rewrite();
            let rewrite = applied.map(|(rule, sides)| explain(rule, sides, &system, style, limits)).transpose()?;
            stages.push(Stage { pending, solved, handed_over, rewrite });
            match applied {
                None => return Ok((stages, None)),
                Some((Rule::Clash | Rule::OccursCheck, _)) => return Ok((stages, Some(Verdict::Failed))),
                Some(_) => {}
            }
        }
        Ok((stages, Some(Verdict::Cut)))
    }
}

fn explain(rule: Rule, sides: [NodeId; 2], system: &System, style: &Style, limits: &Limits) -> Result<Rewrite, Stop> {
    let label = |side: usize| {
        let arity = system.tree.children(sides[side]).len();
        let name = match *system.tree.node(sides[side]) {
            Node::Compound(Atom::DOT) if arity == 2 => return Ok("a non-empty list".to_owned()),
            Node::Compound(name) => style.syntax.quote(name),
            _ => return Snapshot::new(system, style, limits).bare(sides[side]).map(|it| it.text().to_owned()),
        };
        Ok(format!("{name:.60}/{arity}"))
    };
    let (rule, reason) = match rule {
        Rule::Delete => ("delete", "the two sides are the same".to_owned()),
        Rule::Decompose => ("decompose", format!("each side is {}", label(0)?)),
        Rule::Orient => ("orient", "the variable goes on the left".to_owned()),
        Rule::Eliminate => ("eliminate", format!("{} is replaced everywhere", label(0)?)),
        Rule::Tie => ("tie", format!("{} occurs in its own value, an infinite tree", label(0)?)),
        Rule::Unfold(side) => ("unfold", format!("{} gives way to its value, once", label(side)?)),
        Rule::Recall => ("delete", "this equation has been unfolded before".to_owned()),
        Rule::HandOver => ("hand over", "operations and relations are for the solver".to_owned()),
        Rule::Clash => ("clash", format!("{} is not {}", label(0)?, label(1)?)),
        Rule::OccursCheck => ("occurs check", format!("{} occurs in its own value", label(0)?)),
    };
    Ok(Rewrite { rule, reason })
}
