//! How the cells of one column are read, decided from all of them.

use std::ops::Range;

use super::Cell;
use super::grid::Grid;
use super::numeral::{Numeral, Style};
use crate::limits::{Limits, Stop};
use crate::syntax::diagnostic::{Diagnostic, cite};
use crate::term::{Atom, Span};

#[derive(Clone, Default)]
pub(super) struct Column<'a> {
    numerals: usize,
    texts: usize,
    first_text: Option<&'a str>,
    /// A numeral with a leading zero, which makes this a column of codes.
    code: Option<&'a str>,
    /// Whether some numeral proves that the point is the decimal mark, and likewise the comma.
    proven: (bool, bool),
    /// The decimal mark that the separator suggests.
    customary: char,
    /// A numeral such as `1.234` that was not read in the plain way, and its value.
    settled: Option<(&'a str, String)>,
}

impl<'a> Column<'a> {
    pub fn survey(grid: &'a Grid, rows: Range<usize>, width: usize, limits: &Limits) -> Result<Vec<Self>, Stop> {
        let customary = if grid.separator == b';' { ',' } else { '.' };
        let mut columns = vec![Self { customary, ..Self::default() }; width];
        for row in rows {
            limits.poll()?;
            columns.iter_mut().zip(grid.row(row, width)).for_each(|(column, cell)| column.observe(cell));
        }
        let numeric = columns.iter().filter(|column| column.is_numeric());
        let anywhere = numeric.fold((false, false), |all, column| (all.0 | column.proven.0, all.1 | column.proven.1));
        for column in columns.iter_mut().filter(|column| column.proven == (false, false)) {
            column.proven = anywhere;
        }
        Ok(columns)
    }

    fn observe(&mut self, cell: &'a str) {
        if let Some(numeral) = Numeral::parse(cell) {
            self.numerals += 1;
            self.code = self.code.or(numeral.has_leading_zero().then_some(cell));
            self.proven.0 |= numeral.style == Style::Decimal('.');
            self.proven.1 |= numeral.style == Style::Decimal(',');
        } else if !cell.is_empty() {
            self.texts += 1;
            self.first_text.get_or_insert(cell);
        }
    }

    fn is_numeric(&self) -> bool {
        self.code.is_none() && self.numerals >= self.texts
    }

    /// An error has no span yet.
    pub fn convert(&mut self, cell: &'a str) -> Result<Cell, Diagnostic> {
        // Among text, only the plainest numerals count: `192.168.100.200` is an address there.
        let is_plain = || cell.matches('.').count() <= 1 && !cell.contains([',', ' ']);
        let Some(numeral) = Numeral::parse(cell).filter(|_| self.is_numeric() || (self.code.is_none() && is_plain()))
        else {
            return Ok(Cell::Atom(Atom::new(cell)));
        };
        let mark = match (numeral.style, self.proven) {
            (Style::Decimal(mark), _) => mark,
            (Style::Plain, _) | (_, (true, false)) => '.',
            (_, (false, true)) => ',',
            (Style::Ambiguous(mark), _) if mark == self.customary => mark,
            (Style::Ambiguous(mark), _) => {
                let message = format!("in {}, the `{mark}` may set off decimals or thousands", cite(cell));
                let hint = "leave out the marks for thousands, or give one number other than three decimals";
                return Err(Diagnostic::new(message, Span::default()).with_hint(hint));
            }
        };
        let value = numeral.value(mark).map_err(|fault| Diagnostic::new(fault, Span::default()))?;
        if matches!(numeral.style, Style::Ambiguous(written) if (written, mark) != ('.', '.')) {
            self.settled.get_or_insert_with(|| (cell, value.to_f64().to_string()));
        }
        Ok(Cell::Number(value))
    }

    pub fn note(&self, number: usize) -> Option<String> {
        if let Some(code) = self.code {
            Some(format!("column {number} is read as text, to keep the leading zero of {}", cite(code)))
        } else if let Some((cell, value)) = &self.settled {
            Some(format!("in column {number}, {} is read as {value}", cite(cell)))
        } else {
            let text = self.first_text?;
            if is_quantity(text) {
                return Some(format!(
                    "in column {number}, {} is read as text; for a number, write it bare",
                    cite(text)
                ));
            }
            (self.numerals > 0).then(|| format!("column {number} holds numbers and also text, such as {}", cite(text)))
        }
    }
}

/// Whether a cell is a number with a currency, a unit or an accountant's minus: `$2.50`, `3 kg`, `7%`, `(3)`, `3-`.
fn is_quantity(cell: &str) -> bool {
    let without_unit = cell.rsplit_once(' ').filter(|(_, unit)| unit.len() <= 3).map_or(cell, |(amount, _)| amount);
    let bare = without_unit.trim_matches(['$', '€', '£', '¥', '%', '°', '(', ')', '-', ' ']);
    Numeral::parse(bare).is_some()
}
