//! What the library's list predicates ask about a whole list.

use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault};
use crate::store::ListEnd;
use crate::term::Word;

pub const TOPIC: Topic =
    Topic { title: "Lists", builtins: &[Builtin::new("$is_partial_list", "Term", Test(is_partial), "")] };

fn is_partial(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    Ok(matches!(context.store.skip_list(arguments[0]).1, ListEnd::Variable(_)))
}
