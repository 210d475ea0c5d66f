//! Sets of terms that survive backtracking, with which `distinct/2` knows what it has seen.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits::Account;
use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault};
use crate::store::Fingerprint;
use crate::term::Word;

pub const TOPIC: Topic = Topic {
    title: "All solutions",
    builtins: &[
        Builtin::new("$new_sieve", "Sieve", Test(open), ""),
        Builtin::new("$sift", "Sieve, Term", Test(sift), ""),
        Builtin::new("$drop_sieve", "Sieve", Test(close), ""),
    ],
};

#[derive(Default)]
pub struct Sieves {
    open: FxHashMap<usize, Sieve>,
    made: usize,
}

struct Sieve {
    seen: FxHashSet<Fingerprint>,
    account: Account,
}

fn number(sieve: Word) -> Result<usize, Fault> {
    sieve.to_integer().map(|number| number as usize).ok_or(Fault::wrong_type("integer", sieve))
}

fn open(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (account, sieves) = (context.world.limits.account(), &mut context.world.sieves);
    sieves.made += 1;
    sieves.open.insert(sieves.made, Sieve { seen: FxHashSet::default(), account });
    Ok(context.store.unify(arguments[0], Word::count(sieves.made)))
}

/// Succeeds for a term of which the sieve has seen no variant.
fn sift(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let Some(sieve) = context.world.sieves.open.get_mut(&number(arguments[0])?) else { return Ok(false) };
    let stored = context.store.save(&arguments[1..])?;
    // Solutions that leave constraints may differ in how those tie them to other variables.
    if !stored.constraints().is_empty() {
        return Ok(true);
    }
    let is_new = sieve.seen.insert(stored.fingerprint());
    if is_new {
        sieve.account.report(sieve.account.held() + stored.bytes())?;
    }
    Ok(is_new)
}

fn close(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    Ok(context.world.sieves.open.remove(&number(arguments[0])?).is_some())
}
