//! `reproduce` covers every publication, and its verdicts rest on computation.

use crate::{Desk, list};

#[test]
fn every_publication_is_compared_and_each_difference_has_a_reason() {
    let result = Desk::new().json("reproduce --simulations --data-sets 4");
    let papers = list(&result["publications"]);
    assert_eq!(
        papers.iter().map(|paper| paper["name"].as_str().unwrap()).collect::<Vec<_>>(),
        ["thailand", "cuba", "taiwan", "taipei", "bathhouses"]
    );
    for row in papers
        .iter()
        .flat_map(|paper| list(&paper["tables"]))
        .flat_map(|table| list(&table["rows"]))
    {
        assert_eq!(row["reason"].is_null(), row["verdict"] == "matches", "{row}");
        assert!(list(&row["cells"]).iter().all(|cell| cell["printed"].is_number()), "{row}");
    }

    let verdicts = |paper: usize, id: &str| -> String {
        let table = list(&papers[paper]["tables"]).iter().find(|table| table["id"] == id).unwrap();
        list(&table["rows"]).iter().map(|row| &row["verdict"].as_str().unwrap()[..1]).collect()
    };
    assert_eq!(verdicts(0, "bangkok-arithmetic"), "ccc");
    assert_eq!(verdicts(1, "unknown-arithmetic"), "mcdcmmdccm");
    assert_eq!(verdicts(2, "differences"), "mmmmmm");
    assert_eq!(verdicts(2, "design-9").len(), 5);
    assert_eq!(verdicts(3, "spearman") + &verdicts(3, "calibration"), "mmmmm");
    assert_eq!(verdicts(3, "infected"), "dddddd");
    assert_eq!(verdicts(4, "attack-rate"), "cccccc");
}

#[test]
fn every_figure_of_the_papers_is_drawn() {
    let desk = Desk::new();
    desk.ok("reproduce --plots plots");
    // Thailand's three panels, Cuba's two figures, Taiwan's five, Taipei's three pairs and the
    // bathhouses' four.
    assert_eq!(std::fs::read_dir(desk.path("plots")).unwrap().count(), 3 + 2 + 5 + 3 + 4);
}
