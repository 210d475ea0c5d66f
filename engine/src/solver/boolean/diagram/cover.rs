//! An irredundant cover of a diagram by prime clauses (Minato, 1992, after Morreale).
//!
//! The algorithm covers the counterexamples with cubes, and each cube negated is a clause.

use rustc_hash::FxHashMap;

use super::{Diagrams, Node, Operator, Var};
use crate::limits::Stop;
use crate::solver::boolean::Literal;

/// The cubes must cover `must` and stay within `may`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Interval {
    must: Node,
    may: Node,
}

/// A set of cubes. Sets share their parts, so that one too large to list can still be measured.
#[derive(Clone, Copy)]
struct Cubes {
    union: Node,
    count: usize,
    literals: usize,
    /// A variable, and the sets of cubes that have it false, have it true, and lack it.
    parts: Option<(Var, [usize; 3])>,
}

const NO_CUBE: usize = 0;
const EMPTY_CUBE: usize = 1;

struct Covering<'a> {
    diagrams: &'a mut Diagrams,
    sets: Vec<Cubes>,
    solved: FxHashMap<Interval, usize>,
}

impl Diagrams {
    /// The clauses, unless they have more literals than the limit.
    pub fn prime_clauses(&mut self, root: Node, limit: usize) -> Result<Option<Vec<Vec<Literal>>>, Stop> {
        let counterexamples = self.not(root)?;
        let constant = |value| Cubes { union: Node::constant(value), count: value.into(), literals: 0, parts: None };
        let sets = vec![constant(false), constant(true)];
        let mut covering = Covering { diagrams: self, sets, solved: FxHashMap::default() };
        let cover = covering.solve(Interval { must: counterexamples, may: counterexamples }, limit)?;
        Ok(cover.map(|cover| covering.clauses(cover)))
    }
}

impl Covering<'_> {
    fn solve(&mut self, whole: Interval, limit: usize) -> Result<Option<usize>, Stop> {
        // Each entry is an interval and the parts of its cover found so far.
        let mut pending = vec![(whole, [NO_CUBE; 3], 0)];
        while let Some((interval, mut parts, found)) = pending.pop() {
            self.diagrams.step()?;
            let set = match self.known(interval) {
                Some(set) => set,
                None if found == parts.len() => self.join(interval, parts)?,
                None => {
                    let part = self.part(interval, &parts[..found])?;
                    pending.extend([(interval, parts, found), (part, [NO_CUBE; 3], 0)]);
                    continue;
                }
            };
            if self.sets[set].literals > limit {
                break;
            }
            let Some((parent, earlier, found)) = pending.pop() else { return Ok(Some(set)) };
            parts = earlier;
            parts[found] = set;
            pending.push((parent, parts, found + 1));
        }
        Ok(None)
    }

    fn known(&self, interval: Interval) -> Option<usize> {
        match interval {
            Interval { must: Node::FALSE, .. } => Some(NO_CUBE),
            Interval { may: Node::TRUE, .. } => Some(EMPTY_CUBE),
            _ => self.solved.get(&interval).copied(),
        }
    }

    /// The interval of the next part: what needs the top variable false, what needs it true, then what is left.
    fn part(&mut self, Interval { must, may }: Interval, earlier: &[usize]) -> Result<Interval, Stop> {
        let diagrams = &mut *self.diagrams;
        let var = diagrams.top_variable(must, may);
        let (must, may) = (diagrams.cofactors(must, var), diagrams.cofactors(may, var));
        Ok(match *earlier {
            [] => Interval { must: diagrams.apply(Operator::Without, must.0, may.1)?, may: may.0 },
            [_] => Interval { must: diagrams.apply(Operator::Without, must.1, may.0)?, may: may.1 },
            [low, high, ..] => {
                let low = diagrams.apply(Operator::Without, must.0, self.sets[low].union)?;
                let high = diagrams.apply(Operator::Without, must.1, self.sets[high].union)?;
                Interval {
                    must: diagrams.apply(Operator::Or, low, high)?,
                    may: diagrams.apply(Operator::And, may.0, may.1)?,
                }
            }
        })
    }

    fn join(&mut self, interval: Interval, parts: [usize; 3]) -> Result<usize, Stop> {
        let var = self.diagrams.top_variable(interval.must, interval.may);
        let [low, high, rest] = parts.map(|part| self.sets[part]);
        let tested = self.diagrams.node(var, low.union, high.union);
        // Skipping a variable that no cube has keeps the listing linear in its output.
        let set = if low.count + high.count == 0 {
            parts[2]
        } else {
            self.sets.push(Cubes {
                union: self.diagrams.apply(Operator::Or, tested, rest.union)?,
                count: low.count + high.count + rest.count,
                literals: low.literals + high.literals + rest.literals + low.count + high.count,
                parts: Some((var, parts)),
            });
            self.sets.len() - 1
        };
        self.solved.insert(interval, set);
        Ok(set)
    }

    fn clauses(&self, cover: usize) -> Vec<Vec<Literal>> {
        let (mut clauses, mut clause) = (Vec::new(), Vec::new());
        let mut pending = vec![(cover, 0, None)];
        while let Some((set, shared, literal)) = pending.pop() {
            clause.truncate(shared);
            clause.extend(literal);
            if let Some((var, [low, high, rest])) = self.sets[set].parts {
                let shared = clause.len();
                pending.extend([
                    (low, shared, Some((var, true))),
                    (high, shared, Some((var, false))),
                    (rest, shared, None),
                ]);
            } else if set == EMPTY_CUBE {
                clauses.push(clause.clone());
            }
        }
        clauses
    }
}
