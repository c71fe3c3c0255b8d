//! xlsx files.

use crate::{COUNTS, assert_clean, counts, options, read, source};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};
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
