//! Regression calibration against Hsieh et al. (2006).

use undercount_removal::calibration::{calibrate, spearman};

const HIV: [u64; 6] = [7, 24, 6, 12, 19, 13];
const SYPHILIS: [u64; 6] = [7, 36, 17, 14, 23, 28];

#[test]
fn corrects_taipei_upward_only() {
    let calibration = calibrate(&HIV, &SYPHILIS, &[2]).unwrap();
    assert!((calibration.slope - 0.65943).abs() < 1e-5);
    assert_eq!(calibration.corrected, [7, 24, 11, 12, 19, 13]);
    assert_eq!(calibrate(&HIV, &SYPHILIS, &[4]).unwrap().corrected, HIV);
    assert!(calibrate(&HIV, &[0, 0, 9, 0, 0, 0], &[2]).is_err());
}

#[test]
fn spearman_matches_the_paper_and_averages_ties() {
    let taipei = spearman(&HIV.into_iter().zip(SYPHILIS).collect::<Vec<_>>());
    assert!((taipei.rho.unwrap() - 0.771).abs() < 5e-4 && (taipei.p.unwrap() - 0.072).abs() < 5e-4);
    let tied = spearman(&[(1, 1), (1, 2), (2, 3)]);
    assert!((tied.rho.unwrap() - 0.75_f64.sqrt()).abs() < 1e-12);
    assert_eq!(spearman(&[(1, 1), (1, 2), (1, 3)]).rho, None);
}
