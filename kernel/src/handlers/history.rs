//! The execution counter and the latest cells, which consoles recall with the arrow keys.

use std::collections::{HashSet, VecDeque};

use serde::Deserialize;
use serde_json::{Value, json};
use wildmatch::WildMatch;

const MAX_CELLS: usize = 1000;
const MAX_BYTES: usize = 4 << 20;

/// History is not kept from one kernel to the next, so there is only this session.
const SESSION: i64 = 1;

#[derive(Deserialize)]
pub struct Query {
    #[serde(default)]
    output: bool,
    #[serde(flatten)]
    access: Access,
}

#[derive(Deserialize)]
#[serde(tag = "hist_access_type", rename_all = "lowercase")]
enum Access {
    Tail { n: Option<usize> },
    Range { session: Option<i64>, start: Option<u64>, stop: Option<u64> },
    Search { pattern: Option<String>, n: Option<usize>, unique: Option<bool> },
}

struct Cell {
    number: u64,
    code: String,
}

#[derive(Default)]
pub struct History {
    count: u64,
    cells: VecDeque<Cell>,
    bytes: usize,
}

impl History {
    /// The number of the last recorded cell.
    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn record(&mut self, code: &str) {
        self.count += 1;
        self.bytes += code.len();
        self.cells.push_back(Cell { number: self.count, code: code.to_owned() });
        while (self.cells.len() > MAX_CELLS || self.bytes > MAX_BYTES)
            && let Some(oldest) = self.cells.pop_front()
        {
            self.bytes -= oldest.code.len();
        }
    }

    pub fn reply(&self, query: &Query) -> Value {
        let entry = |cell: &Cell| {
            let text = if query.output { json!([cell.code, null]) } else { json!(cell.code) };
            json!([SESSION, cell.number, text])
        };
        let entries: Vec<Value> = self.latest_first(&query.access).into_iter().rev().map(entry).collect();
        json!({"status": "ok", "history": entries})
    }

    fn latest_first(&self, access: &Access) -> Vec<&Cell> {
        let cells = self.cells.iter().rev();
        match access {
            Access::Tail { n } => cells.take(n.unwrap_or(MAX_CELLS)).collect(),
            // Session 0 is the current one.
            Access::Range { session: None | Some(0 | SESSION), start, stop } => {
                let numbers = start.unwrap_or(0)..stop.filter(|&stop| stop > 0).unwrap_or(u64::MAX);
                cells.filter(|cell| numbers.contains(&cell.number)).collect()
            }
            Access::Range { .. } => Vec::new(),
            Access::Search { pattern, n, unique } => {
                let pattern = WildMatch::new(pattern.as_deref().unwrap_or("*"));
                let mut seen = HashSet::new();
                let found = cells.filter(|cell| pattern.matches(&cell.code));
                found
                    .filter(|cell| *unique != Some(true) || seen.insert(&cell.code))
                    .take(n.unwrap_or(MAX_CELLS))
                    .collect()
            }
        }
    }
}
