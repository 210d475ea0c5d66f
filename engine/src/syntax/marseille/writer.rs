//! Trees, operations and relations as Marseille text, with no more brackets than reading needs.

use std::borrow::Cow;

use unicode_normalization::is_nfc;

use super::lexer::starts_with_two_letters;
use super::precedence::{Level, binding};
use super::sort_name;
use crate::limits::{Limits, Stop};
use crate::number::Number;
use crate::syntax::printer::Printer;
use crate::syntax::quoted::quote;
use crate::syntax::scanner::is_word_part;
use crate::syntax::{Formula, Role};
use crate::term::{Atom, Node, NodeId, Operation, Tree};

#[derive(Clone, Copy, Debug)]
pub struct WriteOptions {
    /// Without it, strings, characters and identifiers are bare.
    pub quoted: bool,
    /// Further characters are `…`.
    pub max_length: Option<usize>,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self { quoted: true, max_length: None }
    }
}

pub fn write(tree: &Tree, root: NodeId, options: &WriteOptions, limits: &Limits) -> Result<Formula, Stop> {
    let printer = Printer::new(options.max_length, limits);
    let mut writer = Writer { tree, quoted: options.quoted, printer, tasks: vec![Task::Term(root, Level::Relation)] };
    while writer.printer.goes_on(writer.tasks.len())?
        && let Some(task) = writer.tasks.pop()
    {
        match task {
            Task::Term(id, loosest) => writer.term(id, loosest),
            Task::Sign(role, sign) => writer.printer.push(role, sign),
        }
    }
    Ok(writer.printer.finish())
}

/// An identifier's text, in quotes if it needs them to read back.
pub fn quote_identifier(name: Atom) -> Cow<'static, str> {
    let text = name.text();
    let is_bare = starts_with_two_letters(text) && text.chars().all(is_word_part) && is_nfc(text);
    if is_bare { text.into() } else { quote(text, '\'').into() }
}

#[derive(Clone, Copy)]
enum Task {
    /// A term, in a place that allows this level or a tighter one.
    Term(NodeId, Level),
    Sign(Role, &'static str),
}

const SPACE: Task = punctuation(" ");
const COMMA: Task = punctuation(", ");

const fn punctuation(sign: &'static str) -> Task {
    Task::Sign(Role::Punctuation, sign)
}

const fn argument(id: NodeId) -> Task {
    Task::Term(id, Level::Equivalence)
}

struct Writer<'a> {
    tree: &'a Tree,
    quoted: bool,
    printer: Printer<'a>,
    tasks: Vec<Task>,
}

impl Writer<'_> {
    /// Schedules tasks that are given in the order of the text, ahead of all others.
    fn next<const N: usize>(&mut self, tasks: [Task; N]) {
        self.tasks.extend(tasks.into_iter().rev());
    }

    fn next_items(&mut self, role: Role, opening: &'static str, items: &[NodeId], closing: &'static str) {
        self.tasks.push(Task::Sign(role, closing));
        for (index, &item) in items.iter().enumerate().rev() {
            self.tasks.push(argument(item));
            self.tasks.extend((index > 0).then_some(COMMA));
        }
        self.tasks.push(Task::Sign(role, opening));
    }

    fn bracket_if(&mut self, needed: bool) {
        if needed {
            self.printer.push(Role::Punctuation, "(");
            self.tasks.push(punctuation(")"));
        }
    }

    fn term(&mut self, id: NodeId, loosest: Level) {
        let tree = self.tree;
        match (tree.node(id), tree.children(id)) {
            (Node::Variable(index), _) => self.printer.push(Role::Variable, &tree.variables[*index].name),
            (Node::Number(number), _) => self.numeral(&number.to_string(), loosest),
            (Node::Float(float), _) if float.is_finite() => self.numeral(&decimal(*float), loosest),
            (Node::Float(float), _) => self.printer.push(Role::Name, &float.to_string().to_lowercase()),
            (Node::Atom(Atom::NIL), _) => self.next_items(Role::ListBracket, "<", &[], ">"),
            (Node::Atom(Atom::TRUE), _) => self.printer.push(Role::Truth, "1'"),
            (Node::Atom(Atom::FALSE), _) => self.printer.push(Role::Truth, "0'"),
            (Node::Atom(name), _) => self.name(if name.to_char().is_some() { Role::Text } else { Role::Name }, *name),
            (Node::Compound(Atom::DOT), [_, _]) => self.list(id, loosest),
            (Node::Compound(Atom::INDEXED), &[goal, index]) => {
                self.next([Task::Term(goal, Level::Primary), punctuation("["), argument(index), punctuation("]")]);
            }
            (Node::Compound(Atom::LABELLED), [label, daughters @ ..]) => {
                self.next([punctuation("]")]);
                self.next_items(Role::ListBracket, "<", daughters, ">");
                self.next([Task::Term(*label, Level::Primary), punctuation("[")]);
            }
            (Node::Compound(name), arguments) => {
                self.name(Role::Name, *name);
                self.next_items(Role::Punctuation, "(", arguments, ")");
            }
            (Node::Operation(operation), operands) => self.operation(*operation, operands, loosest),
        }
    }

    fn name(&mut self, role: Role, name: Atom) {
        if self.quoted {
            self.printer.push(role, &quote_identifier(name))
        } else {
            self.printer.push(role, name.text())
        }
    }

    fn numeral(&mut self, text: &str, loosest: Level) {
        self.bracket_if((text.starts_with('-') || text.contains('/')) && loosest > Level::Product);
        self.printer.push(Role::Number, text);
    }

    fn list(&mut self, id: NodeId, loosest: Level) {
        let (elements, tail) = self.tree.list_parts(id);
        if matches!(self.tree.node(tail), Node::Variable(_) | Node::Operation(_)) {
            self.bracket_if(loosest > Level::Concatenation);
            self.next([Task::Sign(Role::Operator, "."), Task::Term(tail, Level::Concatenation)]);
        } else if !self.tree.is_nil(tail) {
            return self.improper_list(&elements, tail);
        }
        let character = |&element: &NodeId| match self.tree.node(element) {
            Node::Atom(atom) => atom.to_char(),
            _ => None,
        };
        match elements.iter().map(character).collect::<Option<String>>() {
            Some(string) if self.quoted => self.printer.push(Role::Text, &quote(&string, '"')),
            Some(string) => self.printer.push(Role::Text, &string),
            None => self.next_items(Role::ListBracket, "<", &elements, ">"),
        }
    }

    /// Edinburgh's `[a|b]` is no list here, so it is written as the cells that it is made of.
    fn improper_list(&mut self, elements: &[NodeId], tail: NodeId) {
        self.tasks.extend(elements.iter().map(|_| punctuation(")")));
        self.tasks.push(argument(tail));
        for &element in elements.iter().rev() {
            self.next([Task::Sign(Role::Name, "'.'"), punctuation("("), argument(element), COMMA]);
        }
    }

    fn operation(&mut self, operation: Operation, operands: &[NodeId], loosest: Level) {
        let binding = binding(operation);
        self.bracket_if(binding.level < loosest);
        let role = if binding.level == Level::Relation { Role::Relation } else { Role::Operator };
        let sign = Task::Sign(role, sign(operation));
        let (first, last) = (operands[0], operands[operands.len() - 1]);
        let (left, right) = (Task::Term(first, binding.left), Task::Term(last, binding.right));
        match (operation, self.tree.node(first), self.tree.node(last)) {
            (Operation::Multiply, Node::Number(factor), Node::Variable(_)) => {
                self.coefficient(factor);
                self.next([right]);
            }
            (Operation::Plus | Operation::Negate | Operation::Not, ..) => self.next([sign, right]),
            (Operation::Length, ..) => self.next([punctuation("|"), right, punctuation("|")]),
            (Operation::Tree, ..) => self.next([left, punctuation("["), right, punctuation("]")]),
            (Operation::Sort(sort), ..) => {
                self.next([left, SPACE, sign, SPACE, Task::Sign(Role::Name, sort_name(sort))])
            }
            // The point must not turn `1` and `2` into a decimal number.
            (Operation::Concatenate, Node::Number(_) | Node::Float(_), _) => {
                self.next([punctuation("("), argument(first), punctuation(")"), sign, right]);
            }
            _ if binding.level >= Level::Product => self.next([left, sign, right]),
            _ => self.next([left, SPACE, sign, SPACE, right]),
        }
    }

    /// The number in `2i`, `(31/10)i` or `-(1/2)i`.
    fn coefficient(&mut self, factor: &Number) {
        if factor.is_integer() {
            return self.printer.push(Role::Number, &factor.to_string());
        }
        if factor.sign().is_lt() {
            self.printer.push(Role::Operator, "-");
        }
        self.printer.push(Role::Punctuation, "(");
        self.printer.push(Role::Number, &factor.abs().to_string());
        self.printer.push(Role::Punctuation, ")");
    }
}

/// A float in plain decimals, since `1.0e9` would read as a product.
fn decimal(float: f64) -> String {
    if float.fract() == 0.0 { format!("{float}.0") } else { float.to_string() }
}

fn sign(operation: Operation) -> &'static str {
    match operation {
        Operation::Plus | Operation::Add => "+",
        Operation::Negate | Operation::Subtract => "-",
        Operation::Multiply => "*",
        Operation::Divide => "/",
        Operation::Not => "~",
        Operation::And => "&",
        Operation::Or | Operation::Length => "|",
        Operation::Implies => "=>",
        Operation::Equivalent => "<=>",
        Operation::Concatenate => ".",
        Operation::Tree => "[",
        Operation::Equal => "=",
        Operation::Differ => "#",
        Operation::Less => "<",
        Operation::AtMost => "<=",
        Operation::Greater => ">",
        Operation::AtLeast => ">=",
        Operation::Sort(_) => ":",
    }
}
