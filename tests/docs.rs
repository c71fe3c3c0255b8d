//! The commands, output and code in the docs are real.
//!
//! A fence whose opening line ends in a file name is that file: an input for the page's commands,
//! or, for Rust, an example in this repository. A `text` fence is output of the page's commands.

use crate::{Desk, root};
use std::path::PathBuf;

fn pages() -> Vec<PathBuf> {
    let within = |folder: &str| {
        std::fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path())
    };
    let readmes = within("apps")
        .chain(within("crates"))
        .chain([root()])
        .map(|folder| folder.join("README.md"));
    readmes
        .chain(within("docs"))
        .chain(within("docs/how-to"))
        .filter(|path| path.extension().is_some_and(|end| end == "md"))
        .collect()
}

/// The arguments of a command that has no placeholder such as FILE.
fn arguments(line: &str) -> Option<&str> {
    let rest = line
        .trim()
        .strip_prefix("undercount ")
        .or(line.strip_prefix("cargo run --release -- ").filter(|rest| !rest.starts_with('-')))?;
    let is_placeholder =
        |word: &str| word.len() > 2 && word.chars().all(|c| c.is_ascii_uppercase());
    // A server never ends, so it has tests of its own.
    (!rest.split(' ').any(is_placeholder) && !rest.starts_with("serve"))
        .then(|| rest.split(" > ").next().unwrap())
}

/// Returns the number of commands run.
fn check(page: &PathBuf) -> usize {
    let (mut desk, mut printed, mut count) = (Desk::new(), String::new(), 0);
    for (index, part) in
        std::fs::read_to_string(page).unwrap().replace("\r\n", "\n").split("```").enumerate()
    {
        let (opening, body) = part.split_once('\n').unwrap_or_default();
        let lines: Vec<_> = match opening.split_once(' ').unwrap_or((opening, "")) {
            _ if index % 2 == 0 => {
                part.split('`').skip(1).step_by(2).filter(|span| span.contains(" --")).collect()
            }
            ("sh", _) => body.lines().collect(),
            ("text", _) => {
                body.lines().for_each(|line| {
                    assert!(printed.contains(line), "{page:?} shows {line:?}, not in:\n{printed}")
                });
                continue;
            }
            (_, "") => continue,
            ("rust", name) => {
                let example = std::fs::read_to_string(root().join(name)).unwrap();
                assert_eq!(body, example.replace("\r\n", "\n"), "{page:?} is behind {name}");
                continue;
            }
            (_, name) => {
                desk = desk.with(name, body);
                continue;
            }
        };
        for line in lines.into_iter().filter_map(arguments) {
            let ran = desk.run(line);
            assert_eq!(
                ran.status,
                i32::from(line.contains("# exits with 1")),
                "{page:?}: {line}\n{}",
                ran.stderr
            );
            printed += &ran.stdout;
            count += 1;
        }
    }
    count
}

#[test]
#[ignore = "slow"]
fn every_command_in_the_docs_runs_and_prints_what_is_shown() {
    assert!(pages().iter().map(check).sum::<usize>() > 30);
}

#[test]
fn every_link_between_pages_leads_somewhere() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        for link in text.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap()) {
            assert!(
                link.contains("://") || page.parent().unwrap().join(link).exists(),
                "{page:?} links to {link}"
            );
        }
    }
}

#[test]
fn every_command_s_help_has_examples_that_run() {
    let desk = Desk::new()
        .with("cases.csv", std::fs::read(root().join("tests/reference/cases.csv")).unwrap());
    let overview = desk.ok("--help");
    let listed = overview
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let names: Vec<_> = listed
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help", "serve"].contains(name))
        .collect();
    assert!(names.contains(&"reproduce"), "{overview}");
    for name in names {
        let help = desk.command(&format!("{name} --help")).env("COLUMNS", "500").output().unwrap();
        let help = String::from_utf8(help.stdout).unwrap();
        let examples =
            help.lines().skip_while(|line| !line.starts_with("Example")).filter_map(arguments);
        let printed: Vec<_> = examples.map(|line| desk.ok(line)).collect();
        assert!(!printed.is_empty(), "{name} has no example");
    }
}
