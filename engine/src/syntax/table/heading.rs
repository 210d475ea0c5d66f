//! The rows above a table's data: names, and perhaps further names or units.

use rustc_hash::FxHashSet;

use super::grid::Grid;
use super::numeral::Numeral;
use crate::syntax::shortened;

const MOST_ROWS: usize = 3;
/// How many rows of data show which columns hold numbers.
const SAMPLE_ROWS: usize = 100;
const MOST_SHOWN_CELLS: usize = 12;
/// What people write for a value that they lack.
const MISSING: [&str; 13] = ["", "-", "–", "—", "?", "na", "n/a", "nan", "null", "none", "nil", "unknown", "missing"];

const UNITS: &str =
    "% € $ £ ¥ EUR USD GBP CHF mm cm m km m2 m² m3 m³ mg g kg t ml l L ms s min h days years °C K kcal kJ W kW kWh";

/// How many rows from `first` on are no data.
pub(super) fn length(grid: &Grid, first: usize, width: usize) -> usize {
    if !is_header(grid, first, width) {
        return 0;
    }
    let wordy = (first + 1..grid.len()).take_while(|&row| !grid.row(row, width).any(is_number)).take(MOST_ROWS).count();
    let data = first + 1 + wordy..grid.len().min(first + SAMPLE_ROWS);
    let holds_numbers = |column| {
        let mut cells = data.clone().map(|row| grid.cell(row, column)).filter(|cell| !is_missing(cell)).peekable();
        wordy < MOST_ROWS && cells.peek().is_some() && cells.all(is_number)
    };
    let numeric: Vec<bool> = (0..width).map(holds_numbers).collect();
    1 + (first + 1..data.start).take_while(|&row| goes_on(grid, row, &numeric)).count()
}

pub(super) fn note(grid: &Grid, first: usize, length: usize, width: usize) -> String {
    let shown = |row| {
        let mut cells: Vec<String> =
            grid.row(row, width.min(MOST_SHOWN_CELLS)).map(|cell| shortened(cell, 30)).collect();
        cells.extend((width > MOST_SHOWN_CELLS).then(|| "…".to_owned()));
        cells.join(", ")
    };
    let rows = (first..first + length.max(1)).map(shown).collect::<Vec<_>>().join(" / ");
    match length {
        0 => format!("the first row ({rows}) was taken as data, not as a header"),
        1 => format!("the first row ({rows}) was taken as the header and skipped"),
        _ => format!("the first {length} rows ({rows}) were taken as the header and skipped"),
    }
}

fn is_number(cell: &str) -> bool {
    Numeral::parse(cell).is_some()
}

fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|mark| mark.eq_ignore_ascii_case(cell))
}

/// A header holds names or years. In a table of text alone, its names also never come again below.
fn is_header(grid: &Grid, row: usize, width: usize) -> bool {
    let is_year = |cell: &str| cell.parse::<u16>().is_ok_and(|year| (1800..2200).contains(&year));
    let below = || (row + 1..grid.len()).flat_map(|row| grid.row(row, width));
    let numbers: Vec<usize> = (0..width).filter(|&column| is_number(grid.cell(row, column))).collect();
    if !numbers.is_empty() {
        let heads_others = |&column: &usize| is_year(grid.cell(row, column)) && !is_year(grid.cell(row + 1, column));
        return numbers.len() > 1 && row + 1 < grid.len() && numbers.iter().all(heads_others);
    }
    let names: FxHashSet<&str> = grid.row(row, width).filter(|name| !name.is_empty()).collect();
    below().any(is_number) || !below().any(|cell| names.contains(cell))
}

/// Whether a row without numbers still belongs to the header. Data may have words for numbers too, so its words over the
/// `numeric` columns must be units, or all that it holds, or the names under a merged cell.
fn goes_on(grid: &Grid, row: usize, numeric: &[bool]) -> bool {
    let width = numeric.len();
    let words = |over_numbers: bool| -> FxHashSet<&str> {
        let cells = grid.row(row, width).zip(numeric).filter(|&(_, &is_numeric)| is_numeric == over_numbers);
        cells.map(|(cell, _)| cell).filter(|cell| !is_missing(cell)).collect()
    };
    let (labels, others) = (words(true), words(false));
    let is_merged = |column: usize| ["", grid.cell(row - 1, column - 1)].contains(&grid.cell(row - 1, column));
    // A last column of remarks often has no name.
    let named = width - usize::from(numeric.last() == Some(&false));
    let names_merged_cells = (1..named).any(is_merged) && !grid.row(row, width).any(is_missing);
    !labels.is_empty()
        && !labels.iter().any(|word| word.starts_with(|first: char| first.is_ascii_digit()))
        && (labels.iter().all(|word| is_unit(word))
            || (others.is_empty() && numeric.contains(&false))
            || names_merged_cells)
}

fn is_unit(word: &str) -> bool {
    let is_bracketed = word.starts_with(['(', '[']) && word.ends_with([')', ']']);
    is_bracketed || word.split('/').all(|part| UNITS.split(' ').any(|unit| unit == part))
}
