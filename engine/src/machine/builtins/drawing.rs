//! Pictures that programs draw.

use super::writing::{Style, term_text};
use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, Message, arguments, arithmetic};
use crate::store::Term;
use crate::syntax::edinburgh::{WriteOptions, format_float};
use crate::syntax::shortened;
use crate::term::Word;

const MAX_SHAPES: usize = 2000;
const MAX_TEXT_LENGTH: usize = 40;

pub const TOPIC: Topic = Topic {
    title: "Input and output",
    builtins: &[Builtin::new(
        "draw",
        "+Shapes",
        Test(draw),
        "Shows a list of rect(X, Y, W, H), line(X1, Y1, X2, Y2), circle(X, Y, R) and text(X, Y, T) as a picture.",
    )],
};

/// What `draw/1` was given. The second coordinate grows upwards.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Drawing {
    /// Each shape, and how it is written with its exact numbers. Later ones lie on top.
    pub shapes: Vec<(Shape, String)>,
    /// How many more there were than a picture holds.
    pub omitted: usize,
}

/// A part of a [`Drawing`]. Its numbers are finite, and its sizes are not negative.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// The lower left corner, then the width and height.
    Rectangle([f64; 2], [f64; 2]),
    /// The two ends.
    Line([f64; 2], [f64; 2]),
    /// The centre and radius.
    Circle([f64; 2], f64),
    /// The centre of a line of text, and the text.
    Text([f64; 2], String),
}

fn draw(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let terms = arguments::list(context.store, arguments[0])?;
    let mut drawing = Drawing { shapes: Vec::new(), omitted: terms.len().saturating_sub(MAX_SHAPES) };
    for &term in terms.iter().take(MAX_SHAPES) {
        context.world.limits.poll()?;
        let mut reader = Reader { context, written: Vec::new() };
        let name = arguments::callable(reader.context.store, term).map_err(|_| Fault::wrong_type("shape", term))?.name;
        let shape = reader.shape(name.text(), term)?;
        drawing.shapes.push((shape, format!("{}({})", name.text(), reader.written.join(", "))));
    }
    context.console.tell(Message::Drawing(drawing));
    Ok(true)
}

/// Takes one shape apart.
struct Reader<'a, 'b> {
    context: &'a mut Context<'b>,
    /// The arguments read so far.
    written: Vec<String>,
}

impl Reader<'_, '_> {
    fn shape(&mut self, name: &str, term: Word) -> Result<Shape, Fault> {
        Ok(match (name, self.context.store.arguments(term)) {
            ("rect", &[x, y, width, height]) => {
                Shape::Rectangle(self.point(x, y)?, [self.size(width)?, self.size(height)?])
            }
            ("line", &[x1, y1, x2, y2]) => Shape::Line(self.point(x1, y1)?, self.point(x2, y2)?),
            ("circle", &[x, y, radius]) => Shape::Circle(self.point(x, y)?, self.size(radius)?),
            ("text", &[x, y, text]) => Shape::Text(self.point(x, y)?, self.text(text)?),
            _ => return Err(Fault::Domain("shape", term)),
        })
    }

    fn point(&mut self, x: Word, y: Word) -> Result<[f64; 2], Fault> {
        Ok([self.number(x)?, self.number(y)?])
    }

    fn size(&mut self, term: Word) -> Result<f64, Fault> {
        Some(self.number(term)?).filter(|&size| size >= 0.0).ok_or(Fault::Domain("not_less_than_zero", term))
    }

    fn number(&mut self, expression: Word) -> Result<f64, Fault> {
        let value = arithmetic::evaluate(self.context.store, self.context.world, expression)?;
        let (float, text) = match self.context.store.term(value) {
            Term::Number(number) => (number.to_f64(), number.to_string()),
            Term::Float(float) => (float, format_float(float)),
            _ => return Err(Fault::Type("number", value)),
        };
        self.written.push(if text.len() > MAX_TEXT_LENGTH { format!("{float:e}") } else { text });
        // The room that is left lets a host add and subtract coordinates.
        if (8.0 * float).is_finite() { Ok(float) } else { Err(Fault::Evaluation("float_overflow")) }
    }

    /// A string or a number as it reads, and any other term as `write/1` has it.
    fn text(&mut self, term: Word) -> Result<String, Fault> {
        let store = &*self.context.store;
        let term = arguments::bound(store.deref(term))?;
        let letters = |items: Vec<Word>| items.into_iter().map(arguments::character).collect();
        let text = match (store.number(term), arguments::list(store, term).and_then(letters)) {
            (Some(number), _) => number.to_string(),
            (_, Ok(string)) => string,
            _ => {
                let plain = Style::Plain.options(&self.context.world.operators);
                term_text(store, term, &WriteOptions { max_length: Some(MAX_TEXT_LENGTH), ..plain })?
            }
        };
        let text = shortened(&text, MAX_TEXT_LENGTH);
        self.written.push(text.clone());
        Ok(text)
    }
}
