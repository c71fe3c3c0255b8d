//! Workbooks.

use crate::{COUNTS, assert_clean, assert_says, codes, counts, options, read, source};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet};
use undercount_data::{Hint, read_surveys};

/// A sheet of notes, then sheets with a title, real dates (newest first) and percentage cells.
pub(crate) fn workbook(sheets: &[&str]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    workbook.add_worksheet().write(0, 0, "Notes").unwrap();
    for name in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap();
        sheet
            .write(0, 0, "Sentinel survey")
            .unwrap()
            .write_row(2, 1, ["Date", "Tested", "% positive"])
            .unwrap();
        for (row, (tested, positive)) in (3..).zip(COUNTS.into_iter().rev()) {
            let date = ExcelDateTime::from_ymd(2010 - row as u16, 6, 1).unwrap();
            sheet
                .write_with_format(row, 1, &date, &Format::new().set_num_format("mmm-yy"))
                .unwrap();
            sheet.write(row, 2, tested as f64).unwrap();
            sheet
                .write_with_format(
                    row,
                    3,
                    positive as f64 / tested as f64,
                    &Format::new().set_num_format("0.0%"),
                )
                .unwrap();
        }
    }
    workbook.save_to_buffer().unwrap()
}

#[test]
fn the_sheet_that_has_the_table_is_found() {
    assert_clean(workbook(&["Data"]));
}

#[test]
fn two_such_sheets_need_a_choice() {
    let bytes = workbook(&["North", "South"]);
    assert_eq!(read(&bytes).unwrap_err().hint(), Some(&Hint::Sheet));
    for choice in ["south", "3"] {
        assert_eq!(
            counts(
                &read_surveys(
                    &source(&bytes),
                    &options(|options| options.sheet = Some(choice.into()))
                )
                .unwrap()
            ),
            COUNTS
        );
    }
}

#[test]
fn a_workbook_cut_short_is_called_damaged() {
    let bytes = workbook(&["Data"]);
    assert!(read(&bytes[..bytes.len() / 2]).unwrap_err().to_string().contains("damaged"));
}

/// The clean table in a sheet, after `edit`.
fn edited(edit: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().write_row(0, 0, ["period", "tested", "positive"]).unwrap();
    for (row, (tested, positive)) in (1..).zip(COUNTS) {
        sheet.write_row(row, 0, [2000 + row, tested as u32, positive as u32]).unwrap();
    }
    edit(sheet);
    workbook.save_to_buffer().unwrap()
}

#[test]
fn hidden_rows_are_read_with_a_warning_and_far_cells_cost_nothing() {
    let bytes = edited(|sheet| {
        sheet.set_row_hidden(2).unwrap().write(1_048_575, 16_383, "stray").unwrap();
    });
    let loaded = read(bytes).unwrap();
    assert_eq!((counts(&loaded), codes(&loaded)), (COUNTS.into(), vec!["hidden-rows"]));
}

#[test]
fn a_formula_must_have_been_worked_out() {
    let with = |result: &str| {
        read(edited(|sheet| {
            sheet.write(1, 2, rust_xlsxwriter::Formula::new("=30+1").set_result(result)).unwrap();
        }))
    };
    assert_eq!(counts(&with("31").unwrap()), COUNTS);
    assert_says(with("0"), &["row 2", "formula"]);
    assert_says(with("#N/A"), &["row 2", "#N/A"]);
}

#[test]
fn a_padding_percent_sign_and_differing_timestamps_are_harmless() {
    let mut bytes = edited(|sheet| {
        sheet.write_with_format(1, 2, 31, &Format::new().set_num_format("0.0_%")).unwrap();
    });
    bytes[10] ^= 1;
    assert_clean(bytes);
}

fn ods(tables: &str) -> Vec<u8> {
    use std::io::Write;
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    zip.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
    let hidden = r#"<style name="h"><table-properties display="false"/></style>"#;
    write!(zip, "<document>{hidden}{tables}</document>").unwrap();
    zip.finish().unwrap().into_inner()
}

#[test]
fn an_ods_workbook_keeps_its_percentages_and_hides_its_sheets() {
    let text = |text: &str| {
        format!("<table-cell><annotation><p>a comment</p></annotation><p>{text}</p></table-cell>")
    };
    let header = ["period", "tested", "% positive"].map(text).concat();
    let table = |attributes: &str, share: &str| {
        let row = format!(
            r#"<table-cell value-type="float" value="200" number-columns-repeated="2"/>
               <table-cell value-type="percentage" value="{share}"/>"#
        );
        format!(
            r#"<table {attributes}><table-row>{header}</table-row><table-row number-rows-repeated="9"/>
               <table-row visibility="filter">{row}</table-row></table>"#
        )
    };
    let loaded = read(ods(
        &(table(r#"name="Old" style-name="h""#, "0.5") + &table(r#"name="New""#, "0.005"))
    ))
    .unwrap();
    assert_eq!(
        (counts(&loaded), codes(&loaded)),
        (vec![(200, 1)], vec!["hidden-sheet", "hidden-rows", "from-percent"])
    );
    let endless = r#"<table><table-row number-rows-repeated="1000000">
        <table-cell number-columns-repeated="16000"><p>1</p></table-cell></table-row></table>"#;
    assert_says(read(ods(endless)), &["limit"]);
}

#[test]
fn an_xls_workbook_keeps_its_percentages_and_hidden_rows() {
    let loaded = read(include_bytes!("percent.xls")).unwrap();
    assert_eq!(
        (counts(&loaded), codes(&loaded)),
        (COUNTS.into(), vec!["hidden-rows", "from-percent"])
    );
}

/// A survey of one round, whose positives are in this cell.
fn ods_with(cell: &str) -> Vec<u8> {
    let row = |texts: &[&str]| {
        texts
            .iter()
            .map(|text| format!("<table-cell><p>{text}</p></table-cell>"))
            .collect::<String>()
    };
    let (header, counts) = (row(&["period", "tested", "positive"]), row(&["2020", "100"]));
    ods(&format!(
        "<table><table-row>{header}</table-row><table-row>{counts}{cell}</table-row></table>"
    ))
}

#[test]
fn an_ods_error_is_one_whatever_is_stored_and_a_text_box_is_no_part_of_its_cell() {
    for shown in ["#N/A", "#DIV/0!", "#NV", "Err:502"] {
        let cell =
            format!(r#"<table-cell value-type="float" value="0"><p>{shown}</p></table-cell>"#);
        assert_says(read(ods_with(&cell)), &["row 2", "holds the error"]);
    }
    let boxed = "<table-cell><draw:frame><draw:text-box><p>3</p></draw:text-box></draw:frame>\
                 <p>7</p></table-cell>";
    assert_eq!(counts(&read(ods_with(boxed)).unwrap()), [(100, 7)]);
}

#[test]
fn repeats_and_sheets_are_limited() {
    let repeated = r#"<table><table-row number-rows-repeated="19000000">
        <table-cell><p>1</p></table-cell></table-row></table>"#;
    assert_says(read(ods(repeated)), &["repeated rows", "limit"]);
    assert_says(read(ods(&"<table/>".repeat(1_001))), &["1,000 sheets"]);
}

#[test]
fn an_xls_formula_with_no_stored_value_is_refused() {
    assert_says(read(include_bytes!("formula.xls")), &["row 3", "no stored value"]);
}
