//! Marseille terms, by operator precedence on an explicit stack.

use smallvec::SmallVec;

use super::lexer::{self, Token};
use super::parser::Parser;
use super::precedence::{Level, binding};
use crate::number::Number;
use crate::syntax::builder::{Items, character_node};
use crate::syntax::diagnostic::{Parsed, cite};
use crate::term::{Atom, Node, NodeId, Operation, Span};

/// What waits for the term being read.
#[derive(Clone, Copy)]
enum Waiting {
    Prefix(Operation),
    Infix(Operation, NodeId),
    Parenthesis,
    Length,
    Arguments(Atom, Items),
    /// The `(x, y)` after a label that is not a name.
    Daughters(NodeId, Items),
    /// The `[u]` after a label.
    DaughterList(NodeId),
    AngleList(Items),
    SquareList(Items),
    /// What follows the bar of `[x | y]`, given the list before it.
    Tail(NodeId),
}

#[derive(Clone, Copy)]
struct Frame {
    waiting: Waiting,
    /// The token that opened the frame.
    opening: Span,
    outer: Context,
}

/// What the term being read may be.
#[derive(Clone, Copy)]
struct Context {
    loosest: Level,
    /// A bar closes a length or starts a tail here, and is no disjunction.
    bar_separates: bool,
}

/// The outcome of one step: a finished operand, or none when a frame now waits for one.
type Step = Parsed<Option<NodeId>>;

struct TermReader<'p, 'a> {
    parser: &'p mut Parser<'a>,
    frames: SmallVec<[Frame; 8]>,
    context: Context,
}

impl Parser<'_> {
    pub(super) fn term(&mut self) -> Parsed<NodeId> {
        self.term_within(Level::Equivalence)
    }

    /// A goal or head: a term that no operator or square bracket continues.
    pub(super) fn literal(&mut self) -> Parsed<NodeId> {
        self.term_within(Level::Primary)
    }

    fn term_within(&mut self, loosest: Level) -> Parsed<NodeId> {
        TermReader { parser: self, frames: SmallVec::new(), context: Context { loosest, bar_separates: false } }.read()
    }
}

impl TermReader<'_, '_> {
    fn read(&mut self) -> Parsed<NodeId> {
        let mut operand = None;
        loop {
            self.parser.builder.afford(self.frames.len())?;
            operand = match operand {
                None => self.primary()?,
                Some(left) if self.extend(left)? => None,
                Some(left) => match self.frames.pop() {
                    Some(frame) => self.reduce(frame, left)?,
                    None => return Ok(left),
                },
            };
        }
    }

    fn wait(&mut self, waiting: Waiting, opening: Span) -> Step {
        let outer = self.context;
        self.context = match waiting {
            Waiting::Prefix(operation) => Context { loosest: binding(operation).right.max(outer.loosest), ..outer },
            Waiting::Infix(operation, _) => Context { loosest: binding(operation).right, ..outer },
            Waiting::Length | Waiting::SquareList(_) => Context { loosest: Level::Equivalence, bar_separates: true },
            _ => Context { loosest: Level::Equivalence, bar_separates: false },
        };
        self.frames.push(Frame { waiting, opening, outer });
        Ok(None)
    }

    fn leaf(&mut self, node: Node, first: Span) -> Step {
        Ok(Some(self.parser.builder.leaf(node, first.to(self.parser.previous))))
    }

    /// Passes a `(` that touches the token before.
    fn opens_arguments(&mut self) -> Parsed<bool> {
        Ok(self.parser.touches() && self.parser.eat("(")?)
    }

    /// Passes the `>` that closes a list, also where it looks like the start of `>=`.
    fn closes_list(&mut self) -> Parsed<bool> {
        if self.parser.source(self.parser.span) == ">=" {
            return self.parser.split_sign().map(|()| true);
        }
        self.parser.eat(">")
    }

    fn primary(&mut self) -> Step {
        match self.parser.token {
            Token::Sign("(" | "<" | "[" | "|" | "+" | "-" | "~") => {}
            Token::Sign(_) | Token::TextEnd | Token::Faulty => return Err(self.parser.expected("a term").into()),
            _ => {}
        }
        let (span, items) = (self.parser.span, self.parser.builder.open());
        match self.parser.advance()? {
            Token::Name(name) if self.opens_arguments()? => {
                self.wait(Waiting::Arguments(name, items), span.to(self.parser.previous))
            }
            Token::Name(name) => self.leaf(Node::Atom(name), span),
            Token::Truth(value) => self.leaf(Node::Atom(Atom::from_bool(value)), span),
            Token::Number(number) => self.number(number, span),
            Token::String(text) => Ok(Some(self.parser.builder.string(&text, character_node, span)?)),
            Token::Variable(name) => {
                let variable = self.parser.builder.variable(name, span);
                if !self.opens_arguments()? {
                    return Ok(Some(variable));
                }
                self.wait(Waiting::Daughters(variable, items), span.to(self.parser.previous))
            }
            Token::Sign("<") if self.closes_list()? => self.leaf(Node::Atom(Atom::NIL), span),
            Token::Sign("[") if self.parser.eat("]")? => self.leaf(Node::Atom(Atom::NIL), span),
            Token::Sign("<") => self.wait(Waiting::AngleList(items), span),
            Token::Sign("[") => self.wait(Waiting::SquareList(items), span),
            Token::Sign("|") => self.wait(Waiting::Length, span),
            Token::Sign("~") => self.wait(Waiting::Prefix(Operation::Not), span),
            Token::Sign("+") => self.wait(Waiting::Prefix(Operation::Plus), span),
            Token::Sign("-") => self.after_minus(span),
            _ => self.wait(Waiting::Parenthesis, span),
        }
    }

    fn after_minus(&mut self, span: Span) -> Step {
        let negative = match &self.parser.token {
            Token::Number(number) if self.parser.scanner.peek() != Some('[') => -number,
            _ => return self.wait(Waiting::Prefix(Operation::Negate), span),
        };
        self.parser.advance()?;
        self.number(negative, span)
    }

    /// Makes one number of a fraction such as `1/3`, unless it is the right operand of a product or quotient.
    fn number(&mut self, mut number: Number, first: Span) -> Step {
        if self.parser.is_at("/") && self.context.loosest <= Level::Product {
            let mut ahead = self.parser.scanner.clone();
            if let Ok(Token::Number(divisor)) = ahead.skip_layout().and_then(|()| lexer::token(&mut ahead))
                && divisor.small_parts().is_some()
                && !divisor.is_zero()
                && ahead.peek() != Some('[')
            {
                number = &number / &divisor;
                self.parser.advance()?;
                self.parser.advance()?;
            }
        }
        self.leaf(Node::Number(number), first)
    }

    /// Makes `left` wait for a further operand, if the token continues it.
    fn extend(&mut self, left: NodeId) -> Parsed<bool> {
        let span = self.parser.span;
        let is_top_of_goal = self.context.loosest == Level::Primary;
        if !is_top_of_goal && self.parser.touches() && self.parser.eat("[")? {
            return self.wait(Waiting::DaughterList(left), span).map(|_| true);
        }
        let is_juxtaposed = self.is_juxtaposed(left);
        let operation = if is_juxtaposed { Some(Operation::Multiply) } else { self.infix() };
        let Some(operation) = operation.filter(|&operation| binding(operation).level >= self.context.loosest) else {
            return Ok(false);
        };
        if !is_juxtaposed {
            self.parser.advance()?;
        }
        self.wait(Waiting::Infix(operation, left), span).map(|_| true)
    }

    /// Whether the token starts the second factor of `2x`, `2(x+1)`, `(1/2)x` or `2|x|`.
    fn is_juxtaposed(&self, left: NodeId) -> bool {
        let parser = &*self.parser;
        let after_number = || {
            parser.source(parser.previous).starts_with(|first: char| first.is_ascii_digit())
                && !parser.source(parser.previous).ends_with(['\'', '′'])
        };
        let after_parenthesis = || {
            parser.source(parser.previous) == ")"
                && !matches!(parser.builder.tree.node(left), Node::Compound(_) | Node::Atom(_))
        };
        parser.touches()
            && match parser.token {
                Token::Variable(_) | Token::Sign("(") => after_number() || after_parenthesis(),
                Token::Sign("|") => !self.context.bar_separates && after_number(),
                _ => false,
            }
    }

    fn infix(&self) -> Option<Operation> {
        let Token::Sign(sign) = self.parser.token else { return None };
        Some(match sign {
            "+" => Operation::Add,
            "-" => Operation::Subtract,
            "*" => Operation::Multiply,
            "/" => Operation::Divide,
            "." => Operation::Concatenate,
            "&" => Operation::And,
            "|" if !self.context.bar_separates || self.parser.source(self.parser.span) != "|" => Operation::Or,
            "=>" => Operation::Implies,
            "<=>" => Operation::Equivalent,
            _ => return None,
        })
    }

    /// Hands a finished term to the frame that waits for it.
    fn reduce(&mut self, frame: Frame, term: NodeId) -> Step {
        self.context = frame.outer;
        let closed = match frame.waiting {
            Waiting::Prefix(_) | Waiting::Infix(..) => true,
            Waiting::Arguments(..) | Waiting::Daughters(..) | Waiting::AngleList(_) | Waiting::SquareList(_)
                if self.parser.eat(",")? =>
            {
                self.parser.builder.push(term);
                return self.wait(frame.waiting, frame.opening);
            }
            Waiting::SquareList(elements) if self.parser.eat("|")? => {
                let front = self.list(elements, term, frame.opening);
                return self.wait(Waiting::Tail(front), frame.opening);
            }
            Waiting::Parenthesis if self.parser.is_at(",") => return self.relabel(frame, term),
            Waiting::AngleList(_) => self.closes_list()?,
            other => self.parser.eat(other.closing())?,
        };
        if closed { Ok(Some(self.close(frame, term))) } else { self.refuse(frame) }
    }

    /// A comma shows that `7(x, y)` is no product, but a tree with a number for its label.
    fn relabel(&mut self, parenthesis: Frame, first: NodeId) -> Step {
        match self.frames.pop() {
            Some(Frame { waiting: Waiting::Infix(_, label), opening, outer })
                if opening == parenthesis.opening
                    && matches!(self.parser.builder.tree.node(label), Node::Number(_)) =>
            {
                let waiting = Waiting::Daughters(label, self.parser.builder.open());
                self.reduce(Frame { waiting, opening, outer }, first)
            }
            _ => self.refuse(parenthesis),
        }
    }

    fn refuse(&self, frame: Frame) -> Step {
        let separator = match frame.waiting {
            Waiting::Parenthesis | Waiting::Length | Waiting::DaughterList(_) | Waiting::Tail(_) => "an operator",
            _ => "`,`",
        };
        let mut error = self.parser.expected(&format!("{separator} or `{}`", frame.waiting.closing()));
        error.hint.get_or_insert_with(|| format!("{} is still open", cite(self.parser.source(frame.opening))));
        Err(error.into())
    }

    fn list(&mut self, elements: Items, last: NodeId, opening: Span) -> NodeId {
        self.parser.builder.push(last);
        self.parser.builder.list(elements, None, opening.to(self.parser.previous))
    }

    /// The term that a frame makes, `last` being its last operand.
    fn close(&mut self, frame: Frame, last: NodeId) -> NodeId {
        let (operation, left, right) = match frame.waiting {
            Waiting::Parenthesis => {
                self.parser.builder.tree.set_span(last, frame.opening.to(self.parser.previous));
                return last;
            }
            Waiting::AngleList(items) | Waiting::SquareList(items) => return self.list(items, last, frame.opening),
            Waiting::Arguments(name, arguments) => {
                self.parser.builder.push(last);
                return self.parser.builder.compound(name, arguments, frame.opening.to(self.parser.previous));
            }
            Waiting::Prefix(operation) => (operation, None, last),
            Waiting::Length => (Operation::Length, None, last),
            Waiting::Infix(operation, left) => (operation, Some(left), last),
            Waiting::Tail(front) => (Operation::Concatenate, Some(front), last),
            Waiting::DaughterList(label) => (Operation::Tree, Some(label), last),
            Waiting::Daughters(label, items) => (Operation::Tree, Some(label), self.list(items, last, frame.opening)),
        };
        let (tree, end) = (&mut self.parser.builder.tree, self.parser.previous);
        match left {
            Some(left) => tree.add(Node::Operation(operation), &[left, right], tree.span(left).to(end)),
            None => tree.add(Node::Operation(operation), &[right], frame.opening.to(end)),
        }
    }
}

impl Waiting {
    fn closing(self) -> &'static str {
        match self {
            Self::Length => "|",
            Self::AngleList(_) => ">",
            Self::DaughterList(_) | Self::SquareList(_) | Self::Tail(_) => "]",
            _ => ")",
        }
    }
}
