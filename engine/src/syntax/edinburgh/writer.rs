//! Terms as text, after ISO 7.10.5.

use std::borrow::Cow;

use unicode_normalization::is_nfc;

use super::lexer::{is_symbol, starts_name};
use super::number::{format_exact, format_float};
use super::operators::{ARGUMENT_PRIORITY, MAX_PRIORITY, Operator, Operators, RELATION_PRIORITY};
use crate::limits::{Limits, Stop};
use crate::syntax::printer::Printer;
use crate::syntax::quoted::quote;
use crate::syntax::scanner::is_word_part;
use crate::syntax::{Formula, Role};
use crate::term::{Atom, Node, NodeId, Operation, Tree};

#[derive(Clone, Copy)]
pub struct WriteOptions<'a> {
    pub operators: &'a Operators,
    pub quoted: bool,
    /// Functional notation throughout, also for lists.
    pub ignore_ops: bool,
    /// `'$VAR'(N)` is a variable's name.
    pub number_vars: bool,
    /// A space after each comma and around control constructs, as `portray_clause/1` has.
    pub spacing: bool,
    /// A term of higher priority gets brackets. Below 999, so does an atom that is an operator.
    pub priority: u16,
    /// Deeper terms and later elements are `...`.
    pub max_depth: Option<usize>,
    /// Further characters are `…`.
    pub max_length: Option<usize>,
}

impl<'a> WriteOptions<'a> {
    /// The options of `writeq/1`.
    pub fn new(operators: &'a Operators) -> Self {
        Self {
            operators,
            quoted: true,
            ignore_ops: false,
            number_vars: true,
            spacing: false,
            priority: MAX_PRIORITY,
            max_depth: None,
            max_length: None,
        }
    }
}

pub fn write(tree: &Tree, root: NodeId, options: &WriteOptions, limits: &Limits) -> Result<Formula, Stop> {
    let mut writer = Writer::new(tree, *options, limits);
    writer.write(root, options.priority)?;
    Ok(writer.printer.finish())
}

/// An atom's text, in quotes if it needs them to read back.
pub fn quote_atom(atom: Atom) -> Cow<'static, str> {
    let text = atom.text();
    let is_bare = match text.chars().next() {
        Some(first) if starts_name(first) => text.chars().all(is_word_part),
        Some(first) if is_symbol(first) => text.chars().all(is_symbol) && text != "." && !text.starts_with("/*"),
        _ => matches!(atom, Atom::NIL | Atom::CURLY | Atom::CUT | Atom::SEMICOLON),
    };
    if is_bare && (text.is_ascii() || is_nfc(text)) { text.into() } else { quote(text, '\'').into() }
}

/// The notation that a term is written in.
#[derive(Clone, Copy)]
enum Form {
    Leaf,
    NumberedVariable(i64),
    List,
    Braces,
    Indexed,
    Prefix(Atom, Operator),
    Infix(Atom, Operator),
    Postfix(Atom, Operator),
    Functional(Atom),
}

#[derive(Clone, Copy)]
enum Task {
    Term {
        id: NodeId,
        depth: usize,
        bracketed: bool,
    },
    /// What follows an element of a list.
    Tail {
        id: NodeId,
        depth: usize,
    },
    Infix(Atom, u16),
    Postfix(Atom),
    Comma,
    Sign(Role, &'static str),
}

pub(super) struct Writer<'a> {
    tree: &'a Tree,
    options: WriteOptions<'a>,
    pub printer: Printer<'a>,
    tasks: Vec<Task>,
    /// A bracket here would turn the prefix operator just written into a functor.
    after_prefix: bool,
    /// The views give variables primes.
    after_variable: bool,
}

impl<'a> Writer<'a> {
    pub fn new(tree: &'a Tree, options: WriteOptions<'a>, limits: &'a Limits) -> Self {
        Self {
            tree,
            options,
            printer: Printer::new(options.max_length, limits),
            tasks: Vec::new(),
            after_prefix: false,
            after_variable: false,
        }
    }

    pub fn write(&mut self, root: NodeId, priority: u16) -> Result<(), Stop> {
        let bracketed =
            if priority < ARGUMENT_PRIORITY { self.exceeds(root, priority) } else { self.priority(root) > priority };
        self.tasks.push(Task::Term { id: root, depth: 1, bracketed });
        while self.printer.goes_on(self.tasks.len())?
            && let Some(task) = self.tasks.pop()
        {
            match task {
                Task::Term { depth, .. } if self.is_too_deep(depth) => self.token(Role::Punctuation, "..."),
                Task::Term { id, depth, bracketed } => self.term(id, depth, bracketed),
                Task::Tail { id, depth } => self.tail(id, depth),
                Task::Infix(name, priority) => self.infix(name, priority),
                Task::Postfix(name) => self.atom(Role::Operator, name),
                Task::Comma => self.comma(),
                Task::Sign(role, sign) => self.token(role, sign),
            }
        }
        Ok(())
    }

    /// Writes a token, after a space if it would otherwise join the one before.
    pub fn token(&mut self, role: Role, text: &str) {
        if let (Some(last), Some(first)) = (self.printer.last_character(), text.chars().next()) {
            let joins = ((is_word_part(last) || (last == '\'' && self.after_variable)) && is_word_part(first))
                || (is_symbol(last) && is_symbol(first))
                || (first == '\'' && (last == '\'' || last.is_ascii_digit()))
                || (first == '(' && self.after_prefix);
            if joins {
                self.space();
            }
        }
        (self.after_prefix, self.after_variable) = (false, role == Role::Variable);
        self.printer.push(role, text);
    }

    fn space(&mut self) {
        self.printer.push(Role::Punctuation, " ");
    }

    fn comma(&mut self) {
        self.printer.push(Role::Punctuation, if self.options.spacing { ", " } else { "," });
    }

    fn atom(&mut self, role: Role, atom: Atom) {
        if self.options.quoted { self.token(role, &quote_atom(atom)) } else { self.token(role, atom.text()) }
    }

    fn is_too_deep(&self, depth: usize) -> bool {
        self.options.max_depth.is_some_and(|most| depth > most)
    }

    fn form(&self, id: NodeId) -> Form {
        let name = match *self.tree.node(id) {
            Node::Compound(name) => name,
            Node::Operation(operation) => Atom::new(functor_of(operation)),
            _ => return Form::Leaf,
        };
        let arguments = self.tree.children(id);
        if let [argument] = *arguments
            && let Node::Number(number) = self.tree.node(argument)
            && self.options.number_vars
            && name.text() == "$VAR"
            && let Some(number @ 0..) = number.to_i64()
        {
            return Form::NumberedVariable(number);
        }
        let uses = self.options.operators.uses(name);
        let special = match (name, arguments.len()) {
            _ if self.options.ignore_ops => None,
            (Atom::DOT, 2) => Some(Form::List),
            (Atom::INDEXED, 2) => Some(Form::Indexed),
            (Atom::CURLY, 1) => Some(Form::Braces),
            (_, 1) => uses.postfix.map(|it| Form::Postfix(name, it)).or(uses.prefix.map(|it| Form::Prefix(name, it))),
            (_, 2) => uses.infix.map(|infix| Form::Infix(name, infix)),
            _ => None,
        };
        special.unwrap_or(Form::Functional(name))
    }

    fn priority(&self, id: NodeId) -> u16 {
        match self.form(id) {
            Form::Prefix(_, operator) | Form::Infix(_, operator) | Form::Postfix(_, operator) => operator.priority,
            Form::Indexed => RELATION_PRIORITY + 1,
            _ => 0,
        }
    }

    /// Whether an operand needs brackets where `priority` is allowed.
    fn exceeds(&self, id: NodeId, priority: u16) -> bool {
        match self.tree.node(id) {
            Node::Atom(atom) => self.options.operators.uses(*atom).is_operator(),
            _ => self.priority(id) > priority,
        }
    }

    /// A left operand also needs brackets if its own right operand would take the operator, as in `(fy 1)yf`.
    fn exceeds_on_left(&self, id: NodeId, operator: Operator) -> bool {
        match self.form(id) {
            Form::Prefix(_, inner) | Form::Infix(_, inner) if inner.right() >= operator.priority => true,
            _ => self.exceeds(id, operator.left()),
        }
    }

    /// Whether the term's text starts with a digit, which a minus sign before it would make negative.
    fn starts_with_digit(&self, mut id: NodeId) -> bool {
        while let Form::Infix(_, operator) | Form::Postfix(_, operator) = self.form(id) {
            id = self.tree.children(id)[0];
            if self.exceeds_on_left(id, operator) {
                return false;
            }
        }
        match self.tree.node(id) {
            Node::Number(number) => number.sign().is_ge(),
            Node::Float(float) => float.is_sign_positive(),
            _ => false,
        }
    }

    fn argument(&self, id: NodeId, depth: usize) -> Task {
        Task::Term { id, depth, bracketed: self.priority(id) > ARGUMENT_PRIORITY }
    }

    fn open(&mut self, role: Role, opening: &str, closing: &'static str) {
        self.token(role, opening);
        self.tasks.push(Task::Sign(role, closing));
    }

    fn term(&mut self, id: NodeId, depth: usize, bracketed: bool) {
        if bracketed {
            self.open(Role::Punctuation, "(", ")");
        }
        let children = self.tree.children(id);
        let child = |index: usize, bracketed| Task::Term { id: children[index], depth: depth + 1, bracketed };
        match self.form(id) {
            Form::Leaf => self.leaf(id),
            Form::NumberedVariable(number) => self.token(Role::Variable, &variable_name(number)),
            Form::Functional(name) => self.functional(name, children, depth + 1),
            Form::List => {
                self.open(Role::ListBracket, "[", "]");
                self.tasks
                    .extend([Task::Tail { id: children[1], depth: depth + 1 }, self.argument(children[0], depth + 1)]);
            }
            Form::Braces => {
                self.open(Role::Punctuation, "{", "}");
                self.tasks.push(child(0, false));
            }
            Form::Indexed => {
                let goal = child(0, self.exceeds(children[0], 0));
                let sign = |sign| Task::Sign(Role::Punctuation, sign);
                self.tasks.extend([sign("]"), child(1, false), sign("["), goal]);
            }
            Form::Prefix(name, prefix) => {
                self.atom(Role::Operator, name);
                self.after_prefix = true;
                let is_sign = name == Atom::MINUS && self.starts_with_digit(children[0]);
                self.tasks.push(child(0, is_sign || self.exceeds(children[0], prefix.right())));
            }
            Form::Infix(name, infix) => self.tasks.extend([
                child(1, self.exceeds(children[1], infix.right())),
                Task::Infix(name, infix.priority),
                child(0, self.exceeds_on_left(children[0], infix)),
            ]),
            Form::Postfix(name, postfix) => {
                self.tasks.extend([Task::Postfix(name), child(0, self.exceeds_on_left(children[0], postfix))]);
            }
        }
    }

    fn leaf(&mut self, id: NodeId) {
        let tree = self.tree;
        match tree.node(id) {
            Node::Variable(index) => self.token(Role::Variable, &tree.variables[*index].name),
            Node::Number(number) => self.token(Role::Number, &format_exact(number)),
            Node::Float(float) => self.token(Role::Number, &format_float(*float)),
            Node::Atom(atom) => self.atom(Role::Name, *atom),
            Node::Compound(_) | Node::Operation(_) => {}
        }
    }

    fn functional(&mut self, name: Atom, arguments: &[NodeId], depth: usize) {
        self.atom(Role::Name, name);
        self.open(Role::Punctuation, "(", ")");
        for (index, &argument) in arguments.iter().enumerate().rev() {
            self.tasks.push(self.argument(argument, depth));
            self.tasks.extend((index > 0).then_some(Task::Comma));
        }
    }

    fn tail(&mut self, id: NodeId, depth: usize) {
        match self.tree.binary(id, Atom::DOT) {
            None if self.tree.is_nil(id) => {}
            Some((element, rest)) if !self.is_too_deep(depth + 1) => {
                self.comma();
                self.tasks.extend([Task::Tail { id: rest, depth: depth + 1 }, self.argument(element, depth + 1)]);
            }
            Some(_) => self.printer.push(Role::Punctuation, "|..."),
            None => self.tasks.extend([self.argument(id, depth), Task::Sign(Role::Punctuation, "|")]),
        }
    }

    fn infix(&mut self, name: Atom, priority: u16) {
        if name == Atom::COMMA {
            return self.comma();
        }
        let role = if priority == RELATION_PRIORITY { Role::Relation } else { Role::Operator };
        let is_spaced = self.options.spacing && priority > ARGUMENT_PRIORITY;
        if is_spaced {
            self.space();
        }
        if name == Atom::BAR {
            self.token(role, "|")
        } else {
            self.atom(role, name)
        }
        if is_spaced || name.text().starts_with(starts_name) {
            self.space();
        }
    }
}

/// `A` to `Z`, then `A1` and so on.
pub fn variable_name(number: i64) -> String {
    let letter = char::from(b'A' + (number % 26) as u8);
    if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26) }
}

/// The nearest Edinburgh name for a Marseille operation, for views that mix both syntaxes.
pub fn functor_of(operation: Operation) -> &'static str {
    match operation {
        Operation::Plus | Operation::Add | Operation::Or => "+",
        Operation::Negate | Operation::Subtract => "-",
        Operation::Multiply | Operation::And => "*",
        Operation::Divide => "/",
        Operation::Not => "~",
        Operation::Implies | Operation::AtMost => "=<",
        Operation::Equivalent => "=:=",
        Operation::Concatenate => "conc",
        Operation::Length => "size",
        Operation::Tree => "tree",
        Operation::Equal => "=",
        Operation::Differ => "dif",
        Operation::Less => "<",
        Operation::Greater => ">",
        Operation::AtLeast => ">=",
        Operation::Sort(sort) => crate::syntax::marseille::sort_name(sort),
    }
}
