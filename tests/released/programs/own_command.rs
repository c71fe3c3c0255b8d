//! A team's own command, from the shared flags, `Groups` and `Outcome`.

use undercount_cli::clap::{self, Parser};
use undercount_cli::data::{Frame, read_surveys};
use undercount_cli::report::Report;
use undercount_cli::{
    Failure, Groups, InputArgs, Outcome, OutputArgs, Progress, Status, TableArgs, Warning, json,
    merge, parse,
};

#[derive(Debug, Clone, Parser)]
struct Args {
    #[command(flatten)]
    input: InputArgs,
    // These names are also those of later flags of ours, which must not get in a team's way.
    #[arg(long, default_value_t = 0.95, value_parser = parse::level)]
    level: f64,
    #[arg(long)]
    settings: Option<String>,
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(undercount_cli::serde::Serialize)]
#[serde(crate = "undercount_cli::serde")]
struct Total {
    found: u64,
}

struct Totals<'a>(&'a Groups<Total>);

impl Outcome for Totals<'_> {
    fn json(&self) -> impl undercount_cli::serde::Serialize {
        self.0
    }

    fn frame(&self) -> Frame<'_> {
        self.0.frame(vec!["found".into()], |total| vec![vec![(total.found as f64).into()]])
    }

    fn report(&self, _figures: bool) -> Report {
        let mut report = Report::new("Totals");
        for (name, total) in self.0.fitted() {
            report.findings.push(self.0.titled(name, &format!("{} found.", total.found)));
        }
        report
    }

    fn warnings(&self) -> Vec<Warning> {
        self.0.merged_warnings()
    }

    fn failures(&self) -> Vec<String> {
        self.0.failures()
    }
}

fn run(args: &Args) -> Result<Status, Failure> {
    Failure::unless(false, "elsewhere", &[("--settings", args.settings.is_some())])?;
    let output = args.output.prepare(args.input.file.as_slice(), &[])?;
    let loaded = read_surveys(&args.input.open("removal")?, &args.table.options())?;
    let progress = Progress::new("Adding", loaded.groups.len() as u64);
    let groups = Groups::fit(loaded, &progress, |index, rounds, warnings| {
        warnings.push(Warning::new("added", "these are only sums"));
        let found = rounds.iter().map(|round| round.positive).sum();
        if index == 0 { Ok(Total { found }) } else { Err("only the first group is added".into()) }
    });
    let own = json!({ "level": args.level, "drawn": args.output.wants_figures() });
    output.emit(&Totals(&groups), merge([own, json!({ "cited": args.input.citation() })]))
}

#[test]
fn runs() {
    let desk =
        crate::Desk::new().with("in.csv", "g,year,n,cases\na,1,9,2\na,2,9,3\nb,1,9,1\nb,2,9,1\n");
    let [input, output] = ["in.csv", "out.json"].map(|name| desk.path(name).display().to_string());
    let args = Args::parse_from(["ours", &input, "--group-by", "g", "--seed", "3", "-o", &output]);
    assert_eq!((args.output.seed(), run(&args)), (3, Ok(Status::Partial)));
    let result: serde_json::Value = serde_json::from_str(&desk.read("out.json")).unwrap();
    assert_eq!(result["settings"]["seed"], 3);
    assert_eq!(result["groups"][0]["found"], 5);
    assert_eq!(result["groups"][0]["warnings"][0]["code"], "added");
    assert_eq!(result["groups"][1]["error"], "only the first group is added");
}
