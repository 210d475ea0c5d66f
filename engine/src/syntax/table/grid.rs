//! A table's text split into rows and cells.

use std::ops::Range;

use csv::{Reader, ReaderBuilder, StringRecord};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::Kind;
use super::numeral::Numeral;
use crate::limits::Limits;
use crate::syntax::diagnostic::{Diagnostic, Parsed};
use crate::syntax::scanner::is_layout;
use crate::term::Span;

/// How many rows are looked at to find the separator.
const SAMPLE_ROWS: usize = 100;
/// Of two that fit equally well the later wins, since commas also occur in numbers and prose.
const SEPARATORS: [u8; 4] = *b"|,;\t";

struct Row {
    /// Indices into [`Grid::cells`].
    cells: Range<usize>,
    /// How many there are without the empty ones at the end.
    filled: usize,
    span: Span,
}

/// The rows that are not empty, with their cells trimmed.
pub(super) struct Grid {
    pub separator: u8,
    cells: StringRecord,
    rows: Vec<Row>,
}

impl Grid {
    pub fn read(text: &str, kind: Kind, limits: &Limits) -> Parsed<Self> {
        let (start, separator) = match declared_separator(text) {
            Some(declared) => declared,
            None if kind == Kind::Tsv => (0, misnamed_separator(text).unwrap_or(b'\t')),
            None => (0, likeliest_separator(text)),
        };
        let mut grid = Self { separator, cells: StringRecord::new(), rows: Vec::new() };
        let mut reader = reader(&text[start..], separator);
        let (mut record, mut from) = (StringRecord::new(), start);
        // Reading from a string with flexible widths cannot fail.
        while reader.read_record(&mut record).unwrap_or(false) {
            limits.afford(from + grid.cells.len() * size_of::<usize>() + grid.rows.len() * size_of::<Row>())?;
            let to = start + reader.position().byte() as usize;
            let source = text[from..to].trim_start_matches(['\r', '\n']);
            let span = Span::new(to - source.len(), to);
            if record.as_slice().contains('\n') && source.matches('"').count() % 2 == 1 {
                let error = Diagnostic::new("a quote in this row is never closed", span);
                return Err(error.with_hint("a quote inside a quoted cell is written twice").into());
            }
            grid.push(&record, span);
            from = to;
        }
        Ok(grid)
    }

    fn push(&mut self, record: &StringRecord, span: Span) {
        let Some(empty) = record.iter().rev().position(|cell| !trimmed(cell).is_empty()) else { return };
        let first = self.cells.len();
        for cell in record.iter().map(trimmed) {
            if cell.is_ascii() {
                self.cells.push_field(cell);
            } else if let Some(numeral) = narrowed_numeral(cell) {
                self.cells.push_field(&numeral);
            } else {
                self.cells.push_field(&cell.replace(['\u{A0}', '\u{202F}'], " "));
            }
        }
        self.rows.push(Row { cells: first..self.cells.len(), filled: record.len() - empty, span });
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn span(&self, row: usize) -> Span {
        self.rows[row].span
    }

    /// Empty beyond the table's edges.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.rows.get(row).and_then(|row| row.cells.clone().nth(column)).map_or("", |index| &self.cells[index])
    }

    pub fn row(&self, row: usize, width: usize) -> impl Iterator<Item = &str> {
        (0..width).map(move |column| self.cell(row, column))
    }

    /// The usual number of cells, without the columns at the end that are always empty.
    pub fn width(&self) -> usize {
        let usual = commonest(self.rows.iter().map(|row| row.cells.len())).0;
        self.rows.iter().map(|row| row.filled).max().unwrap_or(0).min(usual)
    }

    pub fn is_title(&self, row: usize, width: usize) -> bool {
        let row = &self.rows[row];
        (width > 1 && row.filled == 1) || (row.cells.len() < width && self.cells[row.cells.start].starts_with('#'))
    }

    pub fn check_widths(&self, rows: Range<usize>, width: usize) -> Result<(), Diagnostic> {
        let Some(row) = self.rows[rows].iter().find(|row| row.cells.len() < width || row.filled > width) else {
            return Ok(());
        };
        let count = row.cells.len();
        let cells = if count == 1 { "cell" } else { "cells" };
        let error =
            Diagnostic::new(format!("this row has {count} {cells}, but the table has {width} columns"), row.span);
        Err(error.with_hint(if count > width {
            "a cell that holds the separator, such as a number with a decimal comma, needs double quotes around it"
        } else {
            "keep the separator for an empty cell, and remove lines that are not part of the table"
        }))
    }

    /// Whether every row could also be one number with a decimal comma.
    pub fn may_be_decimals(&self, mut rows: Range<usize>) -> bool {
        let is_pair =
            |row: usize| self.rows[row].cells.len() == 2 && self.row(row, 2).all(|cell| cell.parse::<i64>().is_ok());
        self.separator == b',' && rows.all(is_pair)
    }
}

fn reader(text: &str, separator: u8) -> Reader<&[u8]> {
    ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes())
}

/// A number in the full-width digits of East Asian keyboards, in ASCII.
fn narrowed_numeral(cell: &str) -> Option<String> {
    let is_wide = |character| ('！'..='～').contains(&character);
    let narrowed = cell.chars().all(|it| it.is_ascii() || is_wide(it)).then(|| cell.nfkc().collect::<String>())?;
    Numeral::parse(&narrowed).is_some().then_some(narrowed)
}

/// Without padding, and without the quotes that padding hid from the CSV reader.
fn trimmed(cell: &str) -> &str {
    let inner = cell.trim_matches(is_layout);
    let unquoted = inner.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    unquoted.filter(|_| cell.starts_with(is_layout)).unwrap_or(inner)
}

/// The end of a first line such as `sep=;`, and the separator that it names.
fn declared_separator(text: &str) -> Option<(usize, u8)> {
    let line = text.lines().next()?;
    match *line.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator] => Some((line.len(), separator)),
        _ => None,
    }
}

/// The separator of a file that is called TSV, but has no tab and a first row with several cells.
fn misnamed_separator(text: &str) -> Option<u8> {
    let separator = (!text.contains('\t')).then(|| likeliest_separator(text))?;
    let first = reader(text, separator).into_records().next()?.ok()?;
    (first.len() > 1 && Numeral::parse(text.lines().next()?.trim()).is_none()).then_some(separator)
}

/// The separator that gives most rows one same width above 1.
fn likeliest_separator(text: &str) -> u8 {
    let even_rows = |separator| {
        let records = reader(text, separator).into_records().flatten().take(SAMPLE_ROWS);
        let (width, rows) = commonest(records.filter(|it| !it.as_slice().trim().is_empty()).map(|it| it.len()));
        (width > 1).then_some((rows, separator))
    };
    SEPARATORS.into_iter().filter_map(even_rows).max_by_key(|fit| fit.0).map_or(b',', |fit| fit.1)
}

/// The commonest width and its count. A tie goes to the first width above 1, which is the header's.
fn commonest(widths: impl Iterator<Item = usize>) -> (usize, usize) {
    let mut counts: FxHashMap<usize, (usize, usize)> = FxHashMap::default();
    for (index, width) in widths.enumerate() {
        counts.entry(width).or_insert((0, index)).0 += 1;
    }
    let best = counts.into_iter().max_by_key(|&(width, (count, first))| (count, width > 1, std::cmp::Reverse(first)));
    best.map_or((0, 0), |(width, (count, _))| (width, count))
}
