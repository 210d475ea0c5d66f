//! `:ports`.

use maud::{Markup, html};
use prolog3_engine::{Port, PortLine, Ports, Syntax};

use super::{MORE, closed_view, instance, instance_text, solution, solution_text};
use crate::render::Display;
use crate::render::style::{CAUTION, FAILURE, MONOSPACE, QUIET, SUCCESS};
use crate::render::text::counted;

const ROUND: &str = "The next round of the search starts.";
const DEEPEST_INDENT: usize = 20;

pub fn text(ports: &Ports) -> String {
    let line = |line: &PortLine| match line {
        PortLine::Passage { number, depth, port, goal } => {
            format!("({number}) {depth} {} {}", name(*port), instance_text(goal))
        }
        PortLine::Answer(found) => solution_text(found),
        PortLine::Round => ROUND.to_owned(),
    };
    ports.lines.iter().map(line).chain([closing(ports)]).collect::<Vec<_>>().join("\n")
}

pub fn display(ports: &Ports) -> Display {
    let depth = |line: &PortLine| if let PortLine::Passage { depth, .. } = line { Some(*depth) } else { None };
    let shallowest = ports.lines.iter().filter_map(depth).min().unwrap_or(0);
    let body = html! {
        div style="line-height:1.6" { @for each in &ports.lines { (line(each, shallowest, ports.progress.syntax)) } }
    };
    closed_view(text(ports), body, &closing(ports))
}

fn line(line: &PortLine, shallowest: usize, syntax: Syntax) -> Markup {
    html! {
        @match line {
            PortLine::Passage { number, depth, port, goal } => div style="display:flex;align-items:baseline" {
                span style={ (MONOSPACE) "white-space:pre" } {
                    span style="opacity:0.6" { (format!("{:>5} {depth:<2} ", format!("({number})"))) }
                    span style="opacity:0.3" { ("│ ".repeat((depth - shallowest).min(DEEPEST_INDENT))) }
                    b style={ "color:" (colour(*port)) } { (format!("{:>5} ", name(*port))) }
                }
                div { (instance(goal, syntax)) }
            },
            PortLine::Answer(found) => div style="margin:0.3em 0;padding:0.15em 0.7em;border-radius:6px;background-color:rgba(63,155,82,0.15)" {
                (solution(found))
            },
            PortLine::Round => div style=(QUIET) { (ROUND) },
        }
    }
}

fn name(port: Port) -> &'static str {
    match port {
        Port::Call => "CALL",
        Port::Exit => "EXIT",
        Port::ExitWithChoices => "*EXIT",
        Port::Redo => "REDO",
        Port::Fail => "FAIL",
        Port::Throw => "THROW",
        Port::Delay => "DELAY",
    }
}

fn colour(port: Port) -> &'static str {
    match port {
        Port::Call => "#4a86d4",
        Port::Exit | Port::ExitWithChoices => SUCCESS,
        Port::Redo | Port::Delay => CAUTION,
        Port::Fail | Port::Throw => FAILURE,
    }
}

fn closing(ports: &Ports) -> String {
    let left_out = format!("{} of the last step left out, for want of room. ", counted(ports.left_out as u64, "line"));
    format!("{}{}", if ports.left_out > 0 { &left_out } else { "" }, super::closing(&ports.progress, MORE))
}
