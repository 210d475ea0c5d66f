//! The table of commands, with their help.

use std::sync::LazyLock;

use super::{Error, Event, Flow, Host, Session};
use crate::program::Clause;
use crate::syntax::Sentence;
use crate::syntax::cell::{Argument, CommandShape, without_last_sign};

type Plain = fn(&mut Session, &str, &mut dyn Host) -> Flow;

#[derive(Clone, Copy)]
enum Run {
    /// Takes the rest of its line.
    Text(Plain),
    Query(fn(&mut Session, Clause, &mut dyn Host) -> Flow),
    /// Takes a query, also as it was written.
    Written(fn(&mut Session, &Sentence, Clause, &mut dyn Host) -> Flow),
    QueryOrNumber(fn(&mut Session, &str, Option<Clause>, &mut dyn Host) -> Flow),
    TwoWordsAndQuery(fn(&mut Session, &str, Clause, &mut dyn Host) -> Flow),
}

pub(super) struct Command {
    pub name: &'static str,
    pub usage: &'static str,
    pub help: &'static str,
    run: Run,
}

const fn command(name: &'static str, usage: &'static str, run: Run, help: &'static str) -> Command {
    Command { name, usage, help, run }
}

pub(super) static COMMANDS: &[Command] = &[
    command("help", "[NAME]", Run::Text(Session::help), "Explains a command, a predicate or a topic."),
    command(
        "list",
        "[NAME]",
        Run::Text(Session::list),
        "Shows the program, with the cell that each predicate came from.",
    ),
    command(
        "more",
        "[N]",
        Run::Text(Session::more),
        "Gives the next answers of the last query, or goes on with a view that was cut.",
    ),
    command("limit", "[N|all]", Run::Text(Session::set_limit), "Sets how many answers come at a time."),
    command(
        "add",
        "",
        Run::Text(add),
        "Makes the rules after it in the cell add to their predicates, not replace them.",
    ),
    command("load", "FILE", Run::Text(Session::load), "Reads a program (.p3, .pl), or a table (.csv, .tsv) as facts."),
    command("save", "FILE", Run::Text(Session::save), "Writes the program as a file that loads again."),
    command("reset", "", Run::Text(reset), "Forgets the program and the settings."),
    command("syntax", "[marseille|edinburgh|auto]", Run::Text(Session::set_syntax), "Fixes the syntax of cells."),
    command("memory", "[SIZE]", Run::Text(Session::set_memory), "Sets the memory budget, such as 512M or 4G."),
    command(
        "strategy",
        "[stack|queue|indexed-stack [N]|goal-tree [N]]",
        Run::Text(Session::set_strategy),
        "Picks the computation rule. N is the index of the goals that carry none.",
    ),
    command(
        "search",
        "[depth|breadth|deepening]",
        Run::Text(Session::set_search),
        "Picks the walk of the search tree.",
    ),
    command("count", "QUERY", Run::Query(Session::count), "Runs a query to its end, and counts its answers and steps."),
    command("compare", "QUERY", Run::Query(Session::compare), "Counts answers and steps under every strategy."),
    command("time", "QUERY", Run::Query(Session::time), "Runs a query to its end, and reports its time and memory."),
    command(
        "trace",
        "QUERY",
        Run::Query(Session::trace),
        "Shows the states of the machine, and the rule used at each step.",
    ),
    command(
        "step",
        "QUERY | [N]",
        Run::QueryOrNumber(Session::step),
        "Starts a live derivation, or takes its next N steps.",
    ),
    command("ports", "QUERY", Run::Query(Session::ports), "Shows each goal's CALL, EXIT, REDO and FAIL."),
    command("tree", "QUERY", Run::Query(Session::tree), "Draws the search tree."),
    command("proof", "QUERY", Run::Query(Session::proof), "Shows the proof tree of each answer."),
    command(
        "why",
        "QUERY",
        Run::Query(Session::why),
        "Shows where a query's branches die, and which constraints conflict.",
    ),
    command("unify", "A = B", Run::Written(Session::unify), "Unifies two terms, one equation at a time."),
    command(
        "plot",
        "X Y QUERY",
        Run::TwoWordsAndQuery(Session::plot),
        "Draws the region of the plane that the answers allow.",
    ),
];

pub(super) static SHAPES: LazyLock<Vec<CommandShape>> = LazyLock::new(|| {
    let argument = |run| match run {
        Run::Text(_) => Argument::Text,
        Run::Query(_) | Run::Written(_) => Argument::Query,
        Run::QueryOrNumber(_) => Argument::QueryOrNumber,
        Run::TwoWordsAndQuery(_) => Argument::TwoWordsAndQuery,
    };
    COMMANDS.iter().map(|command| CommandShape { name: command.name, argument: argument(command.run) }).collect()
});

pub(super) fn find(name: &str) -> Option<&'static Command> {
    COMMANDS.iter().find(|command| command.name == name)
}

impl Session {
    pub(super) fn run_command(
        &mut self,
        name: &str,
        argument: &str,
        query: Option<(Sentence, Clause)>,
        host: &mut dyn Host,
    ) -> Flow {
        match (find(name).map(|command| command.run), query) {
            (Some(Run::Text(run)), _) => run(self, argument, host),
            (Some(Run::Query(run)), Some((_, query))) => run(self, query, host),
            (Some(Run::Written(run)), Some((written, query))) => run(self, &written, query, host),
            (Some(Run::QueryOrNumber(run)), query) => run(self, argument, query.map(|(_, query)| query), host),
            (Some(Run::TwoWordsAndQuery(run)), Some((_, query))) => run(self, argument, query, host),
            _ => unreachable!("the reader knows the commands' shapes"),
        }
    }
}

/// The cell itself sees to the rules that follow.
fn add(_: &mut Session, argument: &str, _: &mut dyn Host) -> Flow {
    takes_nothing("add", argument)
}

fn reset(session: &mut Session, argument: &str, host: &mut dyn Host) -> Flow {
    takes_nothing("reset", argument)?;
    let mut fresh = Session::within(session.mode, &session.world.limits);
    (fresh.cells_run, fresh.loading) = (session.cells_run, std::mem::take(&mut session.loading));
    if session.mode == super::Mode::Batch {
        fresh.settings.page_size = session.settings.page_size;
    }
    fresh.settings.bypasses_machine = session.settings.bypasses_machine;
    *session = fresh;
    host.emit(Event::Note("The program is empty and the settings are the defaults.".to_owned()));
    Ok(())
}

fn takes_nothing(name: &str, argument: &str) -> Flow {
    if without_last_sign(argument).is_empty() {
        return Ok(());
    }
    Err(Error::runtime(format!("`:{name}` stands alone on its line, but `{argument}` follows it.")).into())
}
