//! A flag for each setting, made from the list that describes them.

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgAction, ArgMatches, Command};
use serde_json::{Map, Value};
use undercount_analysis::settings::{Field, Kind, Shape};

/// Adds the flags, except any whose name the command already has: a team's own flag stays theirs
/// when a later release adds a setting of that name.
pub(crate) fn add(command: Command, fields: Vec<Field>) -> Command {
    let mut command = command.next_help_heading(None::<&str>);
    for arg in fields.into_iter().filter(|field| field.is_offered).flat_map(args) {
        if command.get_arguments().all(|other| other.get_long() != arg.get_long()) {
            command = command.arg(arg);
        }
    }
    command
}

/// The settings that the flags give, as they were typed.
pub(crate) fn given(matches: &ArgMatches, fields: &[Field]) -> Map<String, Value> {
    let each = fields.iter().filter_map(|field| {
        let value = if let Kind::Switch(_) = field.kind {
            let is_typed = |state: &bool| {
                matches.try_get_one(&id(field, *state)).ok().flatten() == Some(&true)
            };
            [true, false].into_iter().find(is_typed)?.into()
        } else {
            let mut texts =
                matches.try_get_many::<String>(&id(field, true)).ok()??.map(String::as_str);
            if field.shape == Shape::One { texts.next()?.into() } else { texts.collect() }
        };
        Some((field.name.to_owned(), value))
    });
    each.collect()
}

pub(crate) fn help(field: &Field) -> String {
    let repeatable = matches!(field.shape, Shape::Repeated | Shape::Named);
    let default =
        field.default.as_ref().map_or(String::new(), |value| format!(" [default: {value}]"));
    format!("{}{}{default}", field.help, if repeatable { " (repeatable)" } else { "" })
}

/// Unlike any Rust name, so that it is unlike the id of any flag of a team's.
fn id(field: &Field, is_positive: bool) -> String {
    format!("{}{}", if is_positive { '+' } else { '-' }, field.name)
}

fn args(field: Field) -> Vec<Arg> {
    let long = field.name.replace('_', "-");
    let heading = Some(field.section).filter(|section| !section.is_empty());
    let arg = |is_positive| Arg::new(id(&field, is_positive)).help_heading(heading);
    // A switch has both forms, so that a flag can undo a file. Help shows the one that changes it.
    if let Kind::Switch(default) = field.kind {
        let switch = |state| arg(state).action(ArgAction::SetTrue).hide(state == default);
        let skip = format!("Do not {}{}", field.help[..1].to_lowercase(), &field.help[1..]);
        return vec![
            switch(true).long(&long).help(field.help).overrides_with(id(&field, false)),
            switch(false).long(format!("no-{long}")).help(skip),
        ];
    }
    let arg = arg(true).long(long).aliases(field.alias).value_name(field.form).help(help(&field));
    let arg = match field.shape {
        Shape::One => arg,
        Shape::Commas => arg.action(ArgAction::Append).value_delimiter(','),
        _ => arg.action(ArgAction::Append),
    };
    vec![match &field.kind {
        Kind::Choice(choices) => {
            arg.value_parser(PossibleValuesParser::new(choices.iter().map(|choice| {
                let value = PossibleValue::new(choice.name).aliases(choice.alias);
                if choice.help.is_empty() { value } else { value.help(choice.help) }
            })))
        }
        _ => {
            arg.value_parser(move |text: &str| field.accept(&text.into()).map(|_| text.to_owned()))
        }
    }]
}
