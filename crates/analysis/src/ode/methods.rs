//! The paragraph for a paper, and its sources.

use super::result::Estimates;
use super::settings::Method;
use super::words;
use crate::settings::name_of;
use crate::text::VERSION;
use undercount_ode::NaturalHistory;
use undercount_report::format::{exact_percent, short};

pub(super) fn paragraph(estimates: &Estimates) -> String {
    let (setup, level) = (&estimates.setup, exact_percent(estimates.setup.level));
    let years = || estimates.groups.fitted().flat_map(|(_, fit)| &fit.years);
    let fitted = || years().filter(|year| !year.projected).map(|year| year.year);
    let span = fitted()
        .min()
        .zip(fitted().max())
        .map_or(String::new(), |(first, last)| format!(" in {first} to {last}"));
    let source =
        if setup.method == Method::Staged { "van Sighem et al. 2015" } else { "Hsieh et al. 2002" };
    let mut sentences = vec![format!(
        "We estimated HIV incidence and the number of people living with undiagnosed HIV by \
         back-calculation from yearly diagnoses{span}, with a compartmental model ({source}) and \
         the “{}” method of undercount {VERSION}.",
        name_of(&setup.method)
    )];
    match setup.method {
        Method::Staged => sentences.extend(staged(estimates, &level)),
        method => sentences.extend([
            format!(
                "Undiagnosed people progressed to AIDS at {} a year, through {}, and were all \
                 diagnosed then.",
                short(setup.rates.progression),
                setup.settings.own_stages.clone().unwrap_or_else(|| words::stages(setup.model.stages()))
            ),
            format!(
                "Infection and detection rates were {}, and were fitted to early and late diagnoses.",
                if method == Method::Constant { "constant" } else { "smooth functions of time" }
            ),
            format!("The {level} intervals allow for noise in the counts, but not for {}.",
                words::unchosen(setup)),
        ]),
    }
    sentences.extend(
        years()
            .any(|year| year.projected)
            .then(|| "Projections hold infection and detection at their last rates.".into()),
    );
    sentences.join(" ")
}

fn staged(estimates: &Estimates, level: &str) -> Vec<String> {
    let (setup, rows) = (&estimates.setup, || estimates.counts.iter().flat_map(|(_, years)| years));
    let history = &setup.history;
    let listed = |values: [f64; 4], format: fn(f64) -> String| values.map(format).join(", ");
    let sentences = [
        Some(format!(
            "After primary infection, people entered four CD4 stages in shares of {}, and stayed \
             in them for {} years on average{}, which gives {} to AIDS.",
            listed(history.entry_shares(), exact_percent),
            listed(history.stage_years(), short),
            if *history == NaturalHistory::van_sighem() { " (van Sighem et al. 2015)" } else { "" },
            words::years_to_aids(estimates)
        )),
        Some(format!(
            "Incidence and the rates of diagnosis were smooth functions of time, with their \
             smoothness chosen from the data, and were fitted to {} by penalised {}.",
            match rows().any(|row| row.cd4.is_some()) {
                true => "diagnoses, diagnoses with AIDS and CD4 counts at diagnosis",
                false => "diagnoses with and without AIDS",
            },
            setup.settings.loss.as_deref().unwrap_or("Poisson deviance")
        )),
        estimates.any_staged(|own| own.arrivals.is_some()).then(|| {
            let source = match setup.settings.infected_abroad {
                Some((low, high)) => format!(
                    "a stated {} to {} of recent diagnoses",
                    exact_percent(low),
                    exact_percent(high)
                ),
                None => "the origins and dates of arrival of the diagnosed".into(),
            };
            format!(
                "People infected before they arrived were modelled apart, from {source}; \
                 incidence is that in the country."
            )
        }),
        estimates.any_staged(|own| own.recent.is_some()).then(|| {
            "Cases with evidence of recent infection (Croxford et al. 2022) were counted apart, \
             without their CD4 counts."
                .into()
        }),
        estimates
            .any_staged(|own| own.aids_cases.is_some())
            .then(|| "AIDS cases before treatment were fitted too.".into()),
        (!setup.settings.outside.is_empty())
            .then(|| "An independent estimate of the undiagnosed was joined to the fit.".into()),
        (rows().any(|row| row.completeness.is_some_and(|share| share < 1.0)))
            .then(|| "We allowed for diagnoses that had not yet been reported.".into()),
        estimates
            .counts_deaths()
            .then(|| "The living diagnosed were those recorded, less deaths and emigrants.".into()),
        setup.settings.total.then(|| {
            "Groups were fitted separately and summed, with one natural history shared between \
             them."
                .into()
        }),
        (!setup.settings.own_parts.is_empty())
            .then(|| format!("We used {}.", setup.settings.own_parts.join(", "))),
        estimates
            .is_sampled()
            .then(|| "Estimates are posterior medians, from MCMC at the chosen smoothness.".into()),
        Some(format!(
            "The {level} intervals allow for the fit, for chance in the counts and for doubt \
             about the natural history."
        )),
    ];
    sentences.into_iter().flatten().collect()
}

pub(super) fn citations(estimates: &Estimates) -> Vec<String> {
    let model = match estimates.setup.method {
        Method::Staged => {
            "Model: van Sighem et al. (2015), Epidemiology 26: 653-660. The curves, their \
             smoothing and the intervals are undercount's."
        }
        _ => {
            "Model: Hsieh et al. (2002), Taiwan Center for Disease Control report DOH91-DC-1059. \
             The smooth method and the intervals are undercount's."
        }
    };
    let sampling = estimates.is_sampled().then_some(crate::diagnose::VEHTARI);
    [model]
        .into_iter()
        .chain(sampling)
        .map(String::from)
        .chain(estimates.citation.clone())
        .collect()
}
