//! Whatever a writer prints reads back as the same tree.

use proptest::prelude::{Just, Strategy, any, prop_oneof};
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use proptest::{collection, prop_assert_eq, proptest};

use super::{edinburgh_term, edinburgh_text, marseille_sentence, marseille_text, shape};
use crate::limits::Limits;
use crate::number::Number;
use crate::syntax::edinburgh::{Fixity, Operators, ReadOptions, WriteOptions, write_clause};
use crate::term::{Atom, Node, NodeId, Operation, Tree};

const NAMES: &[&str] = &[
    "a",
    "e",
    "r",
    "x1",
    "bb",
    "Up",
    "é",
    "two words",
    "",
    "'",
    "\\",
    "\n",
    "-",
    "+",
    "*",
    "=",
    ":-",
    "\\+",
    "/*",
    ".",
    "..",
    ",",
    "|",
    ";",
    "->",
    "!",
    "[]",
    "{}",
    "mod",
    "dynamic",
    "true",
    "0",
    "≤",
    "/",
];

#[derive(Clone, Debug)]
struct Term(Node, Vec<Term>);

impl Term {
    fn build(&self) -> (Tree, NodeId) {
        let mut tree = Tree::default();
        tree.declare("X");
        tree.declare("_1");
        let root = self.add_to(&mut tree);
        (tree, root)
    }

    fn add_to(&self, tree: &mut Tree) -> NodeId {
        let children: Vec<_> = self.1.iter().map(|child| child.add_to(tree)).collect();
        tree.make(self.0.clone(), &children)
    }
}

pub(super) fn seeded() -> Config {
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(2000);
    Config { cases, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() }
}

fn name() -> impl Strategy<Value = Atom> {
    select(NAMES).prop_map(Atom::new)
}

fn leaf() -> impl Strategy<Value = Node> {
    let number =
        (-3..12_i64, 1..3_i64).prop_map(|(over, under)| Node::Number(&Number::from(over) / &Number::from(under)));
    prop_oneof![name().prop_map(Node::Atom), (0..2_usize).prop_map(Node::Variable), number]
}

fn compound(inner: impl Strategy<Value = Term>) -> impl Strategy<Value = Term> {
    (name(), collection::vec(inner, 1..3)).prop_map(|(name, children)| Term(Node::Compound(name), children))
}

fn edinburgh_terms() -> impl Strategy<Value = Term> {
    let any_atom =
        collection::vec(any::<char>(), 0..3).prop_map(|text| Node::Atom(Atom::new(&String::from_iter(text))));
    let leaves = prop_oneof![8 => leaf(), 1 => any::<f64>().prop_map(Node::Float), 1 => any_atom];
    leaves.prop_map(|node| Term(node, Vec::new())).prop_recursive(5, 24, 2, compound)
}

fn operator_tables() -> impl Strategy<Value = Operators> {
    let fixities = [Fixity::Fx, Fixity::Fy, Fixity::Xfx, Fixity::Xfy, Fixity::Yfx, Fixity::Xf, Fixity::Yf];
    let declaration = (select(&[0, 1, 200, 500, 700, 999, 1000, 1100, 1200][..]), select(fixities.to_vec()), name());
    collection::vec(declaration, 0..40).prop_map(|declarations| {
        let mut operators = Operators::default();
        for (priority, fixity, name) in declarations {
            // A refused declaration just leaves the table as it was.
            let _ = operators.define(priority, fixity, name);
        }
        operators
    })
}

fn marseille_terms() -> impl Strategy<Value = Term> {
    use Operation::{
        Add, And, Concatenate, Divide, Equivalent, Implies, Length, Multiply, Negate, Not, Or, Plus, Subtract,
    };
    leaf().prop_map(|node| Term(node, Vec::new())).prop_recursive(5, 24, 2, |inner| {
        let unary = (select(&[Plus, Negate, Not, Length][..]), collection::vec(inner.clone(), 1));
        let binaries = &[Add, Subtract, Multiply, Divide, And, Or, Implies, Equivalent, Concatenate, Operation::Tree];
        let binary = (select(&binaries[..]), collection::vec(inner.clone(), 2));
        let list = (collection::vec(inner.clone(), 1..3), Just(Term(Node::Atom(Atom::NIL), Vec::new())));
        let cell = |tail, element| Term(Node::Compound(Atom::DOT), vec![element, tail]);
        prop_oneof![
            3 => prop_oneof![unary, binary].prop_map(|(sign, operands)| Term(Node::Operation(sign), operands)),
            1 => list.prop_map(move |(elements, nil)| elements.into_iter().fold(nil, cell)),
            1 => compound(inner),
        ]
    })
}

/// What a Marseille term means: its arithmetic is worked out, with a fixed number for each other operand.
fn meaning(tree: &Tree, id: NodeId) -> Number {
    let parts: Vec<_> = tree.children(id).iter().map(|&child| meaning(tree, child)).collect();
    match (tree.node(id), parts.as_slice()) {
        (Node::Number(number), _) => number.clone(),
        (Node::Operation(Operation::Negate), [operand]) => -operand,
        (Node::Operation(Operation::Multiply), [left, right]) => left * right,
        (Node::Operation(Operation::Divide), [left, right]) if !right.is_zero() => left / right,
        (Node::Operation(Operation::Divide), _) => Number::ZERO,
        // A cell and the concatenation that it is written as must agree, so both act as one associative operation.
        (Node::Atom(Atom::NIL), _) => Number::ZERO,
        (Node::Compound(Atom::DOT), [element, rest]) => &digest(&format!("element {element}")) + rest,
        (Node::Operation(Operation::Concatenate), [left, right]) => left + right,
        (_, []) => digest(&shape(tree, id)),
        (node, _) => digest(&format!("{node:?}{parts:?}")),
    }
}

fn digest(text: &str) -> Number {
    text.bytes().fold(1, |sum, byte| (sum * 131 + i64::from(byte)) % 1_000_003).into()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn edinburgh(term in edinburgh_terms(), operators in operator_tables(), ignore_ops: bool, spacing: bool) {
        let (tree, root) = term.build();
        let options = WriteOptions { ignore_ops, spacing, ..WriteOptions::new(&operators) };
        let text = edinburgh_text(&tree, root, &options);
        for strict in [true, false] {
            let read = edinburgh_term(&text, &ReadOptions { strict, ..ReadOptions::new(&operators) });
            let read = read.map(|(tree, root)| shape(&tree, root));
            prop_assert_eq!(read, Some(shape(&tree, root)), "strict: {}, text: {}", strict, text);
        }
    }

    #[test]
    fn listing(body in edinburgh_terms()) {
        let head = Term(Node::Atom(Atom::new("head")), Vec::new());
        let body = Term(Node::Compound(Atom::SEMICOLON), vec![body.clone(), body]);
        let (tree, root) = Term(Node::Compound(Atom::NECK), vec![head, body]).build();
        let operators = Operators::default();
        let clause = write_clause(&tree, root, &WriteOptions::new(&operators), &Limits::default()).unwrap();
        let read = edinburgh_term(clause.text().strip_suffix(".\n").unwrap(), &ReadOptions::new(&operators));
        prop_assert_eq!(read.map(|(tree, root)| shape(&tree, root)), Some(shape(&tree, root)), "{}", clause.text());
    }

    #[test]
    fn marseille(term in marseille_terms()) {
        let (tree, root) = term.build();
        let text = marseille_text(&tree, root);
        let read = marseille_sentence(&format!("{{{text}}}?")).map(|it| meaning(&it.tree, it.constraints[0]));
        prop_assert_eq!(read, Ok(meaning(&tree, root)), "{}", text);
    }
}
