//! Saving results.

use undercount_data::{Frame, Value, save};

#[test]
fn csv_keeps_text_from_running_and_numbers_as_they_are() {
    let row = vec![
        "=1+1".into(),
        " @x".into(),
        "a,b".into(),
        (-0.25).into(),
        1e-9.into(),
        f64::NAN.into(),
        Value::Missing,
    ];
    let mut bytes = Vec::new();
    Frame::new(["a", "b", "c", "d", "e", "f", "g"], [row].into_iter())
        .write_csv(&mut bytes)
        .unwrap();
    assert_eq!(
        String::from_utf8(bytes).unwrap(),
        "a,b,c,d,e,f,g\n'=1+1,' @x,\"a,b\",-0.25,1e-9,,\n"
    );
}

#[test]
fn a_write_that_fails_halfway_leaves_the_old_file_and_no_litter() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.csv");
    save(&path, |writer| writer.write_all(b"old")).unwrap();
    let failed = save(&path, |writer| {
        writer.write_all(&[b'x'; 100_000]).and(Err(std::io::Error::other("the disk is full")))
    });
    assert!(failed.unwrap_err().to_string().contains("the disk is full"));
    assert_eq!(
        (std::fs::read(&path).unwrap(), folder.path().read_dir().unwrap().count()),
        (b"old".into(), 1)
    );
}
