//! The command `:plot`.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::event::HostConsole;
use super::query::origin_of;
use super::{End, Error, Event, Flow, Host, Session, View};
use crate::answer::{Style, answer};
use crate::derivation::{Derivation, Outcome, Surroundings};
use crate::limits::Stop;
use crate::machine::evaluate;
use crate::program::{Clause, Origin};
use crate::store::{Kind, Sort, Store, Term};
use crate::syntax::shortened;
use crate::term::{Atom, Word};
use crate::views::plot::{self, Sketch};

const MAX_STEPS: u64 = 1_000_000;
const MAX_ANSWERS: u64 = 1000;
/// The most lines and holes in all, of which a point has two.
const MAX_SIZE: usize = 2000;

/// A plotted variable: its name, and its place among the query's.
type Axis = (Atom, usize);

impl Session {
    pub(super) fn plot(&mut self, names: &str, goal: Clause, host: &mut dyn Host) -> Flow {
        let goal = Rc::new(goal);
        let origin = origin_of(&goal);
        let axes = axes(names, origin)?;
        self.make_way();
        self.note_ignored_indices(&goal, host);
        let mut derivation = Derivation::new(goal.clone(), self.settings.rules, &mut self.world);
        let (mut sketches, mut seen, mut answers, mut size) = (Vec::new(), FxHashSet::default(), 0, 0);
        derivation.allow_some_effort();
        let cut_after = loop {
            let mut around = Surroundings { world: &mut self.world, console: &mut HostConsole(host), observer: None };
            match derivation.run(MAX_STEPS.saturating_sub(derivation.steps()), &mut around) {
                Outcome::Answer if answers == MAX_ANSWERS => break Some(format!("{MAX_ANSWERS} answers")),
                Outcome::Answer => answers += 1,
                Outcome::Exhausted => break None,
                Outcome::BudgetSpent => break Some(format!("{} steps", derivation.steps())),
                Outcome::Aborted(abort) => return Err(self.aborted(abort, origin)),
            }
            let sketch = self.sketch(&mut derivation, axes, origin)?;
            if seen.insert(sketch.answer.text.clone()) {
                size += sketch.size();
                if size > MAX_SIZE {
                    break Some(format!("{MAX_SIZE} lines"));
                }
                sketches.push(sketch);
            }
        };
        self.world.end_query();
        if answers == 0 && cut_after.is_none() {
            host.emit(Event::End(End { answers, exhausted: true, steps: None }));
            return Ok(());
        }
        let plot = plot::plot(axes.map(|axis| axis.0.text().to_owned()), sketches, cut_after, &self.world.limits);
        host.emit(Event::View(View::Plot(plot.map_err(|stop| self.stopped(stop))?)));
        Ok(())
    }

    fn sketch(&self, derivation: &mut Derivation, axes: [Axis; 2], origin: &Origin) -> Flow<Sketch> {
        let variables = axes.map(|(name, place)| (name, derivation.variables()[place]));
        let (held, store) = (derivation.held_goals(), derivation.store());
        let style = Style { syntax: origin.syntax, operators: &self.world.operators };
        let sketch = store.probe(|store| {
            let answer = answer(store, &variables, &held, &style)?;
            Ok(match variables.map(|(_, value)| self.coordinate(store, value)) {
                [Err(stop), _] | [_, Err(stop)] => return Err(stop),
                [Ok(Some(x)), Ok(Some(y))] => Ok(Sketch::new(answer, store, [x, y])?),
                [Ok(x), _] => Err((axes[usize::from(x.is_some())].0.text(), answer.text)),
            })
        });
        sketch.map_err(|stop| self.stopped(stop))?.map_err(|(name, answer)| {
            let answer = shortened(&answer, 200);
            Error::runtime(format!("`:plot` draws numbers, but `{name}` is not one in the answer {answer}.")).into()
        })
    }

    /// A value as an exact number or a numeric variable, if it can be one.
    fn coordinate(&self, store: &mut Store, value: Word) -> Result<Option<Word>, Stop> {
        if let Term::Float(_) = store.term(store.deref(value)) {
            let fraction = store.new_compound(Atom::new("rationalize"), &[value]);
            return Ok(evaluate(store, &self.world, fraction).ok());
        }
        Ok(store.post(&Kind::Sort(Sort::NUM), &[value])?.then_some(value))
    }
}

fn axes(names: &str, origin: &Origin) -> Result<[Axis; 2], Error> {
    let (horizontal, vertical) = names.split_once(' ').expect("the reader gives two words");
    if horizontal == vertical {
        return Err(Error::runtime(format!("`:plot` needs two different variables, not `{horizontal}` twice.")));
    }
    let known = || origin.names.iter().map(|(name, _)| name.text());
    let axis = |name: &str| {
        known().position(|known| known == name).map(|place| (Atom::new(name), place)).ok_or_else(|| {
            let others = match known().collect::<Vec<_>>().join(", ") {
                none if none.is_empty() => "which has none".to_owned(),
                others => format!("which has {others}"),
            };
            Error::runtime(format!("`{name}` is not a variable of the query, {others}."))
        })
    };
    Ok([axis(horizontal)?, axis(vertical)?])
}
