//! Rational trees with sorts, unified by merging nodes.

use crate::polyhedron::{Form, Rational};

const ID: u8 = 1;
const CHAR: u8 = 2;
pub const BOOL: u8 = 4;
const INTEGER: u8 = 8;
const FRACTION: u8 = 16;
pub const LIST: u8 = 32;
pub const BRANCH: u8 = 64;
pub const NUM: u8 = INTEGER | FRACTION;
pub const LEAF: u8 = ID | CHAR | BOOL | NUM;
pub const ANY: u8 = LEAF | LIST | BRANCH;

pub fn sort_named(name: &str) -> u8 {
    let sorts =
        [("id", ID), ("char", CHAR), ("bool", BOOL), ("irint", INTEGER), ("num", NUM), ("list", LIST), ("leaf", LEAF)];
    sorts.into_iter().find(|sort| sort.0 == name).unwrap().1
}

#[derive(Clone, Copy, PartialEq)]
pub enum Node {
    Free(u8),
    Same(usize),
    Atom(&'static str),
    Number(Rational),
    Nil,
    Cons(usize, usize),
    /// A label, and a list of daughters that is not empty.
    Branch(usize, usize),
}

#[derive(Clone, PartialEq)]
pub struct Trees(pub Vec<Node>);

impl Trees {
    pub fn add(&mut self, node: Node) -> usize {
        self.0.push(node);
        self.0.len() - 1
    }

    pub fn find(&self, node: usize) -> usize {
        if let Node::Same(other) = self.0[node] { self.find(other) } else { node }
    }

    pub fn at(&self, node: usize) -> Node {
        self.0[self.find(node)]
    }

    pub fn sort(&self, node: usize) -> u8 {
        match self.0[node] {
            Node::Free(sort) => sort,
            Node::Same(other) => self.sort(other),
            Node::Atom("0'" | "1'") => BOOL,
            Node::Atom(text) if text.starts_with('\'') => CHAR,
            Node::Atom(_) => ID,
            Node::Number(value) if value.is_integer() => INTEGER,
            Node::Number(_) => FRACTION,
            Node::Nil | Node::Cons(..) => LIST,
            Node::Branch(..) => BRANCH,
        }
    }

    pub fn restrict(&mut self, node: usize, sort: u8) -> Option<()> {
        let node = self.find(node);
        if let Node::Free(own) = &mut self.0[node] {
            *own &= sort;
        }
        (self.sort(node) & sort != 0).then_some(())
    }

    pub fn unify(&mut self, left: usize, right: usize) -> Option<()> {
        let (left, right) = (self.find(left), self.find(right));
        if left == right {
            return Some(());
        }
        let (gone, stays) = if matches!(self.0[right], Node::Free(_)) { (right, left) } else { (left, right) };
        match (std::mem::replace(&mut self.0[gone], Node::Same(stays)), self.0[stays]) {
            (Node::Free(sort), _) => self.restrict(stays, sort),
            (Node::Cons(a, b), Node::Cons(c, d)) | (Node::Branch(a, b), Node::Branch(c, d)) => {
                self.unify(a, c).and_then(|()| self.unify(b, d))
            }
            (one, other) => (one == other).then_some(()),
        }
    }

    /// How many cells follow a node, and what ends them; none for an endless list.
    pub fn spine(&self, mut node: usize) -> Option<(i64, usize)> {
        for length in 0..=self.0.len() as i64 {
            let Node::Cons(_, tail) = self.at(node) else { return Some((length, self.find(node))) };
            node = tail;
        }
        None
    }

    pub fn form(&self, node: usize) -> Form {
        if let Node::Number(value) = self.at(node) { Form::of(value) } else { Form::unknown(self.find(node)) }
    }

    /// The text of a tree with no variable that is at most this deep.
    pub fn ground_text(&self, node: usize, depth: usize) -> Option<String> {
        let part = |node| self.ground_text(node, depth.checked_sub(1)?);
        Some(match self.at(node) {
            Node::Free(_) | Node::Same(_) => return None,
            Node::Atom(text) => text.into(),
            Node::Number(value) => format!("({value})"),
            Node::Nil => "<>".into(),
            Node::Cons(item, tail) => format!("<{}>.{}", part(item)?, part(tail)?),
            Node::Branch(label, daughters) => format!("{}[{}]", part(label)?, part(daughters)?),
        })
    }
}
