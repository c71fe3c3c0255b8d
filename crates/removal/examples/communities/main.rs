//! Prints the coverage of `trend` on communities that obey its model, and on those that break it.

mod community;
mod scores;

use community::{Faults, Source};
use scores::scores;
use undercount_removal::{Error, Model};

const COMMUNITIES: u64 = 200;

fn main() -> Result<(), Error> {
    let (usual, told) = (Model::trend(), Model::trend().with_disclosure(0.55, 0.95)?);
    let trusting = Model::trend().with_source_bias(0.2)?;
    for (name, source, rounds) in [
        ("A register", Source::Register, 5),
        ("The group's size, within a fifth", Source::Nothing, 5),
        ("Returning participants", Source::Returning, 5),
        ("A service's list", Source::Service, 5),
        ("One round, a register", Source::Register, 1),
        ("One round, the group's size", Source::Nothing, 1),
    ] {
        print!("| {name} ");
        for (model, faults) in
            [(&usual, Faults::NONE), (&trusting, Faults::PUBLISHED), (&told, Faults::PUBLISHED)]
        {
            let own = scores(model, faults, source, rounds, COMMUNITIES)?;
            let [infected, undetected] = own.coverage.map(|share| 100.0 * share);
            print!("| {infected:.0}%, {undetected:.0}%; {:.2}; {:.1} ", own.ratio[1], own.width);
        }
        println!("|");
    }
    Ok(())
}
