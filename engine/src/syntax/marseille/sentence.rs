//! Marseille rules, queries and constraints.

use super::lexer::Token;
use super::parser::Parser;
use super::{SORTS, sort_name, sort_named};
use crate::syntax::diagnostic::{Diagnostic, Parsed, cite};
use crate::syntax::{Sentence, Syntax};
use crate::term::{Atom, Node, NodeId, Operation, Span};

impl Parser<'_> {
    /// Reads a rule or a query, and stops on its last sign. If `sign_is_optional`, a query may end with the text.
    pub fn sentence(&mut self, sign_is_optional: bool) -> Parsed<Sentence> {
        let first = self.span;
        if self.is_at("->") {
            return Err(self.expected("the head of a rule").into());
        }
        let mut goals = self.goals()?;
        let head = if self.is_at("->") && goals.len() == 1 { goals.pop() } else { None };
        if head.is_some() {
            self.state.saw_arrow = true;
            self.advance()?;
            goals = self.goals()?;
        }
        let mut constraints = Vec::new();
        let has_braces = self.braces(&mut constraints)?;
        if head.is_none() && goals.is_empty() && !has_braces {
            return Err(self.expected("a rule or a query").into());
        }
        let may_end = head.is_none() && (self.is_at("?") || (sign_is_optional && self.at_text_end()));
        if !(may_end || self.is_at(";")) {
            return Err(self.complain_of_ending(head.is_some(), &goals).into());
        }
        head.map_or(Ok(()), |head| self.check_head(head))?;
        Ok(self.finish(first, head, goals, constraints))
    }

    /// Reads constraints that have no braces around them as a query, as in `:unify ff(x) = ff(1)`.
    pub fn bare_constraints(&mut self, sign_is_optional: bool) -> Parsed<Sentence> {
        let first = self.span;
        let mut constraints = Vec::new();
        self.constraints(&mut constraints)?;
        if !(self.is_at("?") || self.is_at(";") || (sign_is_optional && self.at_text_end())) {
            return Err(self.expected("`?`").into());
        }
        Ok(self.finish(first, None, Vec::new(), constraints))
    }

    fn finish(&mut self, first: Span, head: Option<NodeId>, goals: Vec<NodeId>, constraints: Vec<NodeId>) -> Sentence {
        let span = first.to(self.last_span());
        // A fact's goals once held its head, and must not keep that memory.
        let goals = if goals.is_empty() { Vec::new() } else { goals };
        Sentence { syntax: Syntax::Marseille, tree: self.builder.finish(), head, goals, constraints, span }
    }

    fn starts_goal(&self) -> bool {
        match self.token {
            Token::Sign(sign) => matches!(sign, "/" | "!"),
            Token::TextEnd | Token::Faulty => false,
            _ => true,
        }
    }

    fn goals(&mut self) -> Parsed<Vec<NodeId>> {
        let mut goals = Vec::new();
        while self.starts_goal() || (goals.is_empty() && matches!(self.token, Token::Sign("(" | "<"))) {
            goals.push(self.goal()?);
        }
        Ok(goals)
    }

    fn goal(&mut self) -> Parsed<NodeId> {
        let first = self.span;
        let is_cut = self.eat("/")? || self.eat("!")?;
        let goal = if is_cut { self.builder.leaf(Node::Atom(Atom::CUT), first) } else { self.literal()? };
        if !(self.touches() && self.eat("[")?) {
            return Ok(goal);
        }
        let index = self.term()?;
        if !self.eat("]")? {
            return Err(self.expected("`]` after the index").into());
        }
        Ok(self.builder.tree.add(Node::Compound(Atom::INDEXED), &[goal, index], first.to(self.previous)))
    }

    /// Reads `, {…}` if it comes, and says whether it did.
    fn braces(&mut self, constraints: &mut Vec<NodeId>) -> Parsed<bool> {
        if self.eat(",")? && !self.is_at("{") {
            let hint = "goals are separated by spaces; a comma only comes before the constraints";
            return Err(self.expected("`{`").with_hint(hint).into());
        }
        if !self.eat("{")? {
            return Ok(false);
        }
        if !self.is_at("}") {
            self.constraints(constraints)?;
        }
        if self.eat("}")? { Ok(true) } else { Err(self.expected("`,` or `}`").into()) }
    }

    fn constraints(&mut self, constraints: &mut Vec<NodeId>) -> Parsed<()> {
        loop {
            self.constraint(constraints)?;
            if !self.eat(",")? {
                return Ok(());
            }
        }
    }

    fn constraint(&mut self, constraints: &mut Vec<NodeId>) -> Parsed<()> {
        let before = constraints.len();
        let mut left = self.term()?;
        while let Some(relation) = self.relation()? {
            let right = self.term()?;
            constraints.push(self.builder.pair(Node::Operation(relation), left, right));
            left = right;
        }
        let span = self.builder.tree.span(left);
        if self.eat("::")? {
            let length = self.builder.tree.add(Node::Operation(Operation::Length), &[left], span);
            let size = self.term()?;
            constraints.push(self.builder.pair(Node::Operation(Operation::Equal), length, size));
        } else if self.eat(":")? {
            let sort = self.sort()?;
            constraints.push(self.builder.tree.add(Node::Operation(sort), &[left], span.to(self.previous)));
        } else if constraints.len() == before {
            constraints.push(left);
        }
        Ok(())
    }

    fn relation(&mut self) -> Parsed<Option<Operation>> {
        let relation = match self.token {
            Token::Sign("=<") if self.equates_a_list() => return self.split_sign().map(|()| Some(Operation::Equal)),
            Token::Sign("<") if self.scanner.peek() == Some('>') => {
                return Err(Diagnostic::new("`<>` is the empty list", self.span)
                    .with_hint("\"different\" is written `#`")
                    .into());
            }
            Token::Sign("=") => Operation::Equal,
            Token::Sign("#") => Operation::Differ,
            Token::Sign("<") => Operation::Less,
            Token::Sign("<=" | "=<") => Operation::AtMost,
            Token::Sign(">") => Operation::Greater,
            Token::Sign(">=") => Operation::AtLeast,
            _ => return Ok(None),
        };
        self.advance().map(|_| Some(relation))
    }

    /// Whether this `=<` is the `= <` of `x=<1,2>`: a list follows, and ends the constraint.
    fn equates_a_list(&self) -> bool {
        let mut trial = Self::new(self.scanner.text, self.builder.limits());
        let Ok(term) = trial.start_at(self.span.start as usize + 1).and_then(|()| trial.term()) else { return false };
        let is_list = matches!(
            trial.builder.tree.node(term),
            Node::Atom(Atom::NIL) | Node::Compound(Atom::DOT) | Node::Operation(Operation::Concatenate)
        );
        is_list && matches!(trial.token, Token::Sign("," | "}" | "?" | ";") | Token::TextEnd)
    }

    fn sort(&mut self) -> Parsed<Operation> {
        let Some(sort) = sort_named(self.source(self.span)) else {
            let hint = format!("the sorts are {}", SORTS.map(sort_name).join(", "));
            return Err(self.expected("a sort").with_hint(hint).into());
        };
        self.advance().map(|_| Operation::Sort(sort))
    }

    fn check_head(&self, head: NodeId) -> Parsed<()> {
        let tree = &self.builder.tree;
        let span = tree.span(head);
        if tree.binary(head, Atom::INDEXED).is_some() {
            return Err(Diagnostic::new("a head cannot carry an index or a `[…]` list of daughters", span).into());
        }
        let label = match tree.node(head) {
            Node::Atom(name) | Node::Compound(name) if !matches!(*name, Atom::NIL | Atom::DOT | Atom::CUT) => {
                return Ok(());
            }
            Node::Operation(Operation::Tree) => tree.children(head)[0],
            _ => head,
        };
        let rule = "a head must be labelled by an identifier, which starts with two letters";
        let Node::Variable(variable) = *tree.node(label) else { return Err(Diagnostic::new(rule, span).into()) };
        let name = &tree.variables[variable].name;
        let error = Diagnostic::new(format!("{} is a variable, but {rule}", cite(name)), tree.span(label));
        Err(error.with_hint("a word is a variable unless it starts with two letters, whatever its case").into())
    }

    fn complain_of_ending(&self, is_rule: bool, goals: &[NodeId]) -> Diagnostic {
        let missing = |span: Span, hint: &str| {
            let sign = if is_rule { "a `;`" } else { "a `;` or `?`" };
            Diagnostic::new(format!("{sign} is missing after {}", cite(self.source(span))), span).with_hint(hint)
        };
        match *goals {
            [.., last, _] if self.is_at("->") => {
                missing(self.builder.tree.span(last), "the next rule starts here, so the one before must end with `;`")
            }
            [head] if self.is_at("->") => {
                let before = self.scanner.text[..self.builder.tree.span(head).start as usize].trim_end();
                let last = before.char_indices().next_back().map_or(0, |(start, _)| start);
                Diagnostic::new("a `;` is missing before the next rule", Span::new(last, before.len()))
                    .with_hint("a rule without goals is written `Head -> ;`")
            }
            _ if self.source(self.previous) == "}" && self.starts_goal() && !self.starts_line() => {
                self.expected("`;`").with_hint("the constraints come last, after all the goals")
            }
            _ if is_rule && self.is_at("?") => self.expected("`;`").with_hint("a rule ends with `;`, a query with `?`"),
            _ if self.at_text_end() || self.starts_goal() => {
                missing(self.previous, "a rule ends with `;`, a query with `?`")
            }
            _ => self.expected(if is_rule { "a goal, `{` or `;`" } else { "a goal, `->`, `{` or `?`" }),
        }
    }
}
