//! Both engines against independent references.

mod calibration;
mod enumeration;
mod gibbs;
mod properties;
mod ranks;
mod reference;
mod simulation;
mod tails;
mod trend;

use undercount_removal::{Round, Survey};

fn taipei() -> Survey {
    Survey::from_counts(&[63, 273, 139, 178, 213, 265], &[7, 24, 11, 12, 19, 13]).unwrap()
}

fn thai_sex_workers() -> Survey {
    let survey = Survey::from_counts(&[8979, 8170, 8653, 4014], &[2731, 2412, 2441, 1313]);
    survey.unwrap().with_survival(0.9).unwrap()
}

fn cuba() -> Survey {
    let tested = [905, 1104, 1121, 811, 773, 1204, 2037, 2172, 2241, 4089];
    let positive = [81, 76, 44, 44, 45, 80, 113, 117, 113, 122];
    let known = [600, 699, 717, 736, 741, 871, 1099, 1306, 1507, 1965];
    let rounds = (0..10)
        .map(|j| Round::new(tested[j], positive[j]).with_known(known[j]).with_survival(0.93));
    Survey::new(rounds.collect()).unwrap().with_known_share(0.9).unwrap()
}
