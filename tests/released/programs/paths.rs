//! Every public item at its released path. Only the compiler has anything to check here.

#![allow(unused_imports)]

mod cli {
    use undercount_cli::parse::{assignment, between, level, number, range, share};
    use undercount_cli::{
        Failure, Fitted, Groups, InputArgs, MOST_DESCRIBED, MOST_DRAWN, Outcome, Output,
        OutputArgs, Progress, Status, TableArgs, Warning, clap, data, find_example, json, main,
        merge, report, serde, serde_json, to_stdout,
    };
}

mod data {
    use undercount_cli::data::{
        Case, Counts, DateOrder, DecimalMark, DesignRound, DiagnosisYear, DrawSet, EXAMPLES, Error,
        Example, Frame, Group, Hint, Loaded, Notice, ReadOptions, Source, SurveyRound, Value,
        example, is_ecdc, near_miss, read_cases, read_designs, read_diagnoses, read_draws,
        read_ecdc, read_surveys, save,
    };

    // These enums are exhaustive, so a new variant would break a team's match.
    const _: fn(Counts, DateOrder, DecimalMark) = |counts, order, mark| {
        let (Counts::Yearly(..) | Counts::Cumulative(..) | Counts::Unsplit(_)) = counts;
        let (DateOrder::DayFirst | DateOrder::MonthFirst) = order;
        let (DecimalMark::Point | DecimalMark::Comma) = mark;
    };
}

mod report {
    use undercount_cli::report::format::{
        MISSING, exact_percent, fixed, interval_label, optional, people, percent, printable, short,
        significant, some_of, with_interval,
    };
    use undercount_cli::report::{Axis, Figure, Layer, Report, Section, Table};
}

mod mcmc {
    use undercount_removal::mcmc::conformance::{Failure, check, check_on};
    use undercount_removal::mcmc::{
        Acceptance, AdaptiveMetropolis, Error, Generator, Independence, Kernel, RandomWalk, Run,
        Runner, Slice, StepSize, Sweep, Target, TruncatedNegativeBinomial, accept, generator,
        nalgebra, rand, rand_distr, slice_step,
    };
}

mod diagnostics {
    use undercount_diagnose_cli::{Args, chain_figures, run};
    use undercount_removal::diagnostics::{
        Chains, Convergence, ESS_PER_CHAIN, Error, Note, RHAT_LIMIT, Raftery, Summary,
    };
}

mod removal {
    use undercount_removal::calibration::{Calibration, Correlation, calibrate, spearman};
    use undercount_removal::simulation::{Design, Outcome, RoundOutcome};
    use undercount_removal::{
        Capture, CaptureModel, Draws, Empirical, Error, Estimate, Fit, Flat, Gibbs, GibbsFit,
        GibbsTarget, Hierarchical, Interval, Jeffreys, Model, Posterior, Reach, ReachPrior,
        ReachScale, Robust, Round, RoundFit, SizePrior, Survey, Warning, nalgebra, rand,
    };
    use undercount_removal_cli::{Args, Custom, calibrate as command, cli, model, run, simulate};

    type Ran = Result<cli::Status, cli::Failure>;
    const _: fn(&command::Args) -> Ran = command::run;
    const _: fn(&simulate::Args) -> Ran = simulate::run;
    const _: fn(&simulate::Args, &Custom) -> Ran = simulate::run_with;
    const _: fn() -> Custom = || Custom::new().with_capture("own", Robust::new());
    // A team may read this field as a plain estimate.
    const _: fn(RoundFit) -> Estimate = |round| round.undetected;
}

mod ode {
    use undercount_ode::survival::{Median, RestrictedMean, Step, Survival, kaplan_meier};
    use undercount_ode::{
        Compared, Deviance, Error, Estimate, Fit, LeastSquares, Loss, Model, Parameters, Passing,
        Rates, Record, Series, Solution, Squares, Stage, State, System, Treatment, Warning,
        YearFit, closed_form, least_squares, nalgebra, solve,
    };
    use undercount_ode_cli::{Args, Custom, cli, model, run, run_with, survival};

    const _: fn(&survival::Args) -> Result<cli::Status, cli::Failure> = survival::run;
    const _: fn() -> Custom =
        || Custom::new().with_loss("own", Squares).with_stages("own", vec![Stage::new(0.1, 1.0)]);
}

mod transmission {
    use undercount_transmission::{
        Activity, Comparison, Error, GroupOutcome, GroupYear, Imbalance, Interval, MixingRule,
        Model, Outcome, Policy, Range, Scenario, Sweep, SweepPoint, Swing, Uncertainty, Venue,
        VenueMixing, Year, nalgebra,
    };
    use undercount_transmission_cli::{Args, Custom, cli, model, paper_figures, run, run_with};

    const _: fn() -> Custom = || Custom::new().with_mixing("own", VenueMixing);
}
