//! The constraints on trees and lists as goals, and goals that wait.

use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::store::Kind;
use crate::syntax::marseille::sort_named;
use crate::term::Word;

const FREEZE: &str = "Proves Goal as soon as X has a value.";
const KNOWN: &str = "X is more than a variable: a constant, or a tree whose label and number of daughters are known.";

pub const TOPIC: Topic = Topic {
    title: "Constraints and coroutines",
    builtins: &[
        Builtin::new(
            "eq",
            "?X, ?Y",
            Test(|context, terms| post(context, &Kind::Equal, terms)),
            "X and Y are equal trees.",
        ),
        Builtin::new(
            "dif",
            "?X, ?Y",
            Test(|context, terms| post(context, &Kind::Differ, terms)),
            "X and Y are different trees, now and whatever is learnt later.",
        ),
        Builtin::new("conc3", "?Front, ?Back, ?Whole", Test(concatenate), "The list Whole is Front followed by Back."),
        Builtin::new(
            "size",
            "?List, ?Length",
            Test(|context, terms| post(context, &Kind::Length, terms)),
            "List has Length elements.",
        ),
        Builtin::new("mult", "?X, ?Y, ?Product", Test(multiply), "Product is X times Y. It waits until it is linear."),
        Builtin::new(
            "div",
            "?X, ?Y, ?Quotient",
            Test(divide),
            "Quotient is X over Y, which is not 0. It waits until it is linear.",
        ),
        Builtin::new(
            "tree_parts",
            "?Tree, ?Label, ?Daughters",
            Test(|context, terms| post(context, &Kind::Shape, terms)),
            "Tree has this label and list of daughters: t = e[u] in Marseille syntax.",
        ),
        Builtin::new(
            "of_sort",
            "?Tree, +Sort",
            Test(of_sort),
            "Tree is of the sort id, char, bool, num, irint, list or leaf.",
        ),
        Builtin::new("freeze", "?X, :Goal", Test(|context, terms| post(context, &Kind::Freeze, terms)), FREEZE),
        Builtin::new("geler", "?X, :Goal", Test(|context, terms| post(context, &Kind::Freeze, terms)), FREEZE),
        Builtin::new("$delay", "Watched, Goal, Shown", Test(|context, terms| post(context, &Kind::Delay, terms)), ""),
        Builtin::new("known", "@X", Test(|_, terms| Ok(!terms[0].is_variable())), KNOWN),
        Builtin::new("bound", "@X", Test(|_, terms| Ok(!terms[0].is_variable())), KNOWN),
        Builtin::new("free", "@X", Test(|_, terms| Ok(terms[0].is_variable())), "X has no value yet."),
        Builtin::new("nonground", "@Term", Test(nonground), "Term holds a variable."),
        Builtin::new("nonground", "@Term, -Variable", Test(nonground), "Variable is the first variable of Term."),
    ],
};

fn post(context: &mut Context, kind: &Kind, terms: &[Word]) -> Result<bool, Fault> {
    Ok(context.store.post(kind, terms)?)
}

fn post_result_first(context: &mut Context, kind: &Kind, arguments: &[Word]) -> Result<bool, Fault> {
    post(context, kind, &[arguments[2], arguments[0], arguments[1]])
}

fn concatenate(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    post_result_first(context, &Kind::Concatenation, arguments)
}

fn multiply(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    post_result_first(context, &Kind::Product, arguments)
}

fn divide(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    post_result_first(context, &Kind::Quotient, arguments)
}

fn of_sort(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let name = arguments::atom(arguments[1])?.text();
    let sort = sort_named(name);
    post(context, &Kind::Sort(sort.ok_or(Fault::Domain("sort", arguments[1]))?.into()), arguments)
}

fn nonground(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let Some(variable) = context.store.first_variable(arguments[0]) else { return Ok(false) };
    Ok(arguments.get(1).is_none_or(|&found| context.store.unify(found, variable)))
}
