//! Checks an answer, and the counts behind it, against what cannot be.

use crate::capture::to_log_odds;
use crate::problem::Problem;
use crate::survey::{Bias, KNOWN_POSITIVE, wilson};
use crate::{Draws, Warning};

/// A count must be this many standard errors past its limit, so that chance is no explanation.
const FAR: f64 = 3.0;

/// The first round at fault in each way.
pub(crate) fn find(problem: &Problem, draws: &Draws) -> Vec<Warning> {
    let first = |test: &dyn Fn(usize) -> bool| (0..problem.rounds()).find(|&round| test(round));
    let excess = |which: usize| first(&|round| problem.survey.excesses(round)[which]);
    let found = [
        first(&|round| outnumber_the_group(problem, draws, round)).map(Warning::MoreThanPeople),
        first(&|round| register_is_too_large(problem, round)).map(Warning::MoreKnownThanInfected),
        too_many_knew(problem).then_some(Warning::MoreKnewThanDisclose),
        excess(0).map(Warning::MoreTreatedThanKnown),
        excess(1).map(Warning::MoreSuppressedThanTreated),
    ];
    found.into_iter().flatten().collect()
}

/// Whether most draws have more infected than people.
fn outnumber_the_group(problem: &Problem, draws: &Draws, round: usize) -> bool {
    let (sizes, tested) = (&draws.infected[round], problem.survey.most_tested() as f64);
    let reach = |draw: usize| draws.reach.as_ref().map_or(problem.fixed_reach(), |all| all[draw]);
    let over = sizes.iter().enumerate().filter(|&(draw, size)| size * reach(draw) > tested);
    problem.takes_evidence && 2 * over.count() > sizes.len()
}

/// Whether the register's people alone would give far more positives than there were, even in the
/// largest group that the other facts allow.
fn register_is_too_large(problem: &Problem, round: usize) -> bool {
    let survey = &problem.survey;
    let scale = problem.scale.as_ref().filter(|_| problem.takes_evidence);
    let (Some(scale), Some(register), Some(positives)) =
        (scale, survey.register(round), survey.all_positives(round))
    else {
        return false;
    };
    let others = problem.sources.iter().filter(|source| source.name != KNOWN_POSITIVE);
    let reaches = others.map(|source| survey.most_tested() as f64 / source.population.upper);
    let least = reaches.reduce(f64::min).unwrap_or(0.0).max(scale.prior.lower());
    let capture = problem.capture_of(positives as f64, round, least.min(1.0 - 1e-12));
    let expected = register * capture.mean();
    let spread = (expected.recip() + capture.tail_exponent().recip()).sqrt();
    (positives as f64 + 0.5) < expected * (-FAR * spread).exp()
}

/// Whether the positives who said that they knew are more than would say so if they all knew, in
/// some round or over all of them.
fn too_many_knew(problem: &Problem) -> bool {
    let stated = problem.model.disclosure.high;
    if stated == 1.0 || problem.survey.is_anonymous() {
        return false;
    }
    let each = problem.survey.known_positives().zip(problem.survey.rounds());
    let counts = each.filter_map(|(knew, round)| {
        knew.map(|knew| {
            [knew, knew + round.positive() as f64].map(|own| own / round.design_effect())
        })
    });
    let counts: Vec<_> = counts.collect();
    let pooled = [0, 1].map(|which| counts.iter().map(|own| own[which]).sum::<f64>());
    // The diagnosed may be a little easier to reach.
    let is_over = |&[knew, all]: &[f64; 2]| {
        let least = wilson(knew / all, all, FAR).lower;
        to_log_odds(least) > to_log_odds(stated) + Bias::OF_KNOWN.sd
    };
    let mut counted = counts.iter().chain([&pooled]).filter(|own| own[1] > 0.0);
    problem.disclosure.high > stated || counted.any(is_over)
}
