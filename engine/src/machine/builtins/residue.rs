//! The constraints that remain on a term, as goals.

use crate::answer::residual_goals;
use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault};
use crate::term::Word;

pub const TOPIC: Topic = Topic {
    title: "Constraints and coroutines",
    builtins: &[Builtin::new(
        "copy_term",
        "@Term, -Copy, -Goals",
        Test(copy_with_goals),
        "Copy is Term with new, free variables, and Goals would put Term's constraints on them.",
    )],
};

fn copy_with_goals(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let stored = context.store.probe(|store| {
        let goals = residual_goals(store, &arguments[..1])?;
        let goals = store.new_list(&goals, Word::NIL);
        store.save_unconstrained(&[arguments[0], goals])
    })?;
    let store = &mut *context.store;
    let base = store.load_unconstrained(&stored)?;
    Ok(store.unify(arguments[1], store.cell(base)) && store.unify(arguments[2], store.cell(base + 1)))
}
