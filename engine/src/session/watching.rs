//! The commands that show a derivation, a page at a time.

use std::rc::Rc;

use super::event::HostConsole;
use super::query::{Paused, origin_of};
use super::settings::positive_count;
use super::{Error, Event, Flow, Host, Session, View};
use crate::machine::{Console, World};
use crate::program::Clause;
use crate::views::ports::PortRecorder;
use crate::views::proof::Prover;
use crate::views::trace::Tracer;
use crate::views::tree::TreeRecorder;
use crate::views::watch::{Recorder, Turn, Watch};
use crate::views::why::Explainer;

type NextPage = dyn FnMut(Option<u64>, &mut World, &mut dyn Console) -> Turn<View>;

/// A derivation that is being shown, between two pages.
pub(super) struct Showing {
    query: Rc<Clause>,
    next_page: Box<NextPage>,
}

impl Session {
    pub(super) fn trace(&mut self, query: Clause, host: &mut dyn Host) -> Flow {
        self.show::<Tracer<false>>(query, View::Trace, host)
    }

    pub(super) fn ports(&mut self, query: Clause, host: &mut dyn Host) -> Flow {
        self.show::<PortRecorder>(query, View::Ports, host)
    }

    pub(super) fn tree(&mut self, query: Clause, host: &mut dyn Host) -> Flow {
        self.show::<TreeRecorder>(query, View::Tree, host)
    }

    pub(super) fn proof(&mut self, query: Clause, host: &mut dyn Host) -> Flow {
        self.show::<Prover>(query, View::Proofs, host)
    }

    pub(super) fn why(&mut self, query: Clause, host: &mut dyn Host) -> Flow {
        self.show::<Explainer>(query, View::Why, host)
    }

    /// The live derivation outlasts other queries, until it ends or another one starts.
    pub(super) fn step(&mut self, count: &str, query: Option<Clause>, host: &mut dyn Host) -> Flow {
        let steps = if count.is_empty() { None } else { Some(positive_count(count, "step")?) };
        let (showing, steps) = match (query, self.live.take()) {
            (Some(query), _) => (self.start_showing::<Tracer<true>>(query, View::Step, host), Some(0)),
            (None, Some(showing)) => (showing, steps),
            (None, None) if self.has_stepped => {
                host.emit(Event::Note("The derivation has ended. `:step QUERY` starts another.".to_owned()));
                return Ok(());
            }
            (None, None) => {
                return Err(Error::runtime("No derivation is under way. `:step QUERY` starts one.".to_owned()).into());
            }
        };
        self.has_stepped = true;
        self.live = self.turn_page(showing, steps, host)?;
        Ok(())
    }

    /// Shows a page, and leaves the rest for `:more`.
    pub(super) fn show_more(&mut self, showing: Showing, steps: Option<u64>, host: &mut dyn Host) -> Flow {
        self.paused = self.turn_page(showing, steps, host)?.map(Paused::View);
        Ok(())
    }

    fn show<R: Recorder + 'static>(&mut self, query: Clause, view: fn(R::Page) -> View, host: &mut dyn Host) -> Flow {
        self.paused = None;
        let showing = self.start_showing::<R>(query, view, host);
        self.show_more(showing, None, host)
    }

    fn start_showing<R: Recorder + 'static>(
        &mut self,
        query: Clause,
        view: fn(R::Page) -> View,
        host: &mut dyn Host,
    ) -> Showing {
        self.note_ignored_indices(&query, host);
        let query = Rc::new(query);
        let mut watch = Watch::<R>::new(query.clone(), origin_of(&query).syntax, self.settings.rules, &mut self.world);
        let next_page = move |steps, world: &mut World, console: &mut dyn Console| {
            let Turn { page, sequel } = watch.turn(steps, world, console);
            Turn { page: page.map(view), sequel }
        };
        Showing { query, next_page: Box::new(next_page) }
    }

    /// Gives the derivation back if it has another page. An error comes after the page that leads up to it.
    fn turn_page(&mut self, mut showing: Showing, steps: Option<u64>, host: &mut dyn Host) -> Flow<Option<Showing>> {
        self.renew_budget();
        let Turn { page, sequel } = (showing.next_page)(steps, &mut self.world, &mut HostConsole(host));
        page.into_iter().for_each(|page| host.emit(Event::View(page)));
        let goes_on = sequel.map_err(|abort| self.aborted(abort, origin_of(&showing.query)))?;
        Ok(goes_on.then_some(showing))
    }
}
