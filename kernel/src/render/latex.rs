//! Mathematics in LaTeX, for export to PDF. Only what both LaTeX and MathJax know is used.

use super::math::{self, Line, Symbol};

pub fn symbols(symbols: &[Symbol]) -> String {
    symbols.iter().map(symbol).collect()
}

/// Lines aligned on their relations, behind a brace if there are several.
pub fn system(lines: &[Line]) -> String {
    let rows = lines.iter().map(|line| [&line.left, &line.relation, &line.right].map(|side| symbols(side)));
    let rows: Vec<String> = rows.map(|[left, relation, right]| format!("{left} &{relation} {right}")).collect();
    let aligned = format!(r"\begin{{aligned}} {} \end{{aligned}}", rows.join(r" \\ "));
    if lines.len() > 1 { format!(r"\left\{{ {aligned} \right.") } else { aligned }
}

pub fn table(head: &[String], rows: &[Vec<String>]) -> String {
    // The empty group keeps a row that opens with `[` from being read as an option of the line break before it.
    let body: String = rows.iter().map(|row| format!(r"{{}}{} \\[1ex] ", row.join(" & "))).collect();
    format!(
        r"\begin{{array}}{{{}}} \hline {} \\ \hline {body}\hline \end{{array}}",
        "l".repeat(head.len()),
        head.join(" & ")
    )
}

/// Text in the font that `command` selects. LaTeX and MathJax escape differently in text, but alike in mathematics,
/// so special characters step outside.
pub fn words(command: &str, text: &str) -> String {
    let word = |chunk: &str| match chunk.chars().next_back().and_then(special) {
        Some(escape) if chunk.len() == 1 => format!("{{{escape}}}"),
        Some(escape) => format!(r"\{command}{{{}}}{{{escape}}}", &chunk[..chunk.len() - 1]),
        None => format!(r"\{command}{{{chunk}}}"),
    };
    text.replace(char::is_control, " ").split_inclusive(|c| special(c).is_some()).map(word).collect()
}

fn symbol(symbol: &Symbol) -> String {
    match symbol {
        Symbol::Variable(name) => {
            let (stem, index, primes) = math::variable_parts(name);
            let is_letter = stem.len() == 1 && stem != "_";
            let stem = if is_letter { stem.to_owned() } else { words("textit", stem) };
            let index = if index.is_empty() { String::new() } else { format!("_{{{index}}}") };
            format!("{stem}{index}{}", signs(&primes))
        }
        Symbol::Name(text) => words("textrm", text),
        Symbol::Text(text) => words("texttt", text),
        Symbol::Sign(text) => signs(text),
        Symbol::Fraction { numerator, denominator, .. } => format!(r"\dfrac{{{numerator}}}{{{denominator}}}"),
        Symbol::Exponent(text) => format!("^{{{}}}", signs(text)),
    }
}

fn signs(text: &str) -> String {
    text.chars().map(|c| mathematical(c).or_else(|| special(c)).map_or_else(|| c.to_string(), str::to_owned)).collect()
}

fn mathematical(sign: char) -> Option<&'static str> {
    Some(match sign {
        '−' => "-",
        '′' => "'",
        '×' => r"\times ",
        '≈' => r"\approx ",
        '≤' => r"\le ",
        '≥' => r"\ge ",
        '≠' => r"\ne ",
        '¬' => r"\lnot ",
        '∧' => r"\land ",
        '∨' => r"\lor ",
        '⇒' => r"\Rightarrow ",
        '≡' => r"\equiv ",
        '•' => r"\bullet ",
        '⟨' => r"\langle ",
        '⟩' => r"\rangle ",
        _ => return None,
    })
}

/// All of these are ASCII.
fn special(character: char) -> Option<&'static str> {
    Some(match character {
        '\\' => r"\backslash ",
        '{' => r"\{",
        '}' => r"\}",
        '$' => r"\$",
        '&' => r"\&",
        '%' => r"\%",
        '#' => r"\#",
        '_' => r"\_",
        '~' => r"\sim ",
        '^' => r"\hat{\ }",
        '<' => "<",
        '>' => ">",
        '|' => "|",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::words;

    #[test]
    fn special_characters_step_out_of_text() {
        assert_eq!(words("texttt", r"é$\}b"), r"\texttt{é}{\$}{\backslash }{\}}\texttt{b}");
    }
}
