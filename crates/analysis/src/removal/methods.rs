//! The paragraph for a paper, and its sources.

use super::result::Estimates;
use super::{Method, words};
use crate::settings::name_of;
use crate::text::VERSION;
use undercount_report::format::{exact_percent, percent, short};

pub(super) fn paragraph(estimates: &Estimates) -> String {
    let setup = &estimates.setup;
    let capture = match (&setup.method, setup.settings.dispersion) {
        (Method::Own(name), _) => format!("that followed the capture model “{name}”"),
        (Method::Empirical, _) => "drawn from one Beta prior (Hsieh, Chen and Lee 2000)".into(),
        (_, Some(dispersion)) if dispersion > 0.0 => format!(
            "that was Beta-distributed around a mean in proportion to the number tested (dispersion {})",
            short(dispersion)
        ),
        _ => "in proportion to the number tested".into(),
    };
    let engine = match estimates.groups.fitted().any(|(_, fit)| fit.mcmc.is_some()) {
        true => {
            "sampled by MCMC, whose convergence was judged by R-hat and effective sample size \
             (Vehtari et al. 2021)"
        }
        false => "computed by summation and quadrature",
    };
    let sentences = [
        format!(
            "We estimated the number of people living with HIV from repeated serosurveys with a \
             Bayesian removal model (Hsieh, Chen and Lee 2000), using the “{}” method of \
             undercount {VERSION}.",
            name_of(&setup.method)
        ),
        format!(
            "Each round's new positives were binomial among the infected not yet found, with a \
             chance of being tested {capture}."
        ),
        format!("We assumed {}.", words::suppositions(estimates)),
    ];
    let calibration = estimates.groups.fitted().any(|(_, fit)| fit.calibration.is_some()).then(|| {
        "Counts thought too low were first corrected from a proxy infection (Hsieh et al. 2006).".to_owned()
    });
    let summary = format!(
        "The posterior was {engine}; we report medians with central {} credible intervals.",
        exact_percent(setup.level)
    );
    sentences
        .into_iter()
        .chain(words::prior(estimates).map(|prior| format!("We used the {prior}.")))
        .chain(scale(estimates))
        .chain(words::fieldwork(estimates))
        .chain(calibration)
        .chain([summary])
        .collect::<Vec<_>>()
        .join(" ")
}

fn scale(estimates: &Estimates) -> Option<String> {
    let (settings, fits) = (&estimates.setup.settings, estimates.groups.fitted());
    let mut sources = Vec::new();
    for source in fits.clone().flat_map(|(_, fit)| &fit.scale) {
        let name = words::source(&source.name).to_lowercase();
        sources.extend((!sources.contains(&name)).then_some(name));
    }
    let mut ranges = fits
        .filter_map(|(_, fit)| Some(fit.reach.as_ref()?.prior))
        .map(|prior| [prior.lower(), prior.upper()]);
    let first = ranges.next()?;
    let prior = match settings.group_size {
        Some((lower, upper)) => {
            format!("The group was taken to number {} to {} people.", short(lower), short(upper))
        }
        None if ranges.all(|other| other == first) => format!(
            "The prior let the largest round reach {} to {} of the infected not yet found.",
            percent(first[0]),
            percent(first[1])
        ),
        None => "The prior range for the reach of the largest round was set for each group.".into(),
    };
    Some(match sources.is_empty() {
        true => prior + " No other evidence on scale was used.",
        false => format!("{prior} The scale was informed by {}.", sources.join(" and ")),
    })
}

pub(super) fn citations(estimates: &Estimates) -> Vec<String> {
    let fits = || estimates.groups.fitted().map(|(_, fit)| fit);
    let own = [
        Some(
            "Model: Hsieh, Chen and Lee (2000), Statistics in Medicine 19: 3095-3108; extended \
             by Hsieh et al. (2002, 2006). The trend and robust methods and the exact engine are \
             undercount's.",
        ),
        fits().any(|fit| fit.mcmc.is_some()).then_some(crate::diagnose::VEHTARI),
    ];
    own.into_iter().flatten().map(String::from).chain(estimates.citation.clone()).collect()
}
