//! Trees in characters: as indented lines, and as the labels of boxes.

/// Deeper lines are indented no further, and say their depth.
const DEEPEST: usize = 40;

/// A node's line, with the rails that lead to it.
pub struct Row {
    pub node: usize,
    pub rails: String,
}

/// The nodes from `roots` down, each before its daughters. With `straight`, an only daughter is not indented.
pub fn rows<'a>(roots: &[usize], daughters: impl Fn(usize) -> &'a [usize], straight: bool) -> Vec<Row> {
    // Each node to come, with whether each of its indented ancestors has a later sister, and whether it starts a fork.
    let mut pending: Vec<(usize, Vec<bool>, bool)> =
        roots.iter().rev().map(|&root| (root, Vec::new(), false)).collect();
    let mut rows = Vec::new();
    while let Some((node, sisters, is_forked)) = pending.pop() {
        rows.push(Row { node, rails: rails(&sisters, is_forked) });
        match daughters(node) {
            &[only] if straight => pending.push((only, sisters, false)),
            all => pending.extend(
                all.iter().rev().enumerate().map(|(later, &one)| (one, [&sisters[..], &[later > 0]].concat(), true)),
            ),
        }
    }
    rows
}

fn rails(sisters: &[bool], is_forked: bool) -> String {
    let hidden = sisters.len().saturating_sub(DEEPEST);
    let rail = |(level, &has_sister): (usize, &bool)| match (is_forked && level + 1 == sisters.len(), has_sister) {
        (true, true) => "├─ ",
        (true, false) => "└─ ",
        (false, true) => "│  ",
        (false, false) => "   ",
    };
    let depth = if hidden > 0 { format!("[{}] ", sisters.len()) } else { String::new() };
    sisters.iter().enumerate().skip(hidden).map(rail).collect::<String>() + &depth
}

/// Fills lines of about `width` characters with items. An item that is longer breaks, after a comma if it can.
pub fn wrapped(items: &[String], separator: &str, width: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    let mut add = |piece: &str| match lines.last_mut() {
        Some(line) if line.is_empty() || line.chars().count() + piece.trim_end().chars().count() <= width => {
            *line += piece
        }
        _ => lines.push(piece.to_owned()),
    };
    for (position, item) in items.iter().enumerate() {
        let item = format!("{item}{}", if position + 1 < items.len() { separator } else { "" }).replace('\n', " ");
        if item.chars().count() <= width {
            add(&item);
            continue;
        }
        for piece in item.split_inclusive(',') {
            piece.chars().collect::<Vec<_>>().chunks(width).for_each(|chunk| add(&String::from_iter(chunk)));
        }
    }
    lines.iter().map(|line| line.trim().to_owned()).collect()
}
