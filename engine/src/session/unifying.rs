//! The command `:unify`.

use super::{Error, Event, Flow, Host, Session, View};
use crate::answer::Style;
use crate::program::Clause;
use crate::syntax::Sentence;
use crate::views::unification::{Equations, Unification, Verdict};

impl Session {
    pub(super) fn unify(&mut self, written: &Sentence, goal: Clause, host: &mut dyn Host) -> Flow {
        let refusal = "`:unify` takes equations, as in `:unify f(X, b) = f(a, Y).` or `:unify ff(x, 2) = ff(1, y)?`";
        let equations = Equations::of(written, self.world.flags.occurs_check);
        let equations = equations.ok_or_else(|| Error::runtime(refusal.to_owned()))?;
        let style = Style { syntax: written.syntax, operators: &self.world.operators };
        let (stages, verdict) = equations.solve(&style, &self.world.limits).map_err(|stop| self.stopped(stop))?;
        let verdict = match verdict {
            Some(verdict) => verdict,
            None => {
                let mut query = self.new_query(goal, host);
                self.next_answer(&mut query, host)?.map_or(Verdict::Unsolvable, |found| Verdict::Solved(found.into()))
            }
        };
        host.emit(Event::View(View::Unification(Unification { syntax: written.syntax, stages, verdict })));
        Ok(())
    }
}
