//! Reading and setting flags.

use super::{Found, results};
use crate::machine::table::Action::{Search, Test};
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, Flags, Unknown, arguments};
use crate::program::MAX_PREDICATE_ARITY;
use crate::syntax::edinburgh::DoubleQuotes;
use crate::term::{Atom, Word};

pub const TOPIC: Topic = Topic {
    title: "Flags and operators",
    builtins: &[
        Builtin::new(
            "set_prolog_flag",
            "+Flag, +Value",
            Test(set),
            "Sets a flag: unknown, double_quotes, occurs_check, iso, char_conversion or debug.",
        )
        .iso(),
        Builtin::new("current_prolog_flag", "?Flag, ?Value", Search(current), "Flag has this value.").iso(),
    ],
};

enum Setting {
    Limit(i64),
    /// The value, and the other that ISO knows.
    Fixed(&'static str, &'static str),
    /// The names of no and yes.
    Switch([&'static str; 2], fn(&mut Flags) -> &mut bool),
    Unknown,
    DoubleQuotes,
}

const FALSE_TRUE: [&str; 2] = ["false", "true"];
const OFF_ON: [&str; 2] = ["off", "on"];
const UNKNOWN: [(&str, Unknown); 3] =
    [("error", Unknown::Error), ("warning", Unknown::Warning), ("fail", Unknown::Fail)];

static FLAGS: &[(&str, Setting)] = &[
    ("bounded", Setting::Fixed("false", "true")),
    ("max_integer", Setting::Limit(i64::MAX)),
    ("min_integer", Setting::Limit(i64::MIN)),
    ("integer_rounding_function", Setting::Fixed("toward_zero", "down")),
    ("max_arity", Setting::Limit(Word::MAX_ARITY as i64)),
    ("max_procedure_arity", Setting::Limit(MAX_PREDICATE_ARITY as i64)),
    ("char_conversion", Setting::Switch(OFF_ON, |flags| &mut flags.char_conversion)),
    ("debug", Setting::Switch(OFF_ON, |flags| &mut flags.debug)),
    ("unknown", Setting::Unknown),
    ("double_quotes", Setting::DoubleQuotes),
    ("occurs_check", Setting::Switch(FALSE_TRUE, |flags| &mut flags.occurs_check)),
    ("dialect", Setting::Fixed("prolog3", "prolog3")),
    ("iso", Setting::Switch(FALSE_TRUE, |flags| &mut flags.iso)),
];

/// Flags of SWI-Prolog that change no answer. Setting one does nothing, and none has a value.
const IGNORED: &str = "answer_write_options argv autoload backtrace color_term debug_on_error debugger_write_options \
    encoding gc generate_debug_info history last_call_optimisation optimise optimise_unify report_error \
    stack_limit table_space toplevel_print_anon toplevel_print_options verbose verbose_autoload verbose_load version \
    version_data";

impl Setting {
    fn value(&self, context: &mut Context) -> Word {
        let flags = &mut context.world.flags;
        results::new_name(match self {
            Self::Limit(limit) => return context.store.new_integer(*limit),
            Self::Fixed(value, _) => value,
            Self::Switch(names, field) => names[usize::from(*field(flags))],
            Self::Unknown => UNKNOWN.iter().find(|known| known.1 == flags.unknown).map_or("", |known| known.0),
            Self::DoubleQuotes => flags.double_quotes.name(),
        })
    }

    /// Whether the flag could be changed; none if it has no such value.
    fn change(&self, context: &mut Context, value: Word) -> Option<bool> {
        let (flags, name) = (&mut context.world.flags, value.to_atom().map_or("", Atom::text));
        match self {
            Self::Limit(_) => return arguments::integer(context.store, value).ok().map(|_| false),
            Self::Fixed(own, other) => return [*own, other].contains(&name).then_some(false),
            Self::Switch(names, field) => {
                *field(flags) =
                    names.iter().position(|&known| known == name).map(|it| it == 1).or(arguments::boolean(value))?;
            }
            Self::Unknown => flags.unknown = UNKNOWN.iter().find(|known| known.0 == name)?.1,

            Self::DoubleQuotes => flags.double_quotes = DoubleQuotes::from_name(name)?,
        }
        Some(true)
    }
}

/// None for a flag that is ignored.
fn setting(flag: Word) -> Result<Option<&'static Setting>, Fault> {
    arguments::one_of(flag, "prolog_flag", |name| {
        let setting = FLAGS.iter().find(|known| known.0 == name).map(|known| &known.1);
        (setting.is_some() || IGNORED.split(' ').any(|ignored| ignored == name)).then_some(setting)
    })
}

fn set(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let value = arguments::bound(arguments[1])?;
    let Some(setting) = setting(arguments[0])? else { return Ok(true) };
    match setting.change(context, value) {
        None => Err(Fault::Domain("flag_value", context.store.new_compound(Atom::PLUS, arguments))),
        Some(false) => Err(Fault::Permission("modify", "flag", arguments[0])),
        Some(true) => {
            context.store.set_occurs_check(context.world.flags.occurs_check);
            Ok(true)
        }
    }
}

fn current(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    if let Some(setting) = arguments::optional(arguments[0], setting)? {
        let value = setting.map(|setting| setting.value(context));
        return Ok(Found::Once(value.is_some_and(|value| context.store.unify(arguments[1], value))));
    }
    Ok(Found::each(FLAGS.iter(), |context, arguments, (name, setting)| {
        let found = [results::new_name(name), setting.value(context)];
        Ok(results::unify_all(context.store, arguments, &found))
    }))
}
