//! A naive solver that follows the language's definition: it applies every rule again until nothing changes, and
//! then tries all values of the Booleans. `None` means that there is no solution.

use num_traits::Zero;

use crate::polyhedron::{Form, Hull, Inequality, Rational};
use crate::system::{Binary, Constraint, NAMES, Term};
use crate::trees::{ANY, BOOL, BRANCH, LEAF, LIST, NUM, Node, Trees, sort_named};

#[derive(Clone)]
enum Fact {
    /// The sum of the nodes' multiples and a constant, and how it compares with 0.
    Linear(Vec<(Rational, usize)>, i64, &'static str),
    /// A list and its length.
    Length(usize, usize),
    /// The result and the operands.
    Operation(Binary, [usize; 3]),
    Differ(usize, usize),
}

struct Oracle {
    trees: Trees,
    facts: Vec<Fact>,
}

/// Every solution for the Booleans, with the other variables left open.
pub fn solutions(system: &[Constraint], most: usize) -> Vec<Trees> {
    let mut oracle = Oracle { trees: Trees(vec![Node::Free(ANY); NAMES.len()]), facts: Vec::new() };
    let mut found = Vec::new();
    if system.iter().all(|constraint| oracle.add(constraint).is_some())
        && let Some(hull) = oracle.saturate()
    {
        oracle.try_booleans(&hull, most, &mut found);
    }
    found
}

impl Oracle {
    fn add(&mut self, constraint: &Constraint) -> Option<()> {
        let (left, relation, right) = match constraint {
            Constraint::Sort(variable, sort) => return self.trees.restrict(*variable, sort_named(sort)),
            Constraint::Related(left, relation, right) => (self.node(left)?, *relation, self.node(right)?),
        };
        match relation {
            "=" => return self.trees.unify(left, right),
            "#" => self.facts.push(Fact::Differ(left, right)),
            ">=" => self.linear(vec![(1.into(), left), ((-1).into(), right)], 0, ">=")?,
            _ => {
                self.linear(vec![(1.into(), right), ((-1).into(), left)], 0, if relation == "<" { ">" } else { ">=" })?
            }
        }
        Some(())
    }

    fn linear(&mut self, addends: Vec<(Rational, usize)>, constant: i64, relation: &'static str) -> Option<()> {
        addends.iter().try_for_each(|addend| self.trees.restrict(addend.1, NUM))?;
        self.facts.push(Fact::Linear(addends, constant, relation));
        Some(())
    }

    fn node(&mut self, term: &Term) -> Option<usize> {
        Some(match term {
            Term::Variable(variable) => *variable,
            Term::Atom(text) => self.trees.add(Node::Atom(text)),
            Term::Halves(halves) => self.trees.add(Node::Number(Rational::new(*halves, 2))),
            Term::Nil => self.trees.add(Node::Nil),
            Term::Cons(item, tail) => {
                let cell = Node::Cons(self.node(item)?, self.of_sort(tail, LIST)?);
                self.trees.add(cell)
            }
            Term::Sum(addends, constant) => {
                let sum = self.trees.add(Node::Free(NUM));
                let addends = addends.iter().map(|(factor, term)| Some(((*factor).into(), self.node(term)?)));
                let addends = addends.chain([Some(((-1).into(), sum))]).collect::<Option<_>>()?;
                self.linear(addends, *constant, "=").map(|()| sum)?
            }
            Term::Length(list) => {
                let list = self.of_sort(list, LIST)?;
                self.length(list)
            }
            Term::Not(operand) => self.operation(Binary::Implies, operand, &Term::Atom("0'"))?,
            Term::Binary(operation, left, right) => self.operation(*operation, left, right)?,
        })
    }

    fn of_sort(&mut self, term: &Term, sort: u8) -> Option<usize> {
        self.node(term).filter(|&node| self.trees.restrict(node, sort).is_some())
    }

    fn length(&mut self, list: usize) -> usize {
        let length = self.trees.add(Node::Free(NUM));
        self.facts.push(Fact::Length(list, length));
        length
    }

    fn operation(&mut self, operation: Binary, left: &Term, right: &Term) -> Option<usize> {
        let sorts = match operation {
            Binary::Shape => [LEAF | BRANCH, LEAF, LIST],
            Binary::Concatenation => [LIST; 3],
            Binary::Product | Binary::Quotient => [NUM; 3],
            Binary::And | Binary::Or | Binary::Implies => [BOOL; 3],
        };
        let (left, right) = (self.of_sort(left, sorts[1])?, self.of_sort(right, sorts[2])?);
        let result = self.trees.add(Node::Free(sorts[0]));
        self.facts.push(Fact::Operation(operation, [result, left, right]));
        if operation == Binary::Quotient {
            let zero = self.trees.add(Node::Number(0.into()));
            self.facts.push(Fact::Differ(right, zero));
        } else if operation == Binary::Concatenation {
            let lengths = [(-1, result), (1, left), (1, right)].map(|(sign, list)| (sign.into(), self.length(list)));
            self.linear(lengths.into(), 0, "=")?;
        }
        Some(result)
    }

    fn saturate(&mut self) -> Option<Hull> {
        loop {
            let before = self.trees.clone();
            (0..self.trees.0.len()).try_for_each(|node| self.trees.spine(node).map(drop))?;
            let hull = self.hull()?;
            self.take_forced_values(&hull)?;
            let mut progressed = false;
            for position in (0..self.facts.len()).rev() {
                if let Fact::Operation(operation, nodes) = self.facts[position]
                    && self.reduce(operation, nodes)?
                {
                    self.facts.remove(position);
                    progressed = true;
                }
            }
            if !progressed && before == self.trees {
                return Some(hull);
            }
        }
    }

    /// The node of an open list also stands for its length.
    fn hull(&self) -> Option<Hull> {
        let (mut equations, mut inequalities): (Vec<Form>, Vec<Inequality>) = Default::default();
        for fact in &self.facts {
            match fact {
                Fact::Linear(addends, constant, relation) => {
                    let add = |sum: Form, &(factor, node): &(Rational, usize)| sum.plus(factor, &self.trees.form(node));
                    let form = addends.iter().fold(Form::of(*constant), add);
                    if *relation == "=" { equations.push(form) } else { inequalities.push((form, *relation == ">")) }
                }
                &Fact::Length(list, length) => {
                    let (known, end) = self.trees.spine(list)?;
                    let rest = if self.trees.0[end] == Node::Nil { Form::default() } else { Form::unknown(end) };
                    equations.push(Form::of(known).plus(1, &rest).plus(-1, &self.trees.form(length)));
                    inequalities.extend((!rest.terms.is_empty()).then_some((rest, false)));
                }
                _ => {}
            }
        }
        Hull::of(equations, inequalities)
    }

    fn take_forced_values(&mut self, hull: &Hull) -> Option<()> {
        for node in 0..self.trees.0.len() {
            let Node::Free(sort) = self.trees.0[node] else { continue };
            let Some(value) = hull.forced(Form::unknown(node)) else { continue };
            let value = if sort == LIST {
                let length = value.is_integer().then(|| value.to_integer())?;
                (0..length).fold(self.trees.add(Node::Nil), |tail, _| {
                    let item = self.trees.add(Node::Free(ANY));
                    self.trees.add(Node::Cons(item, tail))
                })
            } else {
                self.trees.add(Node::Number(value))
            };
            self.trees.unify(node, value)?;
        }
        Some(())
    }

    /// Whether the operation could be replaced by simpler facts.
    fn reduce(&mut self, operation: Binary, nodes: [usize; 3]) -> Option<bool> {
        let [result, left, right] = nodes;
        match (operation, nodes.map(|node| self.trees.at(node))) {
            (Binary::Shape, _) => return self.reduce_shape(nodes),
            (Binary::Product, [_, Node::Number(factor), _]) => self.multiple(result, factor, right),
            (Binary::Product, [_, _, Node::Number(factor)]) => self.multiple(result, factor, left),
            (Binary::Quotient, [_, Node::Number(zero), _]) if zero.is_zero() => self.trees.unify(result, left),
            (Binary::Quotient, [_, _, Node::Number(factor)]) => self.multiple(left, factor, result),
            (Binary::Quotient, [Node::Number(factor), _, _]) => self.multiple(left, factor, right),
            (Binary::Concatenation, [_, Node::Nil, _]) => self.trees.unify(result, right),
            (Binary::Concatenation, [_, _, Node::Nil]) => self.trees.unify(result, left),
            (Binary::Concatenation, [_, Node::Cons(item, front), _]) => {
                let rest = self.trees.add(Node::Free(LIST));
                self.facts.push(Fact::Operation(operation, [rest, front, right]));
                let cell = self.trees.add(Node::Cons(item, rest));
                self.trees.unify(result, cell)
            }
            _ => return Some(false),
        }
        .map(|()| true)
    }

    fn multiple(&mut self, product: usize, factor: Rational, of: usize) -> Option<()> {
        self.linear(vec![(factor, of), ((-1).into(), product)], 0, "=")
    }

    fn reduce_shape(&mut self, [tree, label, daughters]: [usize; 3]) -> Option<bool> {
        if self.trees.sort(tree) & BRANCH == 0 || self.trees.at(daughters) == Node::Nil {
            let nil = self.trees.add(Node::Nil);
            self.trees.unify(daughters, nil).and_then(|()| self.trees.unify(tree, label))?;
            return Some(true);
        }
        if matches!(self.trees.at(daughters), Node::Cons(..)) || self.trees.sort(tree) == BRANCH {
            let branch = self.trees.add(Node::Branch(label, daughters));
            return self.trees.unify(tree, branch).map(|()| true);
        }
        let (first_label, first_daughters) = self.open_shape(tree)?;
        self.trees.unify(label, first_label).and_then(|()| self.trees.unify(daughters, first_daughters)).map(|()| false)
    }

    /// The label and daughters of a tree that may or may not be a leaf.
    fn open_shape(&self, tree: usize) -> Option<(usize, usize)> {
        self.facts.iter().find_map(|fact| match *fact {
            Fact::Operation(Binary::Shape, [it, label, daughters]) if self.trees.find(it) == self.trees.find(tree) => {
                Some((label, daughters))
            }
            _ => None,
        })
    }

    fn try_booleans(&mut self, hull: &Hull, most: usize, found: &mut Vec<Trees>) {
        if found.len() == most || self.facts.iter().any(|fact| self.is_broken(fact, hull)) {
            return;
        }
        let Some(open) = self.trees.0.iter().position(|node| *node == Node::Free(BOOL)) else {
            return found.push(self.trees.clone());
        };
        for value in ["0'", "1'"] {
            self.trees.0[open] = Node::Atom(value);
            self.try_booleans(hull, most, found);
        }
        self.trees.0[open] = Node::Free(BOOL);
    }

    fn is_broken(&self, fact: &Fact, hull: &Hull) -> bool {
        match *fact {
            Fact::Differ(left, right) => self.must_be_equal(left, right, hull),
            Fact::Operation(gate @ (Binary::And | Binary::Or | Binary::Implies), nodes) => {
                let [Node::Atom(result), Node::Atom(left), Node::Atom(right)] = nodes.map(|node| self.trees.at(node))
                else {
                    return false;
                };
                let [result, left, right] = [result, left, right].map(|value| value == "1'");
                result != if gate == Binary::And { left && right } else { right || left == (gate == Binary::Or) }
            }
            _ => false,
        }
    }

    /// Every sort but the Booleans is infinite, so trees that need not be equal can all differ at once.
    fn must_be_equal(&self, left: usize, right: usize, hull: &Hull) -> bool {
        let (mut pending, mut assumed) = (vec![(left, right)], Vec::new());
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (self.trees.find(left), self.trees.find(right));
            if left == right || assumed.contains(&(left, right)) {
                continue;
            }
            assumed.push((left, right));
            let is_number = |node| self.trees.sort(node) & !NUM == 0;
            let gap = || hull.forced(self.trees.form(left).plus(-1, &self.trees.form(right)));
            match (self.trees.at(left), self.trees.at(right), self.open_shape(left), self.open_shape(right)) {
                (Node::Cons(a, b), Node::Cons(c, d), ..)
                | (Node::Branch(a, b), Node::Branch(c, d), ..)
                | (_, _, Some((a, b)), Some((c, d))) => pending.extend([(a, c), (b, d)]),
                _ if is_number(left) && is_number(right) && gap() == Some(0.into()) => {}
                (one @ (Node::Atom(_) | Node::Nil), other, ..) if one == other => {}
                _ => return false,
            }
        }
        true
    }
}
