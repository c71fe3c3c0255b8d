//! Diagnoses and draws.

use crate::source;
use std::io::Write;
use undercount_data::{
    Counts, ReadOptions, Source, are_ecdc, read_diagnoses, read_draws, read_ecdc, read_ecdc_sources,
};

type Variable = (String, Vec<Vec<f64>>);

fn draws(files: &[&str]) -> Result<Vec<Variable>, String> {
    let sources: Vec<_> = files.iter().map(source).collect();
    read_draws(&sources, &ReadOptions::default())
        .map(|set| set.variables)
        .map_err(|error| error.to_string())
}

#[test]
fn diagnoses_may_be_fractional() {
    let loaded = read_diagnoses(
        &source("Year;Diagnoses;AIDS at diagnosis\n2002;10,5;2,25\n2001;8;1\n"),
        &ReadOptions::default(),
    )
    .unwrap();
    let rows: Vec<_> = loaded.groups[0].rows.iter().map(|row| (row.year, row.counts)).collect();
    assert_eq!(rows, [(2001, Counts::Yearly(7.0, 1.0)), (2002, Counts::Yearly(8.25, 2.25))]);
}

#[test]
fn an_ecdc_zip_may_have_files_of_different_spans() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut zip = zip::ZipWriter::new(file.as_file());
    for (name, text) in [
        ("data/HIV.csv", "y,a,b\n-,(n),(n)\n2000,5,6\n2001,7,8\n"),
        ("data/HIVAIDS.csv", "y,b,a\n2001,2,1\n2002,1,1\n"),
    ] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
    let group = read_ecdc(file.path(), &ReadOptions::default()).unwrap().groups.remove(1);
    assert_eq!(
        group.rows.iter().map(|row| row.counts).collect::<Vec<_>>(),
        [Counts::Unsplit(6.0), Counts::Yearly(6.0, 2.0)]
    );
}

#[test]
fn every_layout_of_draws_gives_the_same_chains() {
    let stan = |first, second| {
        format!(
            "# num_warmup = 3\n# save_warmup = true\n# thin = 2\nlp__,x\n0,9\n0,9\n# Adaptation \
             terminated\n0,{first}\n0,{second}\n# Elapsed\n"
        )
    };
    let layouts: [&[&str]; 3] = [
        &["chain,draw,x,remark\n1,1,inf,\n0,1,2,rerun\n0,0,1,\n1,0,3,\n"],
        &["\"\",\"x\",\".chain\",\".iteration\",\".draw\"\n\"1\",1,1,1,1\n\"2\",2,1,2,2\n\
           \"3\",3,2,1,3\n\"4\",Inf,2,2,4\n"],
        &[&stan("1", "2"), &stan("3", "inf")],
    ];
    for files in layouts {
        assert_eq!(
            draws(files),
            Ok(vec![("x".into(), vec![vec![1.0, 2.0], vec![3.0, f64::INFINITY]])])
        );
    }
}

#[test]
fn damaged_draws_are_refused() {
    let cases: [(&[&str], &str); 4] = [
        (&["chain,draw,x\n1,1,0\n1,1,2\n"], "repeated"),
        (&["chain,draw,x,y\n1,1,0,0\n1,2,2"], "truncated"),
        (&["# num_samples = 3\nlp__,x\n0,1\n0,2\n"], "truncated"),
        (&["lp__,x\n0,1\n", "lp__,y\n0,1\n"], "headers differ"),
    ];
    for (files, cause) in cases {
        assert!(draws(files).unwrap_err().contains(cause), "{files:?}");
    }
}

fn zipped(files: &[(&str, &str)]) -> Source {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    source(zip.finish().unwrap().into_inner())
}

#[test]
fn a_zip_of_one_table_is_that_table() {
    let table = ("export/yearly.CSV", "year,diagnoses,aids_at_diagnosis\n2001,8,1\n");
    let zip = zipped(&[("__MACOSX/._yearly.CSV", "junk"), ("README.txt", "Notes"), table]);
    assert!(!are_ecdc(std::slice::from_ref(&zip)));
    let loaded = read_diagnoses(&zip, &ReadOptions::default()).unwrap();
    assert_eq!(loaded.groups[0].rows[0].counts, Counts::Yearly(7.0, 1.0));
    assert!(are_ecdc(&[zipped(&[table, ("other.csv", "")])]));
}

#[test]
fn a_blank_in_the_ecdc_files_is_nought_only_after_the_first_value() {
    let zip = zipped(&[
        ("HIV.csv", "y,a\n2000,\n2001,9\n2002,8\n2004,7\n2005,6\n"),
        ("HIVAIDS.csv", "y,a\n2001,\n2002,1\n2004,-1\n"),
        ("HIV_CD4_1.csv", "y,a\n2002,2\n2004,1\n"),
        ("HIV_CD4_2.csv", "y,a\n2002,\n2004,-1\n"),
        ("HIV_CD4_3.csv", "y,a\n2005,3\n"),
        ("HIV_CD4_4.csv", "y,a\n2005,\n"),
        ("notes.txt", ""),
    ]);
    let loaded = read_ecdc_sources(&[zip], &ReadOptions::default()).unwrap();
    let rows: Vec<_> =
        loaded.groups[0].rows.iter().map(|row| (row.year, row.counts, row.cd4)).collect();
    assert_eq!(
        rows,
        [
            (2001, Counts::Unsplit(9.0), None),
            (2002, Counts::Yearly(7.0, 1.0), Some([2.0, 0.0, 0.0, 0.0])),
            (2003, Counts::Yearly(0.0, 0.0), Some([0.0; 4])),
            (2004, Counts::Unsplit(7.0), None),
            (2005, Counts::Yearly(6.0, 0.0), Some([0.0, 0.0, 3.0, 0.0])),
        ]
    );
    assert_eq!(loaded.account.unwrap().unused_files, ["notes.txt"]);
}
