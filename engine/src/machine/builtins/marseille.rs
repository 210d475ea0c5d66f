//! Prolog III's rules for output and for global values.

use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::store::{Charged, Exporter};
use crate::syntax::marseille::{self, WriteOptions};
use crate::term::Word;

pub const TOPIC: Topic = Topic {
    title: "Output and global values of Prolog III",
    builtins: &[
        Builtin::new(
            "out",
            "@Tree",
            Test(|context, trees| out(context, trees[0], true, "")),
            "Writes Tree in Marseille syntax.",
        ),
        Builtin::new(
            "outl",
            "@Tree",
            Test(|context, trees| out(context, trees[0], true, "\n")),
            "Writes Tree, then a new line.",
        ),
        Builtin::new(
            "outm",
            "@String",
            Test(|context, trees| out(context, trees[0], false, "")),
            "Writes String without quotes.",
        ),
        Builtin::new(
            "outml",
            "@String",
            Test(|context, trees| out(context, trees[0], false, "\n")),
            "Writes String without quotes, then a new line.",
        ),
        Builtin::new("line", "", Test(|context, _| write(context, "\n")), "Starts a new line."),
        Builtin::new(
            "assign",
            "+Name, @Value",
            Test(assign),
            "Gives Name a global value, which survives backtracking.",
        ),
        Builtin::new("val", "+Name, ?Value", Test(value), "Value is what was last assigned to Name."),
    ],
};

fn write(context: &mut Context, text: &str) -> Result<bool, Fault> {
    let stream = context.text_output(None)?;
    context.write_text(stream, text).map(|()| true)
}

/// An infinite tree is followed by the equations that define it.
fn out(context: &mut Context, tree: Word, quoted: bool, ending: &str) -> Result<bool, Fault> {
    if !quoted && tree == Word::NIL {
        return write(context, ending);
    }
    let mut exporter = Exporter::default();
    for (number, variable) in (1..).zip(context.store.variables(&[tree])) {
        exporter.name(variable, format!("_{number}"));
    }
    let root = exporter.export(context.store, tree)?;
    let options = WriteOptions { quoted, ..WriteOptions::default() };
    let text =
        |node| marseille::write(&exporter.tree, node, &options, &context.world.limits).map(|it| it.text().to_owned());
    let mut equations = Vec::new();
    for &(name, subtree) in &exporter.cycles {
        equations.push(format!("{} = {}", text(name)?, text(subtree)?));
    }
    let system = if equations.is_empty() { String::new() } else { format!(", {{{}}}", equations.join(", ")) };
    let line = text(root)? + &system + ending;
    write(context, &line)
}

fn assign(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let name = arguments::atom(arguments[0])?;
    let value = Charged::new(context.store.save(&arguments[1..])?, &context.world.limits)?;
    context.world.globals.insert(name, value);
    Ok(true)
}

fn value(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let stored = context.world.globals.get(&arguments::atom(arguments[0])?).map(|value| &value.stored);
    let value = context.store.load(stored.ok_or(Fault::Existence("global_value", arguments[0]))?)?;
    Ok(context.store.unify(arguments[1], value))
}
