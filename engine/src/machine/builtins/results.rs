//! Building the results of a built-in, within the memory budget.

use crate::machine::Fault;
use crate::store::Store;
use crate::syntax::edinburgh::read_number;
use crate::term::{Atom, Node, Word};

pub fn new_atom(store: &Store, text: &str) -> Result<Word, Fault> {
    store.update_account();
    store.limits().afford(text.len())?;
    Ok(Atom::new(text).into())
}

pub fn new_name(text: &str) -> Word {
    Atom::new(text).into()
}

pub fn new_list(store: &mut Store, items: &[Word]) -> Result<Word, Fault> {
    store.reserve(2 * items.len())?;
    Ok(store.new_list(items, Word::NIL))
}

pub fn new_chars(store: &mut Store, text: &str) -> Result<Word, Fault> {
    new_letters(store, text, |letter| Atom::from_char(letter).into())
}

pub fn new_codes(store: &mut Store, text: &str) -> Result<Word, Fault> {
    new_letters(store, text, |letter| Word::count(letter as usize))
}

fn new_letters(store: &mut Store, text: &str, item: impl Fn(char) -> Word) -> Result<Word, Fault> {
    store.reserve(2 * text.len())?;
    Ok(text.chars().rev().fold(Word::NIL, |list, letter| store.new_cons(item(letter), list)))
}

/// Unifies a result with a new list of these items.
pub fn unify_list(store: &mut Store, result: Word, items: &[Word]) -> Result<bool, Fault> {
    let list = new_list(store, items)?;
    Ok(store.unify(result, list))
}

/// Unifies two rows of terms pairwise.
pub fn unify_all(store: &mut Store, left: &[Word], right: &[Word]) -> bool {
    left.iter().zip(right).all(|(&left, &right)| store.unify(left, right))
}

pub fn unify_atom(store: &mut Store, result: Word, text: &str) -> Result<bool, Fault> {
    Ok(store.unify(result, new_atom(store, text)?))
}

/// The number that a whole text reads as; with `strict`, only as ISO spells numbers.
pub fn new_numeral(store: &mut Store, text: &str, strict: bool) -> Option<Word> {
    match read_number(text, strict) {
        Ok(Node::Number(number)) => Some(store.new_number(&number)),
        Ok(Node::Float(float)) => Some(store.new_float(float)),
        _ => None,
    }
}
