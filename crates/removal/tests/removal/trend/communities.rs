//! Coverage on communities that are simulated person by person, and break the model.

#[path = "../../../examples/communities/community.rs"]
mod community;
#[path = "../../../examples/communities/scores.rs"]
mod scores;

use community::{Faults, Source};
use scores::scores;
use undercount_removal::Model;

#[test]
fn self_report_covers_what_taking_everyone_at_their_word_misses() {
    let told = Model::trend().with_disclosure(0.55, 0.95).unwrap();
    for (source, rounds, widest) in [
        (Source::Register, 5, 2.6),
        (Source::Nothing, 5, 2.3),
        (Source::Returning, 5, 5.0),
        (Source::Service, 5, 16.0),
        (Source::Register, 1, 3.5),
        (Source::Nothing, 1, 2.5),
    ] {
        let own = scores(&told, Faults::PUBLISHED, source, rounds, 40).unwrap();
        let is_fair =
            own.coverage.iter().all(|share| *share >= 0.85) && (own.ratio[0] - 1.0).abs() < 0.2;
        assert!(is_fair && own.width < widest, "{source:?}, {rounds}: {own:?}");
    }
    let [clean, broken] = [Faults::NONE, Faults::PUBLISHED].map(|faults| {
        scores(&Model::trend(), faults, Source::Register, 5, 40).unwrap().coverage[1]
    });
    assert!(clean >= 0.9 && broken < 0.7, "{clean}, {broken}");
}
