//! `t = e[u]`: a tree by its label and its list of daughters.

use super::suspension::Wait;
use super::variable::News;
use super::{Refusal, Solving, Sort, Store};
use crate::limits::Stop;
use crate::term::{Atom, Word};

impl Store {
    pub(super) fn post_shape(&mut self, tree: Word, label: Word, daughters: Word) -> Solving {
        self.restrict(label, Sort::LEAF)?;
        let (known, _) = self.open_end(daughters)?;
        let tree = self.restrict(tree, if known > 0 { Sort::BRANCH } else { Sort::LEAF | Sort::BRANCH })?;
        let (label, (_, end)) = (self.deref(label), self.open_end(daughters)?);
        if !tree.is_variable() || self.link(tree).is_some() {
            let (its_label, its_daughters) = self.split_tree(tree).ok_or(Refusal::Unsolvable)?;
            self.equate(label, its_label)?;
            return self.equate(daughters, its_daughters);
        }
        if (known == 0 && end.is_none()) || self.sort_of(tree).is_within(Sort::LEAF) {
            self.equate(daughters, Word::NIL)?;
            return self.equate(tree, label);
        }
        if end.is_none() && !label.is_variable() {
            let built = self.join_tree(label, daughters, known)?;
            return self.equate(tree, built);
        }
        self.schedule_watchers(tree.address(), News::Narrowed);
        let link = self.suspend(Wait::Shape, [tree, label, daughters], &[tree, label, end.unwrap_or(Word::NIL)]);
        self.set_link(tree, link);
        Ok(())
    }

    /// The label and daughters of a dereferenced term, where they are stated. A list has none.
    pub(super) fn split_tree(&mut self, tree: Word) -> Option<(Word, Word)> {
        let sort = self.sort_of(tree);
        if tree.is_variable() {
            let (wait, [_, label, daughters]) = self.suspended(self.link(tree)?);
            return (wait == Wait::Shape).then_some((label, daughters));
        }
        if sort != Sort::BRANCH {
            return sort.is_within(Sort::LEAF).then_some((tree, Word::NIL));
        }
        let (name, _) = self.functor(tree)?;
        let arguments = self.arguments(tree).to_vec();
        let (label, daughters) = match &arguments[..] {
            [label, daughters @ ..] if name == Atom::LABELLED => (*label, daughters),
            daughters => (name.into(), daughters),
        };
        Some((label, self.new_list(daughters, Word::NIL)))
    }

    fn join_tree(&mut self, label: Word, daughters: Word, count: usize) -> Result<Word, Stop> {
        self.reserve(count)?;
        // `'.'/2` is the list cell, so the character `'.'` labels a pair the way that numbers do.
        let name = label.to_atom().filter(|&name| (name, count) != (Atom::DOT, 2));
        let spelled_label = name.is_none().then_some(label);
        let arguments: Vec<Word> = spelled_label.into_iter().chain(self.list_items(daughters, count)).collect();
        Ok(self.new_compound(name.unwrap_or(Atom::LABELLED), &arguments))
    }
}
