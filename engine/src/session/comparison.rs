//! What `:compare` finds.

use std::fmt;

/// One query under every strategy. It displays as a table for a fixed-width font.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// One for each strategy.
    pub runs: Vec<Run>,
}

/// A query under one strategy.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// As `:strategy` takes it.
    pub strategy: String,
    /// How many were found.
    pub answers: u64,
    /// Successful rule applications and built-in calls.
    pub steps: u64,
    /// Why it stopped.
    pub ending: Ending,
}

/// Why a [`Run`] stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The search tree is finite, and all of it was searched.
    Exhausted,
    /// The steps that each strategy is given were not enough.
    BudgetSpent,
    /// An error, as a sentence.
    Error(String),
}

impl fmt::Display for Ending {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exhausted => formatter.write_str("ends"),
            Self::BudgetSpent => formatter.write_str("stopped at the step budget"),
            Self::Error(text) => write!(formatter, "error: {text}"),
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.runs.iter().map(|run| run.strategy.len()).max().unwrap_or_default();
        write!(formatter, "{:width$}  answers    steps  outcome", "strategy")?;
        self.runs.iter().try_for_each(|Run { strategy, answers, steps, ending }| {
            write!(formatter, "\n{strategy:width$}  {answers:7}  {steps:7}  {ending}")
        })
    }
}
