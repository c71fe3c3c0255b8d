use crate::assert_near;
use undercount_ode::survival::kaplan_meier;

/// Expected values are from `summary(survfit(…))$table` in R's survival 3.5-3.
#[test]
fn ties_zero_times_and_a_curve_at_one_half_follow_r() {
    let check = |times: &[f64], events: &[u8], [mean, se, median, lower]: [f64; 4]| {
        let cases: Vec<_> =
            times.iter().zip(events).map(|(&time, &event)| (time, event == 1)).collect();
        let found = kaplan_meier(&cases, 0.95).unwrap();
        assert_near(found.restricted_mean.estimate, mean, 1e-10);
        assert_near(found.restricted_mean.se, se, 1e-10);
        assert_eq!(
            (found.median.estimate, found.median.lower, found.median.upper),
            (Some(median), Some(lower), None)
        );
    };
    check(&[1.0, 2.0, 3.0, 4.0], &[1, 1, 1, 1], [2.5, 0.559_016_994_374_9, 2.5, 1.0]);
    check(&[1.0, 2.0, 3.0, 4.0], &[1, 1, 0, 0], [2.75, 0.649_519_052_838_3, 2.0, 1.0]);
    check(
        &[0.0, 0.0, 2.0, 2.0, 2.0, 5.0, 7.0, 7.0],
        &[1, 0, 1, 1, 0, 1, 0, 1],
        [4.277_777_777_777_8, 0.979_831_334_692_1, 5.0, 2.0],
    );
    check(
        &[1.0, 2.0, 3.0, 4.0, 6.0, 9.0],
        &[1, 1, 1, 0, 1, 0],
        [4.75, 1.263_812_574_009, 4.5, 2.0],
    );
    check(&[0.3, 0.1 + 0.2, 1.0, 2.0], &[0, 1, 1, 0], [1.2, 0.371_231_060_122_9, 1.0, 0.3]);
}

#[test]
fn what_does_not_exist_is_none() {
    let instant = kaplan_meier(&[(0.0, true)], 0.95).unwrap();
    assert_eq!((instant.rate, instant.rate_from_mean, instant.curve[0].se), (None, None, None));
    let censored = kaplan_meier(&[(2.0, false)], 0.95).unwrap();
    assert_eq!((censored.rate, censored.median.estimate), (Some(0.0), None));
    assert!(kaplan_meier(&[], 0.95).is_err());
}
