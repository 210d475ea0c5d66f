//! `:tree`.

use maud::{Markup, html};
use prolog3_engine::{Content, SearchNode, SearchTree, State, Syntax};

use super::outline::{self, wrapped};
use super::{LEAST_SCALE, MORE, closed_view, reason_text, state};
use crate::render::svg::Tone;
use crate::render::text::counted;
use crate::render::tree::{self, Node};
use crate::render::{Display, style};

const LABEL_WIDTH: usize = 44;
const LEAF_WIDTH: usize = 26;
/// Of the goals, and of the constraints.
const MOST_LINES: usize = 4;

pub fn text(tree: &SearchTree) -> String {
    let roots = &[0][..tree.nodes.len().min(1)];
    let line = |row: outline::Row| {
        let node = &tree.nodes[row.node];
        let rule = node.rule.map(|rule| format!("[{rule}] ")).unwrap_or_default();
        format!("{}{rule}{}", row.rails, content_text(&node.content, tree.progress.syntax))
    };
    let rows = outline::rows(roots, |node| &tree.nodes[node].daughters, true);
    rows.into_iter().map(line).chain([closing(tree)]).collect::<Vec<_>>().join("\n")
}

pub fn display(tree: &SearchTree) -> Display {
    let nodes: Vec<Node> = tree.nodes.iter().map(|each| node(each, tree.progress.syntax)).collect();
    let body = html! { div style="overflow:auto;max-height:900px" { (tree::draw(&nodes, LEAST_SCALE, "The search tree")) } (legend(tree)) };
    closed_view(text(tree), body, &closing(tree))
}

fn content_text(content: &Content, syntax: Syntax) -> String {
    match content {
        Content::State(state) if state.system.is_empty() => {
            state::goal_texts(state, syntax).join(state::separator(syntax))
        }
        Content::State(state) => state::text(state, syntax),
        Content::Success(found) if found.conditional => format!("✓ {} (conditional)", found.text),
        Content::Success(found) => format!("✓ {}", found.text),
        Content::Failure(Some(reason)) => format!("✗ {}", reason_text(reason)),
        Content::Failure(None) => "✗ fails".to_owned(),
        Content::MoreFailures(count) => format!("✗ {}", counted(*count as u64, "more failure")),
        Content::Proved => "inner goal proved".to_owned(),
        Content::Thrown => "! exception".to_owned(),
        Content::Pruned => "✂ pruned".to_owned(),
        Content::Unfinished => "… unfinished".to_owned(),
        Content::Aborted => "! stopped".to_owned(),
        Content::Earlier(states) => format!("⋮ {} shown before", counted(*states as u64, "state")),
    }
}

fn node(node: &SearchNode, syntax: Syntax) -> Node {
    let tone = match node.content {
        Content::State(_) => Tone::BLUE,
        Content::Success(_) => Tone::GREEN,
        Content::Failure(_) | Content::MoreFailures(_) | Content::Thrown | Content::Aborted => Tone::RED,
        Content::Unfinished => Tone::SAND,
        Content::Proved | Content::Pruned | Content::Earlier(_) => Tone::GREY,
    };
    let lines = match &node.content {
        Content::State(state) => state_lines(state, syntax),
        leaf => {
            let words: Vec<String> = content_text(leaf, syntax).split(' ').map(str::to_owned).collect();
            first_lines(wrapped(&words, " ", if tone == Tone::GREEN { LABEL_WIDTH } else { LEAF_WIDTH }))
        }
    };
    Node {
        edge_label: node.rule.map(|rule| rule.to_string()).unwrap_or_default(),
        is_sketch: matches!(node.content, Content::Pruned | Content::Unfinished | Content::Earlier(_)),
        ..Node::new(lines.join("\n"), tone, node.daughters.clone())
    }
}

fn state_lines(state: &State, syntax: Syntax) -> Vec<String> {
    let mut lines = first_lines(wrapped(&state::goal_texts(state, syntax), state::separator(syntax), LABEL_WIDTH));
    if !state.system.is_empty() {
        let system = first_lines(wrapped(&state::constraint_texts(state), ", ", LABEL_WIDTH));
        lines.push(format!("{{{}}}", system.join("\n")));
    }
    lines
}

fn first_lines(mut lines: Vec<String>) -> Vec<String> {
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES);
        lines[MOST_LINES - 1] += " …";
    }
    lines
}

fn legend(tree: &SearchTree) -> Markup {
    let has_rules = tree.nodes.iter().any(|node| node.rule.is_some());
    html! { @if has_rules { (style::caption(html! { "The number on an edge is that of the rule, among those for the first goal." })) } }
}

fn closing(tree: &SearchTree) -> String {
    let sequel = if tree.is_sequel { "Branches that were shown before are left out. " } else { "" };
    format!("{sequel}{}", super::closing(&tree.progress, MORE))
}
