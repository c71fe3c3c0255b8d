//! Nothing about a person in a list reaches any output, error or reply of the app.
//!
//! Each case is a seeded list with a marker in every column, under random faults, encodings, flags
//! and commands. No marker is shared by five people, so none may ever be seen.

use crate::Desk;
use crate::serve::{Server, reply};
use calamine::Reader;
use serde_json::{Map, Value, json};
use undercount_removal::mcmc::{Generator, generator};
use undercount_removal::rand::RngExt;

const MARKER: &str = "zqx";
/// Every date is on a day of the month that no result has a reason to print.
const DAY: &str = "-23";
const COMMANDS: [&str; 7] =
    ["ode", "removal", "survival", "diagnose", "calibrate", "simulate", "transmission"];

struct Column {
    /// The role's own name first, and one that is not known last.
    headers: &'static [&'static str],
    /// From the person's number and year.
    cell: fn(usize, usize) -> String,
}

fn date(person: usize, year: usize) -> String {
    format!("{year}-{:02}{DAY}", 1 + person % 12)
}

const PERSONAL: [Column; 7] = [
    Column {
        headers: &["patient_id", "code", "Kenmerk"],
        cell: |person, _| format!("ZQX{person:04}"),
    },
    Column { headers: &["Name", "Surname", "Wie"], cell: |person, _| format!("Zoë Zqx{person}") },
    Column { headers: &["DOB", "Geboren"], cell: |person, year| date(person, year - 30) },
    Column {
        headers: &["notes", "Opmerking"],
        cell: |person, _| format!("zqx{person} tested positive for HIV last year"),
    },
    Column {
        headers: &["group", "site"],
        cell: |person, _| {
            if person < 3 { "Zqx islet" } else { ["Port", "Hill"][person % 2] }.into()
        },
    },
    Column {
        headers: &["CountryOfBirth", "born_abroad", "recent"],
        cell: |person, _| format!("Zqxland {person}"),
    },
    Column {
        headers: &["arrival_date", "last_negative", "Aankomst"],
        cell: |person, year| date(person, year - 2),
    },
];
const KINDS: [[Column; 3]; 3] = [
    [
        Column { headers: &["diagnosis_date", "hiv_dx_dt", "Vastgesteld"], cell: date },
        Column {
            headers: &["aids_date", "Ziek"],
            cell: |person, year| if person % 5 == 0 { date(person, year) } else { String::new() },
        },
        Column { headers: &["cd4", "Cellen"], cell: |person, _| (person * 37 % 900).to_string() },
    ],
    [
        Column { headers: &["year", "Jaar"], cell: |_, year| year.to_string() },
        Column {
            headers: &["result", "HIV", "Uitslag"],
            cell: |person, _| if person % 7 == 0 { "Positive" } else { "Negative" }.into(),
        },
        Column {
            headers: &["age", "weight", "Leeftijd"],
            cell: |person, _| (18 + person % 50).to_string(),
        },
    ],
    [
        Column { headers: &["time", "Duur"], cell: |person, _| (1 + person % 17).to_string() },
        Column { headers: &["event", "Einde"], cell: |person, _| (person % 2).to_string() },
        Column { headers: &["seen", "Gezien"], cell: date },
    ],
];

fn pick<T: Copy>(items: &[T], rng: &mut Generator) -> T {
    items[rng.random_range(0..items.len())]
}

/// The rows of a list of this kind, with its header first unless it has lost it. The groups' names are
/// the result of `survival`, as the docs say, so it needs a list with no fault in them.
fn list(kind: usize, spares_groups: bool, rng: &mut Generator) -> Vec<Vec<String>> {
    let own = PERSONAL[1..].iter().filter(|_| rng.random_bool(0.7));
    let mut columns: Vec<_> = own.chain(&PERSONAL[..1]).chain(&KINDS[kind]).collect();
    let turn = rng.random_range(0..columns.len());
    columns.rotate_left(turn);
    let (people, repeats, is_known) =
        (pick(&[12, 60, 240], rng), pick(&[1, 1, 1, 6], rng), rng.random_bool(0.6));
    let header = |column: &&Column| {
        if is_known { column.headers[0] } else { pick(column.headers, rng) }.to_owned()
    };
    let mut rows = vec![columns.iter().map(header).collect::<Vec<_>>()];
    // Only a header that is known can show that several rows are one person.
    if let Some(id) =
        rows[0].iter_mut().find(|own| repeats > 1 && PERSONAL[0].headers.contains(&own.as_str()))
    {
        *id = PERSONAL[0].headers[0].into();
    }
    for person in 0..people {
        let cells: Vec<_> =
            columns.iter().map(|own| (own.cell)(person, 2010 + 6 * person / people)).collect();
        rows.extend(std::iter::repeat_n(cells, repeats));
    }
    for _ in 0..pick(&[0, 0, 1, 3], rng) {
        let (row, column) = (rng.random_range(1..rows.len()), rng.random_range(0..columns.len()));
        let faults =
            ["zqx", "Zqxé", "2015 (zqx)", "12zqx", "<5 zqx", "#zqx", "Total zqx", "zqx\"", ""];
        match rng.random_range(0..10) {
            0 => rows[row].push(MARKER.into()),
            1 => rows.push(vec!["Note: zqx moved away".into()]),
            _ if spares_groups && columns[column].headers[0] == "group" => {}
            _ => rows[row]
                .get_mut(column)
                .into_iter()
                .for_each(|cell| *cell = pick(&faults, rng).into()),
        }
    }
    match rng.random_range(0..12) {
        0 => drop(rows.remove(0)),
        1 => rows.insert(0, vec!["Register extract".into()]),
        _ => {}
    }
    rows
}

fn saved(rows: &[Vec<String>], rng: &mut Generator) -> Vec<u8> {
    let mark = pick(&[",", ";", "\t"], rng);
    let text: String = rows.iter().map(|row| row.join(mark) + "\r\n").collect();
    match rng.random_range(0..5) {
        0 | 1 => text.into(),
        // Windows-1252 has these letters where Unicode has.
        2 => text.chars().map(|letter| letter as u8).collect(),
        3 => format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => {
            let mut workbook = rust_xlsxwriter::Workbook::new();
            workbook.add_worksheet().write_row_matrix(0, 0, rows).unwrap();
            workbook.save_to_buffer().unwrap()
        }
    }
}

/// Settings that name the list's columns, wisely or not. What a user types is theirs, so it has no marker.
fn settings(kind: usize, rng: &mut Generator) -> Map<String, Value> {
    let all: Vec<_> = PERSONAL.iter().chain(&KINDS[kind]).collect();
    let mut settings = Map::new();
    for _ in 0..pick(&[0, 1, 1, 2], rng) {
        let column = pick(&all, rng);
        let header =
            if rng.random_bool(0.7) { column.headers[0] } else { pick(column.headers, rng) };
        let roles = [
            "diagnosis_date",
            "result",
            "period",
            "year",
            "tested",
            "diagnoses",
            "group",
            "id",
            "count",
            "time",
            "cd4",
        ];
        let (name, value) = match rng.random_range(0..7) {
            0 | 1 => ("group_by", header.into()),
            2 => ("where", format!("{header}={}", pick(&["nobody", "Port"], rng))),
            3 => ("ignore", header.into()),
            4 => ("encoding", pick(&["utf-8", "windows-1252", "big5"], rng).into()),
            _ => ("column", format!("{}={header}", pick(&roles, rng))),
        };
        settings.insert(name.into(), value.into());
    }
    settings
}

/// Everything that the command prints and writes, and whether it gave a result.
fn by_command(command: &str, file: &[u8], settings: &Map<String, Value>) -> (String, bool) {
    let desk = Desk::new().with("list", file);
    let flag = |(name, value): (&String, &Value)| format!(" --{} {value}", name.replace('_', "-"));
    let flags: String = settings.iter().map(flag).collect();
    let own = if command == "ode" { "--no-sensitivity --counts counts.csv" } else { "" };
    let ran = desk.run(&format!(
        "{command} list {flags} {own} --format json --output all.xlsx --report page.html"
    ));
    assert!(!ran.stderr.contains("panicked"), "{}", ran.stderr);
    let mut seen =
        ran.stdout + &ran.stderr + &desk.run("removal --example taipei --settings list").stderr;
    seen.extend(
        ["counts.csv", "page.html"]
            .into_iter()
            .flat_map(|name| std::fs::read_to_string(desk.path(name))),
    );
    if let Ok(mut workbook) = calamine::open_workbook_auto(desk.path("all.xlsx")) {
        seen += &format!("{:?}", workbook.worksheets());
    }
    (seen, ran.status < 2)
}

#[test]
fn no_marker_in_a_list_is_ever_seen() {
    let cases = std::env::var("UNDERCOUNT_CASES").map_or(200, |count| count.parse().unwrap());
    let (server, mut answered) = (Server::start(), 0);
    for case in 0..cases {
        let rng = &mut generator(20, case);
        let kind = rng.random_range(0..KINDS.len());
        let command = if rng.random_bool(0.7) { COMMANDS[kind] } else { pick(&COMMANDS, rng) };
        let (rows, settings) = (list(kind, command == "survival", rng), settings(kind, rng));
        let file = saved(&rows, rng);
        let (mut seen, has_result) = by_command(command, &file, &settings);
        let files = vec![&file[..]; pick(&[1, 1, 1, 2], rng)];
        let names = &["HIV.csv", "HIVAIDS.csv"][..files.len()];
        let request = json!({
            "analysis": command, "names": names, "settings": settings, "wants_table": true
        });
        seen += &reply(server.upload("run", &request, &files)).body;
        let seen =
            seen.replace(if command == "survival" { "Zqx islet" } else { "\0" }, "").to_lowercase();
        let days = (1..=12).map(|month| format!("-{month:02}{DAY}"));
        if let Some(at) =
            [MARKER.to_owned()].into_iter().chain(days).find_map(|text| seen.find(&text))
        {
            let around = String::from_utf8_lossy(
                &seen.as_bytes()[at.saturating_sub(200)..seen.len().min(at + 60)],
            );
            panic!("case {case}: {command} {settings:?} on {:?} shows: {around}", &rows[..2]);
        }
        answered += u64::from(has_result);
    }
    assert!(10 * answered > cases, "only {answered} lists had a result");
}
