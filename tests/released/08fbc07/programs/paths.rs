//! Every public item at its released path, with its methods, fields and variants. Only the compiler
//! has anything to check here.

#![allow(unused_imports, dead_code, clippy::unneeded_wildcard_pattern)]

mod analysis {
    use undercount_analysis::{
        Analysis, Cancel, Configure, Fitted, Groups, Input, MOST_DESCRIBED, MOST_DRAWN, Outcome,
        Problem, Spelling, Unwatched, Warning, Watch, abridged, data, merge, report, serde_json,
        shell_word,
    };

    fn members() {
        let _ = (
            Problem::code,
            Problem::setting,
            Problem::cell,
            Problem::message,
            Problem::hint,
            Problem::json,
        );
        let _ = |value| match value {
            Spelling::Names | Spelling::Flags | Spelling::Words => 1,
            _ => 0,
        };
        let _ = |Warning { code: _, message: _, .. }| ();
        let _ = (Cancel::new, Cancel::cancel, Cancel::is_cancelled);
    }
}

mod analysis_settings {
    use undercount_analysis::settings::{
        Choice, Configure, Field, Kind, LEVEL, LEVELS, Reading, SEED, Shape, seed,
    };

    fn members() {
        let _ = (Reading::options,);
        let _ = |Reading {
                     column: _,
                     ignore: _,
                     group_by: _,
                     filter: _,
                     sum: _,
                     keep_order: _,
                     sheet: _,
                     encoding: _,
                     decimal: _,
                     date_order: _,
                     ..
                 }| ();
        let _ = (Field::label, Field::accept);
        let _ = |Field {
                     name: _,
                     kind: _,
                     shape: _,
                     form: _,
                     help: _,
                     default: _,
                     section: _,
                     alias: _,
                     is_offered: _,
                     ..
                 }| ();
        let _ = |value| match value {
            Shape::One | Shape::Commas | Shape::Repeated | Shape::Named => 1,
            _ => 0,
        };
        let _ = |Choice { name: _, help: _, alias: _, .. }| ();
        let _ = (Kind::accept,);
        let _ = |value| match value {
            Kind::Switch(..)
            | Kind::Number(..)
            | Kind::Whole(..)
            | Kind::Pair(..)
            | Kind::Choice(..)
            | Kind::Text
            | Kind::Other(..) => 1,
            _ => 0,
        };
    }
}

mod analysis_any {
    use undercount_analysis::any::{Command, Finished};

    fn members() {
        let _ = (Command::ALL, Command::name, Command::fields, Command::run);
        let _ = |value| match value {
            Command::Removal
            | Command::Calibrate
            | Command::Simulate
            | Command::Ode
            | Command::Survival
            | Command::Transmission
            | Command::Diagnose => 1,
            _ => 0,
        };
        let _ = (
            Finished::settings,
            Finished::read,
            Finished::write_json,
            Finished::table,
            Finished::write_xlsx,
            Finished::text,
            Finished::report,
            Finished::warnings,
            Finished::failures,
            Finished::spelled,
            Finished::draws,
        );
    }
}

mod analysis_calibrate {
    use undercount_analysis::calibrate::{Calibrations, ProxySettings, Settings, run};

    fn members() {
        let _ = |ProxySettings { proxy: _, suspect: _, .. }| ();
        let _ = |Settings { calibration: _, reading: _, seed: _, .. }| ();
    }
}

mod analysis_diagnose {
    use undercount_analysis::diagnose::{Diagnosis, Settings, chain_figures, run};

    fn members() {
        let _ = |Settings { level: _, reading: _, seed: _, .. }| ();
    }
}

mod analysis_ode {
    use undercount_analysis::ode::{
        Custom, Estimates, Method, ModelSettings, Settings, YearSettings, model, run,
    };

    fn members() {
        let _ = (Custom::new, Custom::with_stages);
        let _ = |value| match value {
            Method::Smooth | Method::Constant | Method::Staged => 1,
            _ => 0,
        };
        let _ = |ModelSettings {
                     method: _,
                     entry_shares: _,
                     stage_years: _,
                     total: _,
                     stages: _,
                     own_stages: _,
                     loss: _,
                     progression: _,
                     known_progression: _,
                     aids_mortality: _,
                     mortality: _,
                     known_infectivity: _,
                     treatment_year: _,
                     treated_progression: _,
                     treated_aids_mortality: _,
                     population: _,
                     recruitment: _,
                     sensitivity: _,
                     level: _,
                     ..
                 }| ();
        let _ = |Settings { model: _, years: _, reading: _, seed: _, .. }| ();
        let _ = |YearSettings {
                     from: _,
                     to: _,
                     project_to: _,
                     threshold: _,
                     future_detection: _,
                     back_test: _,
                     reported_by: _,
                     ..
                 }| ();
    }
}

mod analysis_removal {
    use undercount_analysis::removal::{
        Custom, Engine, EngineSettings, Estimates, Kernel, Method, ModelSettings, Settings,
        SizePrior, model, run,
    };

    fn members() {
        let _ = (Custom::new,);
        let _ = |value| match value {
            Engine::Exact | Engine::Gibbs => 1,
            _ => 0,
        };
        let _ = |EngineSettings {
                     engine: _,
                     kernel: _,
                     chains: _,
                     iterations: _,
                     burn_in: _,
                     thin: _,
                     ..
                 }| ();
        let _ = |value| match value {
            Kernel::Ridge | Kernel::Papers | Kernel::Own(..) => 1,
            _ => 0,
        };
        let _ = |value| match value {
            Method::Trend
            | Method::Robust
            | Method::Hierarchical
            | Method::Empirical
            | Method::Own(..) => 1,
            _ => 0,
        };
        let _ = |ModelSettings {
                     method: _,
                     size_prior: _,
                     growth_prior: _,
                     own_evidence: _,
                     reach: _,
                     group_size: _,
                     size_estimate: _,
                     source_bias: _,
                     reach_prior: _,
                     dispersion: _,
                     alpha: _,
                     beta: _,
                     ceiling: _,
                     min_growth: _,
                     closed: _,
                     level: _,
                     ..
                 }| ();
        let _ = |Settings {
                     model: _,
                     survival: _,
                     known_share: _,
                     positives: _,
                     calibration: _,
                     engine: _,
                     sensitivity: _,
                     draws: _,
                     reading: _,
                     seed: _,
                     ..
                 }| ();
        let _ = |value| match value {
            SizePrior::Flat | SizePrior::Jeffreys | SizePrior::Own(..) => 1,
            _ => 0,
        };
    }
}

mod analysis_simulate {
    use undercount_analysis::simulate::{Custom, Question, Settings, Study, run};

    fn members() {
        let _ = (Custom::new,);
        let _ = |value| match value {
            Question::KnownPositive | Question::Returning => 1,
            _ => 0,
        };
        let _ = |Settings {
                     model: _,
                     sizes: _,
                     capture: _,
                     tested: _,
                     survival: _,
                     population: _,
                     ask: _,
                     listed: _,
                     data_sets: _,
                     engine: _,
                     reading: _,
                     seed: _,
                     ..
                 }| ();
    }
}

mod analysis_survival {
    use undercount_analysis::survival::{Curves, Settings, run};

    fn members() {
        let _ = |Settings { level: _, reading: _, seed: _, .. }| ();
    }
}

mod analysis_transmission {
    use undercount_analysis::transmission::{
        Custom, LABELS, Label, Policies, Settings, SweepAxis, model, paper_figures, run,
    };

    fn members() {
        let _ = (Custom::new,);
        let _ = |Label { path: _, words: _, help: _, .. }| ();
        let _ = |Settings {
                     act_reduction: _,
                     acts_per_partner: _,
                     set: _,
                     sweep: _,
                     years: _,
                     samples: _,
                     level: _,
                     mixing: _,
                     seed: _,
                     ..
                 }| ();
        let _ = |SweepAxis { path: _, low: _, high: _, count: _, .. }| ();
    }
}

mod cli {
    use undercount_cli::{
        Failure, Fitted, Groups, InputArgs, JobArgs, MOST_DESCRIBED, MOST_DRAWN, Outcome, Output,
        OutputArgs, Progress, Status, TableArgs, Warning, analysis, clap, data, find_example, json,
        main, merge, report, serde, serde_json, to_stdout, write_csv_for_excel,
    };

    fn members() {
        let _ = (Failure::unless,);
        let _ = |(Status::Done | Status::Partial): Status| ();
        let _ = (InputArgs::open, InputArgs::citation);
        let _ = |InputArgs { file: _, example: _, .. }| ();
        let _ = (TableArgs::options,);
        let _ = (Output::progress,);
        let _ = (OutputArgs::seed, OutputArgs::wants_figures, OutputArgs::prepare);
        let _ = (Progress::new, Progress::advance, Progress::finish);
    }
}

mod cli_parse {
    use undercount_cli::parse::{assignment, between, level, number, range, share};
}

mod data {
    use undercount_cli::data::{
        Account, CD4_COLUMNS, Case, Contents, Counts, DateOrder, DecimalMark, DesignRound,
        DiagnosisYear, DrawSet, EXAMPLES, Error, Example, Frame, Group, Hint, Loaded, Notice,
        Place, Positives, Preview, ReadOptions, Skipped, Source, SurveyRound, Value, are_ecdc,
        example, is_ecdc, near_miss, open_draws, open_ecdc, read_cases, read_designs,
        read_diagnoses, read_draws, read_ecdc, read_ecdc_sources, read_surveys, save,
    };

    fn members() {
        let _ = (Account::new, Account::summary);
        let _ = |Account {
                     source: _,
                     sheet: _,
                     shape: _,
                     columns: _,
                     rows_used: _,
                     rows_skipped: _,
                     skipped: _,
                     unused_columns: _,
                     ..
                 }| ();
        let _ = |Skipped { row: _, reason: _, .. }| ();
        let _ = (Error::place, Error::problem, Error::code, Error::hint);
        let _ = |value| match value {
            Hint::Column(..)
            | Hint::GroupBy(..)
            | Hint::Sheet
            | Hint::Encoding
            | Hint::DecimalMark
            | Hint::DateOrder
            | Hint::Positives
            | Hint::Filter(..)
            | Hint::Suppressed
            | Hint::Sum => 1,
            _ => 0,
        };
        let _ = |Notice { code: _, message: _, .. }| ();
        let _ = (Example::source,);
        let _ = |Example { name: _, command: _, about: _, citation: _, text: _, .. }| ();
        let _ = (Frame::MOST_XLSX_ROWS, Frame::into_columns);
        let _ = |value| match value {
            Value::Text(..) | Value::Number(..) | Value::Missing => 1,
            _ => 0,
        };
        let _ = |(DateOrder::DayFirst | DateOrder::MonthFirst): DateOrder| ();
        let _ = |(DecimalMark::Point | DecimalMark::Comma): DecimalMark| ();
        let _ = |value| match value {
            Positives::New | Positives::All => 1,
            _ => 0,
        };
        let _ = (ReadOptions::with_stop,);
        let _ = |ReadOptions {
                     columns: _,
                     ignored: _,
                     group_by: _,
                     sheet: _,
                     encoding: _,
                     decimal: _,
                     date_order: _,
                     positives: _,
                     filters: _,
                     sum: _,
                     keep_order: _,
                     reported_by: _,
                     spare_other_groups: _,
                     ..
                 }| ();
        let _ = (Place::with_row,);
        let _ = |Place { source: _, sheet: _, row: _, column: _, .. }| ();
        let _ = |value| match value {
            Contents::Surveys | Contents::Diagnoses | Contents::Cases | Contents::Draws => 1,
            _ => 0,
        };
        let _ = (Preview::new,);
        let _ = (Case::new,);
        let _ = |Case { time: _, event: _, entry: _, .. }| ();
        let _ = (DesignRound::new,);
        let _ = |DesignRound { infected: _, capture: _, .. }| ();
        let _ = (Counts::parts,);
        let _ = |(Counts::Yearly(..) | Counts::Cumulative(..) | Counts::Unsplit(..)): Counts| ();
        let _ = (DiagnosisYear::new,);
        let _ = |DiagnosisYear {
                     year: _,
                     counts: _,
                     living: _,
                     cd4: _,
                     deaths: _,
                     emigrated: _,
                     diagnosed_abroad: _,
                     completeness: _,
                     is_pooled: _,
                     ..
                 }| ();
        let _ = (DrawSet::new,);
        let _ = |DrawSet {
                     variables: _,
                     companions: _,
                     notices: _,
                     is_not_mcmc: _,
                     account: _,
                     ..
                 }| ();
        let _ = |SurveyRound {
                     period: _,
                     tested: _,
                     positive: _,
                     known: _,
                     survival: _,
                     proxy: _,
                     known_positive: _,
                     returning: _,
                     listed: _,
                     listed_seen: _,
                     ..
                 }| ();
        let _ = (Source::text, Source::open, Source::name, Source::path, Source::citation);
    }
}

mod diagnostics {
    use undercount_removal::diagnostics::{
        Chains, Convergence, ESS_PER_CHAIN, Error, Note, RHAT_LIMIT, Raftery, Summary,
    };

    fn members() {
        let _ = |Raftery { burn_in: _, total: _, minimum: _, dependence: _, .. }| ();
        let _ =
            |Convergence { rhat: _, ess_bulk: _, ess_tail: _, converged: _, notes: _, .. }| ();
        let _ = |value| match value {
            Note::Missing
            | Note::Infinite
            | Note::Constant
            | Note::Stuck
            | Note::TooShort
            | Note::EssCapped
            | Note::NoTail => 1,
            _ => 0,
        };
        let _ = |Summary {
                     mean: _,
                     sd: _,
                     median: _,
                     lower: _,
                     upper: _,
                     convergence: _,
                     rhat_basic: _,
                     psrf: _,
                     psrf_upper: _,
                     mcse_mean: _,
                     geweke_z: _,
                     raftery: _,
                     ..
                 }| ();
        let _ = |value| match value {
            Error::Empty | Error::UnequalLengths(..) => 1,
            _ => 0,
        };
        let _ = (
            Chains::convergence,
            Chains::summary,
            Chains::new,
            Chains::chains,
            Chains::autocorrelation,
            Chains::rank_histogram,
        );
    }
}

mod mcmc {
    use undercount_removal::mcmc::{
        Acceptance, AdaptiveMetropolis, Error, Generator, Independence, Kernel, RandomWalk, Run,
        Runner, Slice, StepSize, Sweep, Target, TruncatedNegativeBinomial, accept, generator,
        nalgebra, rand, rand_distr, slice_step,
    };

    fn members() {
        let _ = (AdaptiveMetropolis::new,);
        let _ = |Acceptance { kernel: _, rate: _, .. }| ();
        let _ = (Sweep::new,);
        let _ = (RandomWalk::new,);
        let _ = (StepSize::new, StepSize::size, StepSize::draw, StepSize::learn, StepSize::freeze);
        let _ = (TruncatedNegativeBinomial::new, TruncatedNegativeBinomial::draw);
        let _ = (Run::variable, Run::acceptance);
        let _ = (
            Runner::new,
            Runner::with_chains,
            Runner::with_warm_up,
            Runner::with_iterations,
            Runner::with_thin,
            Runner::with_seed,
            Runner::chains,
            Runner::warm_up,
            Runner::iterations,
            Runner::thin,
            Runner::seed,
            Runner::total_steps,
        );
        let _ = (Slice::new,);
        let _ = |value| match value {
            Error::Setting(..) | Error::ImpossibleState { .. } | Error::Stopped => 1,
            _ => 0,
        };
    }
}

mod mcmc_conformance {
    use undercount_removal::mcmc::conformance::{Failure, check, check_on};

    fn members() {
        let _ = |value| match value {
            Failure::NeverMoves | Failure::NotInvariant { .. } => 1,
            _ => 0,
        };
    }
}

mod ode {
    use undercount_ode::{
        Compared, Deviance, Error, Estimate, Fit, InStage, LeastSquares, LevenbergMarquardt, Loss,
        Model, NaturalHistory, Objective, Parameters, Passing, Rates, Record, STAGE_NAMES, Search,
        Series, Solution, Squares, Stage, Staged, State, System, Treatment, Warning, YearFit,
        argmin, closed_form, least_squares, nalgebra, solve,
    };

    fn members() {
        let _ = |State {
                     undiagnosed: _,
                     living: _,
                     early: _,
                     late: _,
                     infections: _,
                     susceptible: _,
                     ..
                 }| ();
        let _ = |value| match value {
            Error::Invalid(..)
            | Error::TooFewYears { .. }
            | Error::NoDiagnoses(..)
            | Error::NoLateDiagnoses(..)
            | Error::FallsTooFast
            | Error::PopulationTooSmall(..)
            | Error::Unsolvable
            | Error::Stopped => 1,
            _ => 0,
        };
        let _ = |Compared { observed: _, fitted: _, .. }| ();
        let _ = |Estimate { estimate: _, lower: _, upper: _, .. }| ();
        let _ = |Fit { years: _, parameters: _, dispersion: _, warnings: _, .. }| ();
        let _ = |Parameters {
                     detection: _,
                     growth: _,
                     infection: _,
                     initial_undiagnosed: _,
                     r0: _,
                     time_to_detection: _,
                     doubling_time: _,
                     ..
                 }| ();
        let _ = |Passing { count: _, year: _, earliest: _, latest: _, .. }| ();
        let _ = |Staged {
                     undiagnosed_by_stage: _,
                     years_to_diagnosis: _,
                     living_infected: _,
                     living_diagnosed: _,
                     completeness: _,
                     cd4: _,
                     ..
                 }| ();
        let _ = |YearFit {
                     year: _,
                     projected: _,
                     undiagnosed: _,
                     infections: _,
                     share_diagnosed: _,
                     detection_rate: _,
                     infection_rate: _,
                     diagnoses: _,
                     early: _,
                     late: _,
                     cumulative: _,
                     living_known: _,
                     living_aids_late: _,
                     living_aids_known: _,
                     prevalence: _,
                     staged: _,
                     ..
                 }| ();
        let _ =
            |LeastSquares {
                 parameters: _, covariance: _, sum_of_squares: _, converged: _, ..
             }| ();
        let _ = (LevenbergMarquardt::new, LevenbergMarquardt::with_tolerance);
        let _ = (
            Model::MOST_STAGES,
            Model::POPULATIONS,
            Model::RECRUITMENTS,
            Model::staged,
            Model::smooth,
            Model::constant,
            Model::with_rates,
            Model::with_history,
            Model::with_equal_stages,
            Model::with_stages,
            Model::with_population,
            Model::with_level,
            Model::with_stop,
            Model::stages,
            Model::fit,
            Model::solve,
            Model::years,
            Model::fewest_years,
        );
        let _ = (Objective::new,);
        let _ = (Rates::PROGRESSIONS, Rates::MORTALITIES, Rates::INFECTIVITIES, Rates::OTHERS);
        let _ = |Rates {
                     progression: _,
                     known_progression: _,
                     aids_mortality: _,
                     mortality: _,
                     known_infectivity: _,
                     treatment: _,
                     ..
                 }| ();
        let _ = (Stage::new,);
        let _ = (
            Treatment::new,
            Treatment::year,
            Treatment::known_progression,
            Treatment::aids_mortality,
        );
        let _ = (
            Record::yearly,
            Record::cumulative,
            Record::unsplit,
            Record::pooled,
            Record::with_living,
            Record::with_cd4,
            Record::with_deaths,
            Record::with_emigrated,
            Record::with_diagnosed_abroad,
            Record::with_completeness,
        );
        let _ = (
            Series::new,
            Series::from_counts,
            Series::from_cumulative,
            Series::between,
            Series::years,
            Series::counted_years,
            Series::without_cd4,
        );
        let _ = (
            Solution::HORIZON,
            Solution::last_year,
            Solution::fit,
            Solution::project,
            Solution::with_future_detection,
            Solution::passing,
        );
        let _ = (
            NaturalHistory::STAYS,
            NaturalHistory::new,
            NaturalHistory::van_sighem,
            NaturalHistory::cori,
            NaturalHistory::slowed,
            NaturalHistory::entry_shares,
            NaturalHistory::stage_years,
            NaturalHistory::years_to_aids,
        );
        let _ = (Warning::code,);
        let _ = |value| match value {
            Warning::NotConverged
            | Warning::PoorFit(..)
            | Warning::FewLate(..)
            | Warning::NoHistory
            | Warning::LivingMismatch(..)
            | Warning::HighPrevalence(..)
            | Warning::ProjectionCut(..)
            | Warning::NoCd4
            | Warning::Vague
            | Warning::NegativeLiving(..) => 1,
            _ => 0,
        };
    }
}

mod ode_survival {
    use undercount_ode::survival::{
        Median, RestrictedMean, Step, Survival, kaplan_meier, kaplan_meier_with_entry,
    };

    fn members() {
        let _ = |Step {
                     time: _,
                     at_risk: _,
                     events: _,
                     censored: _,
                     survival: _,
                     se: _,
                     lower: _,
                     upper: _,
                     ..
                 }| ();
        let _ = |Median { estimate: _, lower: _, upper: _, .. }| ();
        let _ = |RestrictedMean { estimate: _, se: _, .. }| ();
        let _ = |Survival {
                     n: _,
                     events: _,
                     rate: _,
                     rate_se: _,
                     rate_from_mean: _,
                     median: _,
                     restricted_mean: _,
                     curve: _,
                     ..
                 }| ();
    }
}

mod removal {
    use undercount_removal::{
        Capture, CaptureModel, Draws, Empirical, Error, Estimate, Fit, Flat, Gibbs, GibbsFit,
        GibbsTarget, GrowthPrior, Hierarchical, Interval, Jeffreys, Laplace, LogLikelihood, Model,
        Posterior, Reach, ReachPrior, ReachScale, Robust, Round, RoundFit, ScaleEvidence,
        SizeEstimate, SizePrior, Source, Survey, Warning, diagnostics, mcmc, nalgebra, rand,
    };

    fn members() {
        let _ = (Capture::dispersed, Capture::mean);
        let _ = |value| match value {
            Capture::Fixed(..) | Capture::Beta(..) => 1,
            _ => 0,
        };
        let _ = (
            ReachPrior::new,
            ReachPrior::lower,
            ReachPrior::upper,
            ReachPrior::scale,
            ReachPrior::quantile,
        );
        let _ = |value| match value {
            ReachScale::LogUniform | ReachScale::Uniform => 1,
            _ => 0,
        };
        let _ = (Draws::rounds, Draws::infected, Draws::reach);
        let _ = |value| match value {
            Error::Setting { .. }
            | Error::Data(..)
            | Error::TooFewRounds(..)
            | Error::Alpha(..)
            | Error::EmptyRange(..)
            | Error::NoBeta { .. }
            | Error::GroupTooSmall { .. }
            | Error::TooManyKnown { .. }
            | Error::Improper
            | Error::TailTooHeavy
            | Error::TooIrregular
            | Error::NoRoom { .. }
            | Error::Numerical(..)
            | Error::Stopped
            | Error::Sampler(..) => 1,
            _ => 0,
        };
        let _ = |Estimate { median: _, mean: _, sd: _, mode: _, lower: _, upper: _, .. }| ();
        let _ = |Interval { median: _, lower: _, upper: _, .. }| ();
        let _ = |Fit { reach: _, rounds: _, scale: _, warnings: _, .. }| ();
        let _ = (Reach::is_prior_driven,);
        let _ =
            |Reach {
                 interval: _, prior: _, width_ratio: _, density: _, prior_density: _, ..
             }| ();
        let _ = |RoundFit {
                     tested: _,
                     positive: _,
                     detected: _,
                     infected: _,
                     undetected: _,
                     population: _,
                     new_infections: _,
                     increase_percent: _,
                     predictive_p: _,
                     share_found: _,
                     ..
                 }| ();
        let _ = (Gibbs::new, Gibbs::with_runner, Gibbs::runner, Gibbs::fit);
        let _ = |GibbsFit { fit: _, draws: _, convergence: _, acceptance: _, .. }| ();
        let _ = (GibbsTarget::papers_sweep, GibbsTarget::ridge_sweep, GibbsTarget::sizes);
        let _ = (Laplace::STEPS, Laplace::new, Laplace::between);
        let _ = (
            LogLikelihood::of_positives,
            LogLikelihood::of_known_positives,
            LogLikelihood::of_evidence,
        );
        let _ = (Empirical::new, Empirical::with_alpha, Empirical::with_beta, Empirical::shapes);
        let _ = (Hierarchical::new, Hierarchical::with_alpha);
        let _ = (
            Robust::new,
            Robust::with_reach,
            Robust::with_group_size,
            Robust::with_scale,
            Robust::with_dispersion,
            Robust::reach,
            Robust::scale,
            Robust::dispersion,
        );
        let _ = (
            Model::log_likelihood,
            Model::trend,
            Model::robust,
            Model::hierarchical,
            Model::empirical,
            Model::with_source_bias,
            Model::with_min_growth,
            Model::closed,
            Model::with_ceiling,
            Model::with_level,
            Model::with_stop,
            Model::min_growth,
            Model::source_bias,
            Model::fit,
            Model::posterior,
            Model::infected_given_reaches,
        );
        let _ = (
            Posterior::fit,
            Posterior::try_fit,
            Posterior::infected,
            Posterior::probability_at_most,
            Posterior::infected_given_reach,
            Posterior::draws,
            Posterior::try_draws,
        );
        let _ = (SizeEstimate::new,);
        let _ = |Source { name: _, population: _, .. }| ();
        let _ = (
            Round::new,
            Round::with_known,
            Round::with_known_positive,
            Round::with_returning,
            Round::with_list,
            Round::with_survival,
            Round::tested,
            Round::positive,
            Round::survival,
        );
        let _ = (
            Survey::has_lists,
            Survey::new,
            Survey::from_counts,
            Survey::with_survival,
            Survey::with_known_share,
            Survey::anonymous,
            Survey::rounds,
            Survey::most_tested,
            Survey::effort,
            Survey::lacks_register,
        );
        let _ = (Warning::code,);
        let _ = |value| match value {
            Warning::PriorDriven
            | Warning::ReachAtBottom
            | Warning::ReachAtTop
            | Warning::HeavyTail
            | Warning::CeilingBinds
            | Warning::PoorFit(..)
            | Warning::NotConverged
            | Warning::SourcesConflict
            | Warning::EvidenceUnused
            | Warning::KnownLeftOut => 1,
            _ => 0,
        };
    }
}

mod removal_calibration {
    use undercount_removal::calibration::{Calibration, Correlation, calibrate, spearman};

    fn members() {
        let _ = |Calibration { slope: _, corrected: _, .. }| ();
        let _ = |Correlation { rho: _, p: _, .. }| ();
    }
}

mod removal_simulation {
    use undercount_removal::simulation::{Design, Outcome, RoundOutcome};

    fn members() {
        let _ = (
            Design::new,
            Design::with_population,
            Design::with_survival,
            Design::with_known_positives,
            Design::with_returning,
            Design::with_list,
            Design::infected,
            Design::capture,
            Design::tested,
            Design::draw,
        );
        let _ = |RoundOutcome {
                     median: _,
                     mean: _,
                     sd: _,
                     lower: _,
                     upper: _,
                     bias: _,
                     width: _,
                     coverage: _,
                     ..
                 }| ();
        let _ = (Outcome::failed,);
        let _ = |Outcome { fitted: _, failures: _, rounds: _, .. }| ();
    }
}

mod report {
    use undercount_cli::report::{
        Axis, Figure, Grade, Headline, Layer, Report, SCRIPT, STYLE, Section, Table, Verdict,
    };

    fn members() {
        let _ = (Axis::with_zero, Axis::or_log);
        let _ = (Figure::with, Figure::to_svg);
        let _ = (Layer::series, Layer::dashed);
        let _ = |value| match value {
            Grade::Sound | Grade::Qualified | Grade::Unsound => 1,
            _ => 0,
        };
        let _ = |Headline { label: _, value: _, detail: _, .. }| ();
        let _ = |Verdict { grade: _, heading: _, basis: _, .. }| ();
        let _ =
            (Report::to_html, Report::to_fragment, Report::figures, Report::about, Report::to_text);
        let _ = |Report {
                     title: _,
                     subject: _,
                     headlines: _,
                     findings: _,
                     main_figure: _,
                     verdict: _,
                     warnings: _,
                     sections: _,
                     parts: _,
                     appendix: _,
                     methods: _,
                     assumptions: _,
                     citations: _,
                     provenance: _,
                     ..
                 }| ();
        let _ = (Section::table, Section::figure);
    }
}

mod report_format {
    use undercount_cli::report::format::{
        MISSING, Rounding, count, exact_percent, fixed, interval_label, optional, people, percent,
        printable, short, significant, some_of, to_precision, with_interval,
    };
}

mod transmission {
    use undercount_transmission::{
        Activity, Comparison, Error, GroupOutcome, GroupYear, Imbalance, Interval, MixingRule,
        Model, Outcome, Policy, Range, Scenario, Sweep, SweepPoint, Swing, Uncertainty, Venue,
        VenueMixing, Year, nalgebra,
    };

    fn members() {
        let _ = |Imbalance { groups: _, kind: _, acts: _, .. }| ();
        let _ = |Comparison {
                     open: _,
                     closed: _,
                     difference: _,
                     break_even_reduction: _,
                     equivalent_condom_change: _,
                     ..
                 }| ();
        let _ = |GroupYear { name: _, new_infections: _, prevalence: _, .. }| ();
        let _ = |Year {
                     year: _,
                     new_infections: _,
                     cumulative_infections: _,
                     attack_rate: _,
                     population: _,
                     prevalence: _,
                     aware_share: _,
                     groups: _,
                     ..
                 }| ();
        let _ = (Error::line,);
        let _ = |value| match value {
            Error::UnknownKey { .. } | Error::Invalid { .. } | Error::Mixing | Error::Stopped => 1,
            _ => 0,
        };
        let _ = (Activity::new,);
        let _ = |Activity { acts: _, venue_share: _, .. }| ();
        let _ = |GroupOutcome {
                     name: _,
                     at_risk: _,
                     new_infections: _,
                     attack_rate: _,
                     acts: _,
                     mixing: _,
                     ..
                 }| ();
        let _ = (
            Model::compare,
            Model::MOST_YEARS,
            Model::project,
            Model::new,
            Model::with_stop,
            Model::evaluate,
            Model::sweep,
        );
        let _ = |Outcome {
                     attack_rate: _,
                     new_infections: _,
                     at_risk: _,
                     groups: _,
                     imbalance: _,
                     ..
                 }| ();
        let _ = |Policy { name: _, venue: _, changes: _, .. }| ();
        let _ = |Range { path: _, low: _, high: _, .. }| ();
        let _ = (
            Scenario::from_toml,
            Scenario::with,
            Scenario::get,
            Scenario::inputs,
            Scenario::groups,
            Scenario::policies,
            Scenario::ranges,
            Scenario::is_dynamic,
            Scenario::has_dynamics,
        );
        let _ = |Interval { median: _, lower: _, upper: _, .. }| ();
        let _ = (Sweep::along, Sweep::axes, Sweep::size, Sweep::point, Sweep::points);
        let _ = |SweepPoint {
                     values: _,
                     open_attack_rate: _,
                     closed_attack_rate: _,
                     difference: _,
                     balanced: _,
                     error: _,
                     ..
                 }| ();
        let _ = |Swing { range: _, open: _, difference: _, .. }| ();
        let _ = |Uncertainty {
                     samples: _,
                     invalid: _,
                     open: _,
                     closed: _,
                     difference: _,
                     probability_of_harm: _,
                     tornado: _,
                     ..
                 }| ();
        let _ = |(Venue::Open | Venue::Closed): Venue| ();
    }
}

mod serve {
    use undercount_serve::{Args, run};
}

mod ode_cli {
    use undercount_ode_cli::{Args, Custom, cli, model, run, run_with};
}

mod ode_cli_survival {
    use undercount_ode_cli::survival::{Args, run};
}

mod removal_cli {
    use undercount_removal_cli::{Args, Custom, cli, model, run, run_with};
}

mod removal_cli_calibrate {
    use undercount_removal_cli::calibrate::{Args, run};
}

mod removal_cli_simulate {
    use undercount_removal_cli::simulate::{Args, run, run_with};
}

mod diagnose_cli {
    use undercount_diagnose_cli::{Args, chain_figures, run};
}

mod transmission_cli {
    use undercount_transmission_cli::{Args, Custom, cli, model, paper_figures, run, run_with};
}
