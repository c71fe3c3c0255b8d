# Written by .ci/write_keywords.py from the binary's settings. Edit that, and not this.

removal <- function(data, survival = NULL, known_share = NULL, positives = NULL,
                    sensitivity = NULL, seed = NULL, method = NULL, size_prior = NULL,
                    reach = NULL, group_size = NULL, size_estimate = NULL,
                    source_bias = NULL, reach_prior = NULL, dispersion = NULL,
                    alpha = NULL, beta = NULL, ceiling = NULL, min_growth = NULL,
                    closed = NULL, level = NULL, engine = NULL, kernel = NULL,
                    chains = NULL, iterations = NULL, burn_in = NULL, thin = NULL,
                    proxy = NULL, suspect = NULL, column = NULL, ignore = NULL,
                    group_by = NULL, where = NULL, sum = NULL, keep_order = NULL,
                    sheet = NULL, encoding = NULL, decimal = NULL, date_order = NULL,
                    draws = NULL, settings = NULL, design_effect = NULL,
                    disclosure = NULL, title = NULL, subtitle = NULL) {
  run("removal", as.list(environment()))
}

calibrate <- function(data, proxy = NULL, suspect = NULL, column = NULL, ignore = NULL,
                      group_by = NULL, where = NULL, sum = NULL, keep_order = NULL,
                      sheet = NULL, encoding = NULL, decimal = NULL, date_order = NULL,
                      seed = NULL, settings = NULL, title = NULL, subtitle = NULL) {
  run("calibrate", as.list(environment()))
}

simulate <- function(data = NULL, sizes = NULL, capture = NULL, tested = NULL,
                     population = NULL, survival = NULL, ask = NULL, listed = NULL,
                     data_sets = NULL, seed = NULL, method = NULL, size_prior = NULL,
                     reach = NULL, group_size = NULL, size_estimate = NULL,
                     source_bias = NULL, reach_prior = NULL, dispersion = NULL,
                     alpha = NULL, beta = NULL, ceiling = NULL, min_growth = NULL,
                     closed = NULL, level = NULL, engine = NULL, kernel = NULL,
                     chains = NULL, iterations = NULL, burn_in = NULL, thin = NULL,
                     column = NULL, ignore = NULL, group_by = NULL, where = NULL,
                     sum = NULL, keep_order = NULL, sheet = NULL, encoding = NULL,
                     decimal = NULL, date_order = NULL, settings = NULL,
                     diagnosed = NULL, true_disclosure = NULL, unequal_reach = NULL,
                     disclosure = NULL, title = NULL, subtitle = NULL) {
  run("simulate", as.list(environment()))
}

ode <- function(data, seed = NULL, method = NULL, total = NULL, entry_shares = NULL,
                stage_years = NULL, stages = NULL, progression = NULL,
                known_progression = NULL, aids_mortality = NULL, mortality = NULL,
                known_infectivity = NULL, treatment_year = NULL,
                treated_progression = NULL, treated_aids_mortality = NULL,
                population = NULL, recruitment = NULL, sensitivity = NULL, level = NULL,
                from = NULL, to = NULL, project_to = NULL, threshold = NULL,
                future_detection = NULL, back_test = NULL, reported_by = NULL,
                column = NULL, ignore = NULL, group_by = NULL, where = NULL, sum = NULL,
                keep_order = NULL, sheet = NULL, encoding = NULL, decimal = NULL,
                date_order = NULL, settings = NULL, infected_abroad = NULL, age = NULL,
                outside = NULL, target = NULL, baseline = NULL, living_known = NULL,
                country = NULL, engine = NULL, kernel = NULL, chains = NULL,
                iterations = NULL, burn_in = NULL, thin = NULL, title = NULL,
                subtitle = NULL, draws = NULL) {
  run("ode", as.list(environment()))
}

survival <- function(data, level = NULL, seed = NULL, column = NULL, ignore = NULL,
                     group_by = NULL, where = NULL, sum = NULL, keep_order = NULL,
                     sheet = NULL, encoding = NULL, decimal = NULL, date_order = NULL,
                     settings = NULL, title = NULL, subtitle = NULL) {
  run("survival", as.list(environment()))
}

transmission <- function(data, set = NULL, act_reduction = NULL,
                         acts_per_partner = NULL, sweep = NULL, years = NULL,
                         samples = NULL, level = NULL, seed = NULL, settings = NULL,
                         title = NULL, subtitle = NULL) {
  run("transmission", as.list(environment()))
}

diagnose <- function(data, level = NULL, seed = NULL, column = NULL, ignore = NULL,
                     group_by = NULL, where = NULL, sum = NULL, keep_order = NULL,
                     sheet = NULL, encoding = NULL, decimal = NULL, date_order = NULL,
                     settings = NULL, title = NULL, subtitle = NULL) {
  run("diagnose", as.list(environment()))
}
