//! Translating grammar rules at run time.

use crate::machine::grammar::{translate_body, translate_rule};
use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault};
use crate::term::{Atom, Tag, Word};

pub const TOPIC: Topic = Topic {
    title: "Grammars",
    builtins: &[
        Builtin::new("dcg_translate_rule", "+Rule, -Clause", Test(rule), "Clause is what a grammar rule stands for."),
        Builtin::new("$phrase_goal", "Body, List, Rest, Goal", Test(phrase_goal), ""),
    ],
};

fn rule(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let clause = translate_rule(context.store, arguments[0])?;
    Ok(context.store.unify(arguments[1], clause))
}

fn phrase_goal(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    if arguments[0].is_variable() {
        return Err(Fault::Instantiation);
    }
    // Only the first cell is looked at, so that a nonterminal that is a variable costs no walk along the input.
    let may_be_list = |list: Word| list.is_variable() || list.tag() == Tag::List || list == Atom::NIL.into();
    if let Some(&other) = arguments[1..3].iter().find(|&&list| !may_be_list(list)) {
        return Err(Fault::Type("list", other));
    }
    let goal = translate_body(context.store, arguments[0], arguments[1], arguments[2])?;
    Ok(context.store.unify(arguments[3], goal))
}
