//! Figures from awkward data, and text that must stay text.

use undercount_report::{Axis, Figure, Grade, Headline, Layer, Report, Section, Table, Verdict};

fn labels(svg: &str) -> Vec<&str> {
    svg.split("</text>")
        .filter_map(|part| part.rsplit_once('>'))
        .map(|(_, text)| text)
        .filter(|text| !text.is_empty())
        .collect()
}

fn plot(axis: Axis, values: &[f64]) -> String {
    let points = values.iter().zip(0..).map(|(&y, x)| (f64::from(x), y));
    Figure::new("T", Axis::categories("", [""; 0]), axis).with(Layer::line("", points)).to_svg()
}

#[test]
fn ticks_are_round_and_logarithmic_across_decades() {
    assert_eq!(
        labels(&plot(Axis::amount("N"), &[31.0, 118.0])),
        ["T", "0", "20", "40", "60", "80", "100", "120", "N"]
    );
    assert_eq!(
        labels(&plot(Axis::amount("N"), &[31.0, 9e4])),
        ["T", "30", "100", "300", "1,000", "3,000", "10,000", "30,000", "100,000", "N (log scale)"]
    );
    assert_eq!(
        labels(&plot(Axis::percent("P"), &[0.0366, 0.03667])),
        ["T", "3.660%", "3.661%", "3.662%", "3.663%", "3.664%", "3.665%", "3.666%", "3.667%", "P"]
    );
}

#[test]
fn no_data_makes_a_broken_figure() {
    let cases: [&[f64]; 8] = [
        &[],
        &[0.0],
        &[-3.0, -3.0],
        &[f64::NAN, f64::INFINITY],
        &[1e-320, 1e308],
        &[-1e308, 1e308],
        &[1e-20, 2e-20],
        &[1e17, 1e17 + 16.0],
    ];
    for values in cases {
        for axis in
            [Axis::linear("y"), Axis::amount("y"), Axis::percent("y").or_log(), Axis::whole("y")]
        {
            let svg = plot(axis, values);
            assert!(
                !svg.contains("NaN") && !svg.contains("inf") && svg.len() < 20_000,
                "{values:?}: {svg}"
            );
        }
    }
}

#[test]
fn markup_in_any_field_is_escaped() {
    let evil = "<b>north</b>\u{1b}";
    let figure = Figure::new(evil, Axis::linear(evil), Axis::categories(evil, [evil]))
        .with_caption(evil)
        .with(Layer::intervals(evil, [[1.0, 0.0, 2.0]]));
    let mut report = Report::new(evil);
    for list in
        [&mut report.findings, &mut report.warnings, &mut report.assumptions, &mut report.citations]
    {
        list.push(evil.into());
    }
    report.sections.push(
        Section::new(evil)
            .text(evil)
            .table(Table::new([evil], [vec![evil.into()]]))
            .figure(figure.clone()),
    );
    report.headlines.push(Headline::new(evil, evil, evil));
    (report.verdict, report.methods) = (Some(Verdict::new(Grade::Sound, evil)), evil.into());
    report.parts.push(report.clone().about(evil));
    for output in [report.to_html(), figure.to_svg()] {
        assert!(
            !output.contains("<b>")
                && !output.contains('\u{1b}')
                && output.contains("&lt;b&gt;north")
        );
    }
    assert!(!report.to_text().contains('\u{1b}'));
    assert_eq!(report.figures().next().unwrap().0, "01-b-north-b");
}

fn by_year(years: std::ops::RangeInclusive<i32>) -> Figure {
    let years = years.map(f64::from);
    Figure::new("T", Axis::whole("Year"), Axis::linear("N").with_zero())
        .with(Layer::band("Range", years.clone().map(|year| (year, 1.0, year))))
        .with(Layer::line("Best", years.map(|year| (year, 2.5))))
}

#[test]
fn the_first_and_the_last_year_are_labelled() {
    for (first, last) in [(1984, 2021), (1999, 2001), (1981, 2026)] {
        let svg = by_year(first..=last).to_svg();
        assert!(
            [first, last].iter().all(|year| labels(&svg).contains(&year.to_string().as_str())),
            "{svg}"
        );
    }
}

#[test]
fn a_page_holds_each_year_s_values_for_the_readout() {
    let mut report = Report::new("T");
    report.main_figure = Some(by_year(2020..=2021));
    let values =
        "Year: 2020\tBest: 2.50\tRange: 1 to 2,020\nYear: 2021\tBest: 2.50\tRange: 1 to 2,021";
    assert!(report.to_html().contains(&format!("data-values=\"{values}\"")));
}

#[test]
fn its_data_are_a_table_in_which_names_stay_text() {
    let rows =
        Figure::new("", Axis::amount("People"), Axis::categories("Site", ["=1+1", "a, \"b\""]))
            .with(Layer::intervals("Estimate", [[2.0, 1.0, 3.0], [1.0 / 3.0, 0.0, 1e-9]]))
            .with(Layer::vertical("Target", 2.0));
    let expected = "Site,Estimate,Estimate: lower,Estimate: upper\n'=1+1,2,1,3\n\"a, \
                    \"\"b\"\"\",0.333333,0,1e-9\n";
    assert_eq!(rows.to_csv(), expected);
    let years = Figure::new("", Axis::whole("Year"), Axis::amount("People"))
        .with(Layer::line("", [(2020.0, 5.0), (2021.0, 6.0)]))
        .with(Layer::points("Observed", [(2021.0, 7.0)]));
    assert_eq!(years.to_csv(), "Year,People,Observed\n2020,5,\n2021,6,7\n");
}
