//! Type tests.

use crate::machine::matching::has_type;
use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::program::TypeTest;
use crate::store::ListEnd;

/// An entry for a test that the compiler also knows.
macro_rules! compiled {
    ($name:literal, $test:ident, $help:literal) => {
        tested!($name, |store, term| has_type(store, TypeTest::$test, term), $help).iso()
    };
}

macro_rules! tested {
    ($name:literal, |$store:ident, $term:ident| $holds:expr, $help:literal) => {
        Builtin::new(
            $name,
            "@Term",
            Test(|context, arguments| {
                let ($store, $term) = (&*context.store, arguments[0]);
                Ok($holds)
            }),
            $help,
        )
    };
}

pub const TOPIC: Topic = Topic {
    title: "Type tests",
    builtins: &[
        compiled!("var", Var, "Term is an unbound variable."),
        compiled!("nonvar", Nonvar, "Term is not an unbound variable."),
        compiled!("atom", Atom, "Term is an atom."),
        compiled!("number", Number, "Term is an integer, a fraction or a float."),
        compiled!("integer", Integer, "Term is an integer."),
        compiled!("float", Float, "Term is a float."),
        compiled!("atomic", Atomic, "Term is an atom or a number."),
        compiled!("compound", Compound, "Term has arguments."),
        compiled!("callable", Callable, "Term is an atom or a compound."),
        tested!("rational", |store, term| store.number(term).is_some(), "Term is an integer or a fraction."),
        tested!("is_list", |store, term| store.skip_list(term).1 == ListEnd::Nil, "Term is a list that ends in []."),
        tested!("ground", |store, term| store.first_variable(term).is_none(), "Term holds no variable.").iso(),
        tested!("acyclic_term", |store, term| !store.is_cyclic(term), "Term is a finite tree.").iso(),
        tested!("cyclic_term", |store, term| store.is_cyclic(term), "Term is an infinite tree."),
    ],
};
