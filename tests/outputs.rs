//! Files that are written.

use crate::Desk;
use calamine::{Data, Reader, Xlsx};

const NAMES: &str = "group,period,tested,positive\n<b>north</b>,1,90,9\n<b>north</b>,2,90,8\n\
                     =1+1,1,90,9\n=1+1,2,90,7\n";

#[test]
fn a_group_s_name_stays_text() {
    let desk = Desk::new().with("in.csv", NAMES);
    desk.ok("removal in.csv --output out.csv --report page.html --plots plots");
    let plots = std::fs::read_dir(desk.path("plots")).unwrap();
    let svg: String =
        plots.map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap()).collect();
    for markup in [desk.read("page.html"), svg] {
        assert!(markup.contains("&lt;b&gt;north") && !markup.contains("<b>"));
    }
    assert!(desk.read("out.csv").contains("\n'=1+1,"));

    desk.ok("removal in.csv --output out.xlsx");
    let mut workbook: Xlsx<_> = calamine::open_workbook(desk.path("out.xlsx")).unwrap();
    assert_eq!(workbook.worksheet_range("results").unwrap()[(3, 0)], Data::String("=1+1".into()));
    assert!(workbook.worksheet_formula("results").unwrap().is_empty());
}

#[test]
fn an_input_is_never_overwritten() {
    let desk = Desk::new().with("in.csv", NAMES);
    for flag in ["--output", "--report", "--draws"] {
        desk.refuses(&format!("removal in.csv {flag} ./in.csv"), &["never overwritten"]);
    }
    assert_eq!(desk.read("in.csv"), NAMES);
}

#[test]
fn a_failure_leaves_an_existing_output_as_it_was() {
    let desk =
        Desk::new().with("in.csv", "period,tested,positive\n1,5,9\n").with("out.csv", "earlier");
    desk.refuses("removal in.csv --output out.csv", &["row 2"]);
    assert_eq!(desk.read("out.csv"), "earlier");
}

#[test]
fn a_csv_file_gets_a_byte_order_mark_only_where_excel_needs_one() {
    for (name, marked) in [("north", false), ("臺北", true)] {
        let desk = Desk::new().with("in.csv", NAMES.replace("=1+1", name));
        desk.ok("removal in.csv --output out.csv");
        let printed = desk.ok("removal in.csv --format csv");
        assert_eq!(
            desk.read("out.csv"),
            if marked { format!("\u{FEFF}{printed}") } else { printed }
        );
    }
}

#[test]
fn a_page_opens_with_the_finding_and_says_how_to_remake_it() {
    let desk = Desk::new();
    desk.ok("removal --example taipei --report page.html --seed 7");
    let page = desk.read("page.html");
    let parts = [
        "Living with HIV in 2002",
        "people were living with HIV",
        "<svg",
        "How far to trust it",
        "<table",
        "What was read",
        "We estimated",
        "Assumptions",
        "Statistics in Medicine",
        "undercount removal --example taipei --report page.html --seed 7",
    ];
    assert!(parts.map(|part| page.find(part).expect(part)).is_sorted());
}
