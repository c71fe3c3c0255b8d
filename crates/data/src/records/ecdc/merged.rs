//! The one table that the files come to, for a front end to show.

use crate::cells::Grid;
use crate::layout::Body;
use crate::{CD4_COLUMNS, Counts, DiagnosisYear, Loaded, Preview};

fn counts(year: &DiagnosisYear) -> impl Iterator<Item = Option<f64>> {
    let [early, late] = year.counts.parts();
    let late_alone = matches!(year.counts, Counts::Yearly(..)).then_some(late);
    let cd4 = year.cd4.map_or([None; 4], |counts| counts.map(Some));
    [Some(year.year.into()), Some(early + late), late_alone, year.deaths, year.aids_cases]
        .into_iter()
        .chain(cd4)
}

pub(super) fn preview(loaded: &Loaded<DiagnosisYear>) -> Preview {
    let source = loaded.account.as_ref().map_or("", |account| &account.source);
    let mut grid = Grid::new(source.into(), Some(b','));
    let header = ["population", "year", "diagnoses", "aids_at_diagnosis", "deaths", "aids_cases"];
    let header: Vec<_> = header.into_iter().chain(CD4_COLUMNS).map(String::from).collect();
    let spelt = |count: Option<f64>| count.map_or(String::new(), |count| count.to_string());
    let rows = loaded.groups.iter().flat_map(|group| {
        let row = |year| [group.name.clone()].into_iter().chain(counts(year).map(spelt)).collect();
        group.rows.iter().map(row)
    });
    for (cells, number) in [header].into_iter().chain(rows).zip(1..) {
        cells.iter().for_each(|cell| grid.push_cell(cell));
        if grid.end_row(number).is_err() {
            break;
        }
    }
    let mut body = Body::new(grid, 0..1);
    body.shape = "the ECDC tool's files, merged";
    Preview::of_cells(&body, None)
}
