//! Grammar rules as clauses: each nonterminal gets the list before it and the list after it.

use super::driver::Arguments;
use super::{Fault, arguments};
use crate::store::Store;
use crate::term::{Atom, Word};

/// The most that one step of the translation builds, besides a list of terminals or a nonterminal's arguments.
const STEP_CELLS: usize = 16;

/// Translates `Head --> Body` to `Head :- Body`.
///
/// Terminals that open the body move into the head, where indexing sees them.
pub fn translate_rule(store: &mut Store, rule: Word) -> Result<Word, Fault> {
    let [head, body] =
        store.matching(rule, Atom::GRAMMAR_ARROW).ok_or(Fault::wrong_type("grammar_rule", store.deref(rule)))?;
    let [nonterminal, pushback] = store.matching(head, Atom::COMMA).unwrap_or([head, Word::NIL]);
    let (leading, body) = leading_terminals(store, body)?;
    let (start, end) = (store.new_variable(), store.new_variable());
    let (mut goals, after_body) = match body {
        Some(body) => (vec![translate_body(store, body, start, end)?], end),
        None => (Vec::new(), start),
    };
    let mut after_rule = after_body;
    if pushback != Word::NIL {
        after_rule = store.new_variable();
        goals.push(match_terminals(store, pushback, after_rule, after_body)?);
    }
    store.reserve(2 * leading.len())?;
    let before_rule = store.new_list(&leading, start);
    let head = extend(store, nonterminal, before_rule, after_rule)?;
    let body = store.new_conjunction(&goals);
    Ok(store.new_compound(Atom::NECK, &[head, body]))
}

/// The goal which says that `body` describes the list `before` up to its rest `after`.
pub fn translate_body(store: &mut Store, body: Word, before: Word, after: Word) -> Result<Word, Fault> {
    let root = store.push([Word::NIL]);
    let mut translation = Translation { store, pending: vec![(root, Part { body, before, after })] };
    while let Some((cell, part)) = translation.pending.pop() {
        translation.store.reserve(STEP_CELLS)?;
        let goal = translation.goal(part)?;
        translation.store.assign(cell, goal);
    }
    Ok(store.cell(root))
}

#[derive(Clone, Copy)]
struct Part {
    body: Word,
    before: Word,
    after: Word,
}

struct Translation<'a> {
    store: &'a mut Store,
    /// Parts still to translate, each with the cell that awaits its goal.
    pending: Vec<(usize, Part)>,
}

impl Translation<'_> {
    fn goal(&mut self, part: Part) -> Result<Word, Fault> {
        let (body, Part { before, after, .. }) = (self.store.deref(part.body), part);
        if body.is_variable() {
            return Ok(self.store.new_compound(Atom::new("phrase"), &[body, before, after]));
        }
        if let Some(test) = self.test(body, before) {
            let unmoved = self.store.new_compound(Atom::EQUALS, &[before, after]);
            return Ok(self.store.new_compound(Atom::COMMA, &[test, unmoved]));
        }
        let arguments = Arguments::from_slice(self.store.arguments(body));
        Ok(match (self.store.functor(body), &arguments[..]) {
            (Some((Atom::NIL, _)), []) | (Some((Atom::DOT, _)), [_, _]) => {
                match_terminals(self.store, body, before, after)?
            }
            (Some((name @ (Atom::COMMA | Atom::IF | Atom::SOFT_IF), _)), &[first, second]) => {
                self.sequence(name, first, Part { body: second, ..part })
            }
            (Some((Atom::SEMICOLON | Atom::BAR, _)), &[first, second]) => {
                let choice = self.store.new_compound(Atom::SEMICOLON, &arguments);
                self.defer(choice, 0, Part { body: first, ..part });
                self.defer(choice, 1, Part { body: second, ..part })
            }
            (Some((Atom::INDEXED, _)), &[inner, _]) => {
                let indexed = self.store.new_compound(Atom::INDEXED, &arguments);
                self.defer(indexed, 0, Part { body: inner, ..part })
            }
            (Some((Atom::COLON, _)), &[_, inner]) => {
                let qualified = self.store.new_compound(Atom::COLON, &arguments);
                self.defer(qualified, 1, Part { body: inner, ..part })
            }
            _ => extend(self.store, body, before, after)?,
        })
    }

    /// The goal for a body that consumes nothing.
    fn test(&mut self, body: Word, before: Word) -> Option<Word> {
        match (self.store.functor(body)?.0, self.store.arguments(body)) {
            (Atom::CUT, []) => Some(body),
            (Atom::CURLY, []) => Some(Atom::TRUE.into()),
            (Atom::CURLY, &[goal]) => Some(goal),
            (Atom::NOT_PROVABLE, &[body]) => {
                let after = self.store.new_variable();
                let negation = self.store.new_compound(Atom::NOT_PROVABLE, &[body]);
                Some(self.defer(negation, 0, Part { body, before, after }))
            }
            _ => None,
        }
    }

    /// `first`, then `rest`, whose lists are those of the whole sequence.
    fn sequence(&mut self, connective: Atom, first: Word, rest: Part) -> Word {
        if let Some(test) = self.test(first, rest.before) {
            let sequence = self.store.new_compound(connective, &[test, rest.body]);
            return self.defer(sequence, 1, rest);
        }
        let middle = self.store.new_variable();
        let sequence = self.store.new_compound(connective, &[first, rest.body]);
        self.defer(sequence, 1, Part { before: middle, ..rest });
        self.defer(sequence, 0, Part { body: first, before: rest.before, after: middle })
    }

    /// Has an argument of a new compound replaced by the goal for `part`.
    fn defer(&mut self, compound: Word, position: usize, part: Part) -> Word {
        self.pending.push((self.store.argument_cells(compound).start + position, part));
        compound
    }
}

/// The terminals of a list that opens the body, and what follows it.
fn leading_terminals(store: &Store, body: Word) -> Result<(Vec<Word>, Option<Word>), Fault> {
    let (first, rest) = store.matching(body, Atom::COMMA).map_or((body, None), |[first, rest]| (first, Some(rest)));
    match store.functor(first) {
        Some((Atom::NIL, 0) | (Atom::DOT, 2)) => Ok((arguments::list(store, first)?, rest)),
        _ => Ok((Vec::new(), Some(body))),
    }
}

/// `Before = [Terminal, ...|After]`.
fn match_terminals(store: &mut Store, list: Word, before: Word, after: Word) -> Result<Word, Fault> {
    let items = arguments::list(store, list)?;
    store.reserve(2 * items.len())?;
    let expected = store.new_list(&items, after);
    Ok(store.new_compound(Atom::EQUALS, &[before, expected]))
}

fn extend(store: &mut Store, nonterminal: Word, before: Word, after: Word) -> Result<Word, Fault> {
    let name = store.functor(nonterminal).filter(|&functor| functor != (Atom::DOT, 2));
    let (name, _) = name.ok_or(Fault::wrong_type("callable", nonterminal))?;
    let arguments: Arguments = store.arguments(nonterminal).iter().copied().chain([before, after]).collect();
    Ok(store.new_compound(name, &arguments))
}
