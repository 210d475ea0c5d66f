//! String literals where programs for SWI-Prolog count on their being more than lists of characters.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::number::Number;
use crate::syntax::Sentence;
use crate::term::{Atom, Node, NodeId, Tree};

/// What betrays a program that makes lists of codes. The others keep plain terminals, which are indexed.
const SIGNS_OF_CODES: [&str; 7] = ["_codes", "_code(", "code_type", "name(", "phrase_from_file", "0'", "`"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Goal,
    GrammarBody,
    /// A literal here is written as its text.
    Written,
    /// The arguments of a format.
    WrittenItems,
}

pub(super) struct Literals<'a> {
    text: &'a str,
    uses_codes: OnceCell<bool>,
}

impl<'a> Literals<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, uses_codes: OnceCell::new() }
    }

    /// A literal that is only written becomes an atom, and one that is a terminal also matches its codes.
    pub fn adapt(&self, sentence: &mut Sentence) {
        if !self.text[sentence.span.range()].contains('"') {
            return;
        }
        let literals = self.find(sentence);
        if literals.is_empty() {
            return;
        }
        let old = std::mem::take(&mut sentence.tree);
        let (tree, mut copies) = (&mut sentence.tree, Vec::<NodeId>::new());
        for id in old.ids() {
            let children: Vec<NodeId> = old.children(id).iter().map(|child| copies[child.index()]).collect();
            let copy = tree.add(old.node(id).clone(), &children, old.span(id));
            copies.push(match literals.get(&id) {
                None => copy,
                Some((Role::GrammarBody, text)) => chars_or_codes(tree, copy, text),
                Some((_, text)) => tree.add(Node::Atom(Atom::new(text)), &[], old.span(id)),
            });
        }
        tree.variables = old.variables;
        sentence.head.iter_mut().chain(&mut sentence.goals).for_each(|root| *root = copies[root.index()]);
    }

    fn find(&self, sentence: &Sentence) -> FxHashMap<NodeId, (Role, String)> {
        let (tree, mut found) = (&sentence.tree, FxHashMap::default());
        let mut pending = Vec::from_iter(sentence.goals.iter().map(|&goal| (goal, Role::Goal)));
        if let Some(rule) = sentence.head.filter(|&head| tree.functor(head) == Some((Atom::GRAMMAR_ARROW, 2))) {
            pending.push((tree.children(rule)[1], Role::GrammarBody));
        }
        while let Some((id, role)) = pending.pop() {
            match self.literal(tree, id) {
                None => pending.extend(parts(tree, id, role)),
                Some(_) if role == Role::Goal || (role == Role::GrammarBody && !self.uses_codes()) => {}
                Some(text) => _ = found.insert(id, (role, text)),
            }
        }
        found
    }

    fn literal(&self, tree: &Tree, id: NodeId) -> Option<String> {
        let items = self.text[tree.span(id).range()].starts_with('"').then(|| tree.list_items(id))??;
        items.into_iter().map(|item| tree.functor(item)?.0.to_char()).collect()
    }

    fn uses_codes(&self) -> bool {
        *self.uses_codes.get_or_init(|| SIGNS_OF_CODES.iter().any(|sign| self.text.contains(sign)))
    }
}

/// The arguments in which a literal may have to be adapted.
fn parts(tree: &Tree, id: NodeId, role: Role) -> Vec<(NodeId, Role)> {
    use Role::{Goal, GrammarBody, Written, WrittenItems};
    match (role, tree.functor(id).map_or("", |(name, _)| name.text()), tree.children(id)) {
        (Goal | GrammarBody, "," | ";" | "|" | "->" | "*->", &[left, right]) => vec![(left, role), (right, role)],
        (Goal | GrammarBody, "\\+", &[inner]) | (Goal | GrammarBody, "$indexed", &[inner, _]) => vec![(inner, role)],
        (GrammarBody, "{}", &[goal])
        | (Goal, "call" | "once" | "ignore" | "not" | "time", &[goal])
        | (Goal, "initialization", &[goal, ..])
        | (Goal, "freeze" | "when" | "with_output_to", &[_, goal]) => vec![(goal, Goal)],
        (Goal, "forall", &[first, second]) | (Goal, "catch", &[first, _, second]) => {
            vec![(first, Goal), (second, Goal)]
        }
        (Goal, "write" | "writeln", &[term] | &[_, term]) => vec![(term, Written)],
        (Goal, "format", &[_, items] | &[_, _, items]) => vec![(items, WrittenItems)],
        (WrittenItems, ".", &[first, rest]) => vec![(first, Written), (rest, WrittenItems)],
        _ => Vec::new(),
    }
}

/// `( Chars -> [] ; Codes )`, which makes characters where the input is unknown.
fn chars_or_codes(tree: &mut Tree, chars: NodeId, text: &str) -> NodeId {
    let span = tree.span(chars);
    let nothing = tree.add(Node::Atom(Atom::NIL), &[], span);
    let codes = text.chars().rev().fold(nothing, |rest, letter| {
        let code = tree.add(Node::Number(Number::from(i64::from(u32::from(letter)))), &[], span);
        tree.add(Node::Compound(Atom::DOT), &[code, rest], span)
    });
    let if_chars = tree.add(Node::Compound(Atom::IF), &[chars, nothing], span);
    tree.add(Node::Compound(Atom::SEMICOLON), &[if_chars, codes], span)
}
