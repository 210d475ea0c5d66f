//! A clause laid out one goal a line, for `listing/1` and `portray_clause/1`.

use super::operators::{ARGUMENT_PRIORITY, MAX_PRIORITY};
use super::writer::{WriteOptions, Writer};
use crate::limits::{Limits, Stop};
use crate::syntax::{Formula, Role};
use crate::term::{Atom, Node, NodeId, Tree};

const INDENT: &str = "    ";
/// Deeper goals are indented no further, which keeps the text linear in the clause.
const MAX_LEVEL: usize = 16;
const NEGATION_PRIORITY: u16 = 900;

/// The control constructs that get a block of their own, with their priorities and their signs in the margin.
const BRANCHES: [(Atom, u16, &str); 3] =
    [(Atom::SEMICOLON, 1100, ";   "), (Atom::IF, 1050, "->  "), (Atom::SOFT_IF, 1050, "*-> ")];

enum Task {
    /// Goals in a place that allows this priority.
    Body {
        id: NodeId,
        level: usize,
        priority: u16,
    },
    Line {
        level: usize,
        margin: &'static str,
    },
    Sign(&'static str),
}

/// Writes a clause with its full stop and line end. Variables keep the names that they have in `tree`.
pub fn write_clause(tree: &Tree, root: NodeId, options: &WriteOptions, limits: &Limits) -> Result<Formula, Stop> {
    let mut writer = Writer::new(tree, WriteOptions { spacing: true, ..*options }, limits);
    let rule = [Atom::NECK, Atom::GRAMMAR_ARROW].into_iter().find_map(|neck| Some((neck, tree.binary(root, neck)?)));
    match (rule, tree.children(root)) {
        (Some((Atom::NECK, (head, body))), _) if *tree.node(body) == Node::Atom(Atom::TRUE) => {
            writer.write(head, MAX_PRIORITY - 1)?;
        }
        (Some((neck, (head, body))), _) => {
            writer.write(head, ARGUMENT_PRIORITY - 1)?;
            writer.printer.push(Role::Punctuation, " ");
            writer.printer.push(Role::Operator, neck.text());
            new_line(&mut writer, 1, "");
            write_body(&mut writer, tree, body)?;
        }
        (None, &[body]) if *tree.node(root) == Node::Compound(Atom::NECK) => {
            writer.printer.push(Role::Operator, ":-");
            writer.printer.push(Role::Punctuation, " ");
            writer.write(body, MAX_PRIORITY - 1)?;
        }
        (None, _) => writer.write(root, MAX_PRIORITY)?,
    }
    writer.token(Role::Punctuation, ".\n");
    Ok(writer.printer.finish())
}

fn new_line(writer: &mut Writer, level: usize, margin: &str) {
    writer.printer.push(Role::Punctuation, &format!("\n{}{margin}", INDENT.repeat(level.min(MAX_LEVEL))));
}

fn write_body(writer: &mut Writer, tree: &Tree, body: NodeId) -> Result<(), Stop> {
    let mut tasks = vec![Task::Body { id: body, level: 1, priority: 1000 }];
    while writer.printer.goes_on(tasks.len())?
        && let Some(task) = tasks.pop()
    {
        match task {
            Task::Sign(sign) => writer.printer.push(Role::Punctuation, sign),
            Task::Line { level, margin } => new_line(writer, level, margin),
            Task::Body { id, level, priority } => match control(tree, id, level, priority) {
                Some(parts) => tasks.extend(parts.into_iter().rev()),
                None => write_goal(writer, tree, id)?,
            },
        }
    }
    Ok(())
}

fn write_goal(writer: &mut Writer, tree: &Tree, goal: NodeId) -> Result<(), Stop> {
    match (tree.node(goal), tree.children(goal)) {
        (Node::Compound(Atom::NOT_PROVABLE), &[negated]) => {
            writer.printer.push(Role::Operator, Atom::NOT_PROVABLE.text());
            writer.printer.push(Role::Punctuation, " ");
            writer.write(negated, NEGATION_PRIORITY)
        }
        _ => writer.write(goal, ARGUMENT_PRIORITY - 1),
    }
}

/// The parts of a control construct, in the order of the text.
fn control(tree: &Tree, id: NodeId, level: usize, allowed: u16) -> Option<[Task; 4]> {
    let body = |id, priority| Task::Body { id, level, priority };
    let (priority, (left, right), margin) = match tree.binary(id, Atom::COMMA) {
        Some(goals) => (1000, goals, None),
        None => {
            BRANCHES.iter().find_map(|&(name, priority, sign)| Some((priority, tree.binary(id, name)?, Some(sign))))?
        }
    };
    Some(if priority > allowed {
        let inside = Task::Body { id, level: level + 1, priority: MAX_PRIORITY };
        [Task::Sign("(   "), inside, Task::Line { level, margin: "" }, Task::Sign(")")]
    } else if let Some(margin) = margin {
        [
            body(left, priority - 1),
            Task::Line { level: level - 1, margin: "" },
            Task::Sign(margin),
            body(right, priority),
        ]
    } else {
        [body(left, priority - 1), Task::Sign(","), Task::Line { level, margin: "" }, body(right, priority)]
    })
}
