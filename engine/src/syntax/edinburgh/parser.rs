//! The terms of ISO 6.3, by operator precedence on an explicit stack.

use std::mem;

use super::lexer::{self, Token};
use super::number::{code_node, negated};
use super::operators::{ARGUMENT_PRIORITY, MAX_PRIORITY, Operator, RELATION_PRIORITY, Uses};
use super::{DoubleQuotes, ReadOptions};
use crate::limits::Limits;
use crate::syntax::builder::{Items, character_node};
use crate::syntax::diagnostic::{Diagnostic, Parsed};
use crate::syntax::scanner::Scanner;
use crate::syntax::tokens::{Lexicon, Tokens};
use crate::term::{Atom, Node, NodeId, Span};

/// What waits for the term being read.
#[derive(Clone, Copy)]
pub(super) enum Waiting {
    Prefix { name: Atom, priority: u16 },
    Infix { name: Atom, priority: u16, left: NodeId },
    Parenthesis,
    Braces,
    Arguments(Atom, Items),
    Elements(Items),
    Tail(Items),
    Index(NodeId),
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub waiting: Waiting,
    /// The token that opened the frame.
    pub opening: Span,
    outer: Context,
}

/// What the term being read may be.
#[derive(Clone, Copy)]
struct Context {
    priority: u16,
    comma_separates: bool,
    bar_separates: bool,
}

const WHOLE_TERM: Context = Context { priority: MAX_PRIORITY, comma_separates: false, bar_separates: false };

#[derive(Clone, Copy)]
struct Operand {
    id: NodeId,
    priority: u16,
}

/// The outcome of one step: a finished operand, or none when a frame now waits for one.
type Step = Parsed<Option<Operand>>;

pub(in crate::syntax) type Parser<'a> = Tokens<'a, Edinburgh<'a>>;

pub(in crate::syntax) struct Edinburgh<'a> {
    options: ReadOptions<'a>,
    frames: Vec<Frame>,
    context: Context,
}

impl<'a> Lexicon<'a> for Edinburgh<'a> {
    type Token = Token<'a>;
    const TEXT_END: Token<'a> = Token::TextEnd;
    const FAULTY: Token<'a> = Token::Faulty;

    fn token(&self, scanner: &mut Scanner<'a>) -> Parsed<Token<'a>> {
        lexer::token(scanner, self.options.strict)
    }

    fn ends_sentence(token: &Token<'a>) -> bool {
        matches!(token, Token::FullStop)
    }
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, options: ReadOptions<'a>, limits: &'a Limits) -> Self {
        let conversions = options.conversions.filter(|table| !table.is_empty());
        let state = Edinburgh { options, frames: Vec::new(), context: WHOLE_TERM };
        Self::of(Scanner { conversions, ..Scanner::new(text, 0) }, state, limits)
    }

    pub fn is_at_name(&self, name: Atom) -> bool {
        self.token == Token::Name(name)
    }

    /// Reads a term and stops on its full stop, for which the end of the text may do if `stop_is_optional`.
    pub fn clause(&mut self, stop_is_optional: bool) -> Parsed<NodeId> {
        let root = self.term()?;
        if self.token == Token::FullStop || (stop_is_optional && self.at_text_end()) {
            Ok(root)
        } else {
            Err(self.complain_after_term(None).into())
        }
    }

    fn eat(&mut self, punctuation: char) -> Parsed<bool> {
        self.pass_if(self.is_at(punctuation))
    }

    pub(super) fn is_at(&self, punctuation: char) -> bool {
        matches!(self.token, Token::Punctuation(found) if found == punctuation)
    }

    fn term(&mut self) -> Parsed<NodeId> {
        self.state.frames.clear();
        self.state.context = WHOLE_TERM;
        let mut operand: Option<Operand> = None;
        loop {
            self.builder.afford(self.state.frames.len())?;
            operand = match operand {
                None => self.primary()?,
                Some(left) => match self.continuation(left) {
                    Some(continuation) => self.extend(left.id, continuation)?,
                    None => match self.state.frames.pop() {
                        Some(frame) => self.reduce(frame, left.id)?,
                        None => return Ok(left.id),
                    },
                },
            };
        }
    }

    fn wait(&mut self, waiting: Waiting, opening: Span) -> Step {
        let priority = if self.state.options.strict { ARGUMENT_PRIORITY } else { MAX_PRIORITY };
        let inner = match waiting {
            Waiting::Arguments(..) => Context { priority, comma_separates: true, bar_separates: false },
            Waiting::Elements(_) | Waiting::Tail(_) => Context { priority, comma_separates: true, bar_separates: true },
            _ => WHOLE_TERM,
        };
        self.wait_within(waiting, opening, inner)
    }

    fn wait_within(&mut self, waiting: Waiting, opening: Span, inner: Context) -> Step {
        self.state.frames.push(Frame { waiting, opening, outer: mem::replace(&mut self.state.context, inner) });
        Ok(None)
    }

    fn primary(&mut self) -> Step {
        if !self.token.starts_term() {
            return Err(self.complain_of_missing_term(self.state.frames.last()).into());
        }
        let span = self.span;
        let id = match self.advance()? {
            Token::Name(name) => return self.after_name(name, span),
            Token::Variable(name) => self.builder.variable(name, span),
            Token::Numeral(number) => self.builder.leaf(number, span),
            Token::DoubleQuoted(text) => match self.state.options.double_quotes {
                DoubleQuotes::Chars => self.builder.string(&text, character_node, span)?,
                DoubleQuotes::Codes => self.builder.string(&text, code_node, span)?,
                DoubleQuotes::Atom => return self.after_name(Atom::new(&text), span),
            },
            Token::BackQuoted(_) if self.state.options.strict => {
                return Err(Diagnostic::new("text in back quotes is not a term", span).into());
            }
            Token::BackQuoted(text) => self.builder.string(&text, code_node, span)?,
            Token::Punctuation('[') if self.eat(']')? => return self.after_name(Atom::NIL, span.to(self.previous)),
            Token::Punctuation('{') if self.eat('}')? => return self.after_name(Atom::CURLY, span.to(self.previous)),
            Token::Punctuation('[') => return self.wait(Waiting::Elements(self.builder.open()), span),
            Token::Punctuation('{') => return self.wait(Waiting::Braces, span),
            _ => return self.wait(Waiting::Parenthesis, span),
        };
        Ok(Some(Operand { id, priority: 0 }))
    }

    /// Goes on from a name that starts a term: a functor, a sign, a prefix operator or an atom.
    fn after_name(&mut self, name: Atom, span: Span) -> Step {
        if self.touches() && self.is_at('(') {
            self.advance()?;
            return self.wait(Waiting::Arguments(name, self.builder.open()), span.to(self.previous));
        }
        if let (Atom::MINUS, Token::Numeral(number)) = (name, &self.token) {
            let id = self.builder.leaf(negated(number), span.to(self.span));
            self.advance()?;
            return Ok(Some(Operand { id, priority: 0 }));
        }
        let uses = self.state.options.operators.uses(name);
        if let Some(prefix) = uses.prefix.filter(|&prefix| self.has_operand(prefix)) {
            if self.state.options.strict && prefix.priority > self.state.context.priority {
                return Err(self.complain_of_priority(span).into());
            }
            let waiting = Waiting::Prefix { name, priority: prefix.priority.min(self.state.context.priority) };
            let priority = prefix.right().min(self.state.context.priority);
            return self.wait_within(waiting, span, Context { priority, ..self.state.context });
        }
        if self.state.options.strict && uses.is_operator() && !self.stands_alone() {
            return Err(Diagnostic::new("an operator that is an operand needs brackets around it", span).into());
        }
        Ok(Some(Operand { id: self.builder.leaf(Node::Atom(name), span), priority: 0 }))
    }

    /// Whether the prefix operator just passed applies to what follows, and so is not an atom as in `table-1`.
    fn has_operand(&self, prefix: Operator) -> bool {
        let Token::Name(name) = self.token else { return self.token.starts_term() };
        let next = self.state.options.operators.uses(name);
        if self.state.options.strict || next.infix.is_none() {
            return true;
        }
        let room = if self.state.context.comma_separates { ARGUMENT_PRIORITY } else { MAX_PRIORITY };
        if next.prefix.is_some() || name == Atom::MINUS || self.scanner.peek() == Some('(') {
            return prefix.priority <= room.min(self.state.context.priority) || prefix.priority < RELATION_PRIORITY;
        }
        // The infix operator is itself the operand when no term follows it, as in `dynamic mod/2`.
        let mut ahead = self.scanner.clone();
        match ahead.skip_layout().and_then(|()| lexer::token(&mut ahead, false)) {
            Ok(Token::Name(name)) => name == Atom::SLASH,
            Ok(token) => !token.starts_term(),
            Err(_) => true,
        }
    }

    /// Whether the atom just passed is a whole argument, element or bracketed term.
    fn stands_alone(&self) -> bool {
        let waiting = self.state.frames.last().map(|frame| frame.waiting);
        !matches!(waiting, Some(Waiting::Prefix { .. } | Waiting::Infix { .. })) && self.operator().is_none()
    }

    /// The token as an infix or postfix operator.
    pub(super) fn operator(&self) -> Option<(Atom, Uses)> {
        let name = match self.token {
            Token::Name(name) if name != Atom::COMMA => name,
            Token::Punctuation(',') if !self.state.context.comma_separates => Atom::COMMA,
            Token::Punctuation('|') if !self.state.context.bar_separates => Atom::BAR,
            _ => return None,
        };
        let uses = self.state.options.operators.uses(name);
        if uses.infix.is_some() || uses.postfix.is_some() {
            return Some((name, uses));
        }
        let is_disjunction = self.is_at('|') && !self.state.options.strict;
        is_disjunction.then_some((Atom::SEMICOLON, Uses { infix: Some(Operator::UNDECLARED_BAR), ..uses }))
    }

    /// How the token takes `left` as its left operand, if it can.
    fn continuation(&self, left: Operand) -> Option<Continuation> {
        if self.state.options.indices && self.touches() && self.is_at('[') {
            return (self.state.context.priority >= RELATION_PRIORITY).then_some(Continuation::Index);
        }
        let (name, uses) = self.operator()?;
        let fits =
            |operator: &Operator| operator.priority <= self.state.context.priority && left.priority <= operator.left();
        let infix = uses.infix.filter(fits).map(|infix| Continuation::Infix(name, infix));
        infix.or_else(|| uses.postfix.filter(fits).map(|postfix| Continuation::Postfix(name, postfix)))
    }

    fn extend(&mut self, left: NodeId, continuation: Continuation) -> Step {
        let span = self.span;
        self.advance()?;
        match continuation {
            Continuation::Index => self.wait(Waiting::Index(left), span),
            Continuation::Infix(name, infix) => {
                let inner = Context { priority: infix.right(), ..self.state.context };
                self.wait_within(Waiting::Infix { name, priority: infix.priority, left }, span, inner)
            }
            Continuation::Postfix(name, postfix) => {
                let id = self.add(name, &[left], self.builder.tree.span(left));
                Ok(Some(Operand { id, priority: postfix.priority }))
            }
        }
    }

    /// Hands a finished term to the frame that waits for it.
    fn reduce(&mut self, frame: Frame, term: NodeId) -> Step {
        self.state.context = frame.outer;
        let (id, priority) = match frame.waiting {
            Waiting::Prefix { name, priority } => (self.add(name, &[term], frame.opening), priority),
            Waiting::Infix { name, priority, left } => {
                (self.add(name, &[left, term], self.builder.tree.span(left)), priority)
            }
            Waiting::Arguments(..) | Waiting::Elements(_) if self.eat(',')? => {
                self.builder.push(term);
                return self.wait(frame.waiting, frame.opening);
            }
            Waiting::Elements(elements) if self.eat('|')? => {
                self.builder.push(term);
                return self.wait(Waiting::Tail(elements), frame.opening);
            }
            _ if self.eat(frame.waiting.closing())? => (self.close(frame, term), 0),
            _ => return Err(self.complain_after_term(Some(&frame)).into()),
        };
        Ok(Some(Operand { id, priority }))
    }

    /// The term that a pair of brackets makes, `last` being the last thing in them.
    fn close(&mut self, frame: Frame, last: NodeId) -> NodeId {
        let span = frame.opening.to(self.previous);
        match frame.waiting {
            Waiting::Braces => self.add(Atom::CURLY, &[last], span),
            Waiting::Index(goal) => self.add(Atom::INDEXED, &[goal, last], self.builder.tree.span(goal)),
            Waiting::Tail(elements) => self.builder.list(elements, Some(last), span),
            Waiting::Elements(elements) => {
                self.builder.push(last);
                self.builder.list(elements, None, span)
            }
            Waiting::Arguments(name, arguments) => {
                self.builder.push(last);
                self.builder.compound(name, arguments, span)
            }
            _ => last,
        }
    }

    /// A compound whose text runs from `first` to the token just passed.
    fn add(&mut self, name: Atom, arguments: &[NodeId], first: Span) -> NodeId {
        self.builder.tree.add(Node::Compound(name), arguments, first.to(self.previous))
    }
}

#[derive(Clone, Copy)]
enum Continuation {
    Infix(Atom, Operator),
    Postfix(Atom, Operator),
    Index,
}

impl Waiting {
    pub fn closing(self) -> char {
        match self {
            Self::Braces => '}',
            Self::Elements(_) | Self::Tail(_) | Self::Index(_) => ']',
            _ => ')',
        }
    }
}
