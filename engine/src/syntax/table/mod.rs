//! CSV and TSV tables, as spreadsheets and people write them.

mod column;
mod grid;
mod heading;
mod numeral;

use column::Column;
use grid::Grid;

use super::diagnostic::{Diagnostic, Failure, cite};
use crate::limits::Limits;
use crate::number::Number;
use crate::term::Atom;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Separated by commas, or by whichever of `;`, `|` and tabs gives even rows.
    Csv,
    Tsv,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cell {
    Number(Number),
    /// Any other text, without its padding. An empty cell is the empty atom.
    Atom(Atom),
}

#[derive(Debug, Default)]
pub struct Table {
    /// All of one length.
    pub rows: Vec<Vec<Cell>>,
    /// What was skipped, and each choice that the text left open.
    pub notes: Vec<String>,
}

/// Reads decoded text.
pub fn read(text: &str, kind: Kind, limits: &Limits) -> Result<Table, Failure> {
    let grid = Grid::read(text, kind, limits)?;
    let mut table = Table::default();
    let width = grid.width();
    let titles = (0..grid.len()).take_while(|&row| grid.is_title(row, width)).count() % grid.len().max(1);
    if titles > 0 {
        table.notes.push(format!("skipped the title above the table: {}", cite(grid.cell(0, 0))));
    }
    if titles == grid.len() {
        table.notes.push("the table has no rows".to_owned());
        return Ok(table);
    }
    let header_rows = heading::length(&grid, titles, width);
    let rows = titles + header_rows..grid.len();
    grid.check_widths(titles..grid.len(), width)?;
    if header_rows == 0 && titles == 1 && grid.may_be_decimals(rows.clone()) {
        let error = Diagnostic::new("this row may be two numbers, or one with a decimal comma", grid.span(1));
        return Err(error.with_hint("give each column a name in the first row, or write decimals with a point").into());
    }
    table.notes.push(heading::note(&grid, titles, header_rows, width));
    let last = grid.cell(grid.len() - 1, 0);
    if rows.len() > 1 && ["total", "totals", "sum"].iter().any(|word| last.eq_ignore_ascii_case(word)) {
        table.notes.push(format!("the last row, {}, was kept like the others; remove it if it sums them", cite(last)));
    }
    let mut columns = Column::survey(&grid, rows.clone(), width, limits)?;
    for row in rows {
        limits.afford(table.rows.len() * width * size_of::<Cell>())?;
        let cells = columns.iter_mut().enumerate().map(|(index, column)| column.convert(grid.cell(row, index)));
        table.rows.push(cells.collect::<Result<_, _>>().map_err(|error| Diagnostic { span: grid.span(row), ..error })?);
    }
    table.notes.extend(columns.iter().enumerate().filter_map(|(index, column)| column.note(index + 1)).take(10));
    Ok(table)
}
