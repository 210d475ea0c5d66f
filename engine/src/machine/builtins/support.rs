//! Small things that the library cannot do in Prolog.

use std::time::{SystemTime, UNIX_EPOCH};

use super::arguments;
use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault};
use crate::store::ListEnd;
use crate::term::Word;

pub const TOPIC: Topic = Topic {
    title: "Terms",
    builtins: &[
        Builtin::new("copy_term_nat", "?Term, -Copy", Test(copy_plain), "Like copy_term/2, without the constraints."),
        Builtin::new("$is_partial_list", "Term", Test(is_partial_list), ""),
        Builtin::new("$seconds_since_1970", "Seconds", Test(now), ""),
        Builtin::new("$declare_library", "Name", Test(declare_library), ""),
        Builtin::new("$warn", "Text", Test(warn), ""),
    ],
};

fn copy_plain(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let stored = context.store.save_unconstrained(&arguments[..1])?;
    let copy = context.store.load(&stored)?;
    Ok(context.store.unify(arguments[1], copy))
}

fn is_partial_list(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    Ok(matches!(context.store.skip_list(arguments[0]).1, ListEnd::Variable(_)))
}

fn now(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let seconds =
        context.store.new_float(SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs_f64());
    Ok(context.store.unify(arguments[0], seconds))
}

fn declare_library(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    context.world.operators.declare_library(&arguments::text(context.store, arguments[0])?);
    Ok(true)
}

fn warn(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    context.console.warning(arguments::text(context.store, arguments[0])?.into_owned());
    Ok(true)
}
