//! CSV and TSV tables, as spreadsheets and people write them.

mod column;
mod grid;
mod numeral;

use column::Column;
use grid::Grid;
use numeral::Numeral;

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
    let has_header = is_header(&grid, titles, width);
    let rows = titles + usize::from(has_header)..grid.len();
    grid.check_widths(titles..grid.len(), width)?;
    if !has_header && titles == 1 && grid.may_be_decimals(rows.clone()) {
        let error = Diagnostic::new("this row may be two numbers, or one with a decimal comma", grid.span(1));
        return Err(error.with_hint("give each column a name in the first row, or write decimals with a point").into());
    }
    table.notes.push(header_note(&grid, titles, width, has_header));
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

/// A header holds names or years. In a table of text alone, its names also never come again below.
fn is_header(grid: &Grid, row: usize, width: usize) -> bool {
    let is_number = |cell: &str| Numeral::parse(cell).is_some();
    let is_year = |cell: &str| cell.parse::<u16>().is_ok_and(|year| (1800..2200).contains(&year));
    let below = || (row + 1..grid.len()).flat_map(|row| grid.row(row, width));
    let numbers: Vec<usize> = (0..width).filter(|&column| is_number(grid.cell(row, column))).collect();
    if !numbers.is_empty() {
        let heads_others = |&column: &usize| is_year(grid.cell(row, column)) && !is_year(grid.cell(row + 1, column));
        return numbers.len() > 1 && row + 1 < grid.len() && numbers.iter().all(heads_others);
    }
    let names: rustc_hash::FxHashSet<&str> = grid.row(row, width).filter(|name| !name.is_empty()).collect();
    below().any(is_number) || !below().any(|cell| names.contains(cell))
}

fn header_note(grid: &Grid, row: usize, width: usize, is_header: bool) -> String {
    const MAX_SHOWN: usize = 12;
    let mut cells: Vec<String> =
        grid.row(row, width.min(MAX_SHOWN)).map(|cell| cell.chars().take(30).collect()).collect();
    cells.extend((width > MAX_SHOWN).then(|| "…".to_owned()));
    let verdict = if is_header { "taken as the header and skipped" } else { "taken as data, not as a header" };
    format!("the first row ({}) was {verdict}", cells.join(", "))
}
