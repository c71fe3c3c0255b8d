"""The analyses. Written by .ci/write_keywords.py from the binary's settings. Edit that, and not this."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal

from ._data import Draws, Scenario, Settings, Table
from ._result import Result, run


def removal(
    data: Table,
    *,
    survival: float | None = None,
    known_share: float | None = None,
    positives: Literal["new", "all"] | None = None,
    design_effect: float | None = None,
    sensitivity: bool | None = None,
    seed: int | None = None,
    method: Literal["trend", "robust", "hierarchical", "empirical"] | None = None,
    size_prior: Literal["flat", "jeffreys"] | None = None,
    reach: Sequence[float] | float | None = None,
    group_size: Sequence[float] | float | None = None,
    size_estimate: Sequence[float] | float | None = None,
    source_bias: float | None = None,
    disclosure: Literal["self-report", "confirmed"] | Sequence[float] | float | None = None,
    reach_prior: Literal["log-uniform", "uniform"] | None = None,
    dispersion: float | None = None,
    alpha: float | None = None,
    beta: Sequence[float] | float | None = None,
    ceiling: int | None = None,
    min_growth: float | None = None,
    closed: bool | None = None,
    level: float | None = None,
    engine: Literal["exact", "gibbs"] | None = None,
    kernel: Literal["ridge", "papers"] | None = None,
    chains: int | None = None,
    iterations: int | None = None,
    burn_in: int | None = None,
    thin: int | None = None,
    proxy: str | None = None,
    suspect: Sequence[str] | str | None = None,
    column: Mapping[str, str] | None = None,
    ignore: Sequence[str] | str | None = None,
    group_by: Sequence[str] | str | None = None,
    where: Mapping[str, str | float | Iterable[str | float]] | None = None,
    sum: bool | None = None,
    keep_order: bool | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    title: str | None = None,
    subtitle: str | None = None,
    draws: bool | None = None,
    settings: Settings | None = None,
) -> Result:
    """Estimate hidden infections from repeated serosurveys.

    Args:
        data: A table with the columns period, tested and positive, or the path of one.
        survival: The share of the infected who survive from one round to the next. Default: 1.
        known_share: The share of the known column that belongs to this group. Default: 1.
        positives: What the positives count. Choose from "new", "all". Default: as the headers say; else new, and
            the question is asked.
        design_effect: How many times more the counts vary than those of a simple random sample; about 2 in
            respondent-driven surveys. Default: 1, or what the table or its weights give.
        sensitivity: Show how the estimate moves with the method, priors, dispersion and survival.
        seed: The seed for random numbers; it gives the same result on any number of threads. Default: 1.
        method: How the chance of being tested is modelled. Choose from "trend", "robust", "hierarchical",
            "empirical". Default: trend, or robust if a setting needs its order.
        size_prior: The prior on the number infected, unless the method is trend. Choose from "flat", "jeffreys".
            Default: jeffreys under robust, else flat.
        reach: trend, robust: the range of the reach, the chance that an infected person not yet found is tested in
            the largest round. Two numbers. Default: 0.005:0.5, or wider with evidence on scale.
        group_size: trend, robust: the fewest and the most people that the whole group can have, infected or not;
            this sets the range of the reach. Two numbers.
        size_estimate: An outside 95% interval for the size of the whole group, as evidence on scale. Two numbers.
        source_bias: How far people on a list may differ from others in their log-odds of being tested. Default:
            each kind of list has its own.
        disclosure: The share of diagnosed people whom the survey recognises as such: self-report (0.55:0.95),
            confirmed (1, by the register or a test for treatment), a share, or LO:HI. Default: 1, and the question
            is asked.
        reach_prior: trend, robust: the prior of the reach within its range. Choose from "log-uniform", "uniform".
            Default: log-uniform.
        dispersion: trend, robust: how far a round's capture strays from proportion. Default: 0.15.
        alpha: hierarchical, empirical: the first round's capture probability. Default: from two rounds.
        beta: empirical: the shapes of the Beta prior on each capture probability. Two numbers.
        ceiling: The most there can be infected in any round. Default: no limit.
        min_growth: Each round has at least this multiple of the last one's infected; 0 drops the order. Default: 1.
        closed: A closed population: the same number infected in every round.
        level: The probability that intervals hold. Default: 0.95.
        engine: How the posterior is computed. Choose from "exact", "gibbs". Default: exact.
        kernel: gibbs: the sweep of kernels; ours are for methods other than trend. Choose from "ridge", "papers".
            Default: ridge.
        chains: gibbs or draws: the number of chains. Default: 4.
        iterations: gibbs or draws: each chain's steps after burn-in. Default: 10000; exact: 1000.
        burn_in: MCMC: each chain's first steps, which tune the kernels and are discarded. Default: 1000.
        thin: MCMC: keep one iteration in this many. Default: 1.
        proxy: The column of positives for a proxy infection, such as syphilis.
        suspect: A period whose positives are thought too low. One PERIOD or several.
        column: Say which column has a role. Values by name, as ROLE=HEADER.
        ignore: Give this column no role, whatever it is called. One HEADER or several.
        group_by: Treat each combination of these columns as a group of its own.
        where: Keep only the rows that have one of these values. Values by name, as HEADER=A,B.
        sum: Add up the rows of the same group and period.
        keep_order: Take the rounds in the file's order, whatever their labels.
        sheet: The workbook's sheet, by name or number. Default: the one that has the columns.
        encoding: The text's encoding, such as windows-1252, windows-874 or big5. Default: detected.
        decimal: The decimal mark, if the file leaves it in doubt. Choose from "point", "comma".
        date_order: Day first or month first, if the dates leave it in doubt. Choose from "dmy", "mdy".
        title: The report's title.
        subtitle: A line under it, such as the agency and the date.
        draws: Also keep joint posterior draws, as the result's draws.
        settings: The settings of an earlier result, or the path of a settings file. Keywords override them.

    Raises:
        UndercountError: If the data or a setting is bad, or no group can be fitted.
    """
    return run("removal", locals())


def calibrate(
    data: Table,
    *,
    proxy: str | None = None,
    suspect: Sequence[str] | str | None = None,
    column: Mapping[str, str] | None = None,
    ignore: Sequence[str] | str | None = None,
    group_by: Sequence[str] | str | None = None,
    where: Mapping[str, str | float | Iterable[str | float]] | None = None,
    sum: bool | None = None,
    keep_order: bool | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    title: str | None = None,
    subtitle: str | None = None,
    seed: int | None = None,
    settings: Settings | None = None,
) -> Result:
    """Correct suspect rounds from a proxy infection.

    Args:
        data: A survey with a column for the proxy, or the path of one.
        proxy: The column of positives for a proxy infection, such as syphilis.
        suspect: A period whose positives are thought too low. One PERIOD or several.
        column: Say which column has a role. Values by name, as ROLE=HEADER.
        ignore: Give this column no role, whatever it is called. One HEADER or several.
        group_by: Treat each combination of these columns as a group of its own.
        where: Keep only the rows that have one of these values. Values by name, as HEADER=A,B.
        sum: Add up the rows of the same group and period.
        keep_order: Take the rounds in the file's order, whatever their labels.
        sheet: The workbook's sheet, by name or number. Default: the one that has the columns.
        encoding: The text's encoding, such as windows-1252, windows-874 or big5. Default: detected.
        decimal: The decimal mark, if the file leaves it in doubt. Choose from "point", "comma".
        date_order: Day first or month first, if the dates leave it in doubt. Choose from "dmy", "mdy".
        title: The report's title.
        subtitle: A line under it, such as the agency and the date.
        seed: The seed for random numbers; it gives the same result on any number of threads. Default: 1.
        settings: The settings of an earlier result, or the path of a settings file. Keywords override them.

    Raises:
        UndercountError: If the data or a setting is bad, or no group can be fitted.
    """
    return run("calibrate", locals())


def simulate(
    data: Table | None = None,
    *,
    sizes: Sequence[int] | int | None = None,
    capture: Sequence[float] | float | None = None,
    tested: Sequence[int] | int | None = None,
    population: int | None = None,
    survival: float | None = None,
    ask: Sequence[Literal["known_positive", "returning", "aware"]]
    | Literal["known_positive", "returning", "aware"]
    | None = None,
    listed: int | None = None,
    diagnosed: float | None = None,
    true_disclosure: float | None = None,
    unequal_reach: float | None = None,
    data_sets: int | None = None,
    seed: int | None = None,
    method: Literal["trend", "robust", "hierarchical", "empirical"] | None = None,
    size_prior: Literal["flat", "jeffreys"] | None = None,
    reach: Sequence[float] | float | None = None,
    group_size: Sequence[float] | float | None = None,
    size_estimate: Sequence[float] | float | None = None,
    source_bias: float | None = None,
    disclosure: Literal["self-report", "confirmed"] | Sequence[float] | float | None = None,
    reach_prior: Literal["log-uniform", "uniform"] | None = None,
    dispersion: float | None = None,
    alpha: float | None = None,
    beta: Sequence[float] | float | None = None,
    ceiling: int | None = None,
    min_growth: float | None = None,
    closed: bool | None = None,
    level: float | None = None,
    engine: Literal["exact", "gibbs"] | None = None,
    kernel: Literal["ridge", "papers"] | None = None,
    chains: int | None = None,
    iterations: int | None = None,
    burn_in: int | None = None,
    thin: int | None = None,
    column: Mapping[str, str] | None = None,
    ignore: Sequence[str] | str | None = None,
    group_by: Sequence[str] | str | None = None,
    where: Mapping[str, str | float | Iterable[str | float]] | None = None,
    sum: bool | None = None,
    keep_order: bool | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    title: str | None = None,
    subtitle: str | None = None,
    settings: Settings | None = None,
) -> Result:
    """Measure the removal model on simulated surveys.

    Args:
        data: A table of designs, or the path of one. Without it, give sizes and capture.
        sizes: The true number living with HIV in each round, parted by commas.
        capture: The chance that an infected person is tested: one for all rounds, or one for each.
        tested: The number tested out of the population: one for all rounds, or one for each.
        population: The true size of the whole group. Default: ten times the most infected.
        survival: The share of the infected who survive from one round to the next. Default: 1.
        ask: Also simulate these answers, which help to fix the scale. Choose from "known_positive", "returning",
            "aware".
        listed: Also simulate a client list or tokens, with this many people.
        diagnosed: The share of the infected who are diagnosed before each round, by these surveys or elsewhere.
            Default: only those whom the surveys found.
        true_disclosure: The share of the diagnosed who really say so. Default: the middle of the disclosure that
            the fit is told.
        unequal_reach: How much people's chances of being tested differ, as a coefficient of variation. Default: 0.
        data_sets: How many surveys to simulate for each design. Default: 500.
        seed: The seed for random numbers; it gives the same result on any number of threads. Default: 1.
        method: How the chance of being tested is modelled. Choose from "trend", "robust", "hierarchical",
            "empirical". Default: trend, or robust if a setting needs its order.
        size_prior: The prior on the number infected, unless the method is trend. Choose from "flat", "jeffreys".
            Default: jeffreys under robust, else flat.
        reach: trend, robust: the range of the reach, the chance that an infected person not yet found is tested in
            the largest round. Two numbers. Default: 0.005:0.5, or wider with evidence on scale.
        group_size: trend, robust: the fewest and the most people that the whole group can have, infected or not;
            this sets the range of the reach. Two numbers.
        size_estimate: An outside 95% interval for the size of the whole group, as evidence on scale. Two numbers.
        source_bias: How far people on a list may differ from others in their log-odds of being tested. Default:
            each kind of list has its own.
        disclosure: The share of diagnosed people whom the survey recognises as such: self-report (0.55:0.95),
            confirmed (1, by the register or a test for treatment), a share, or LO:HI. Default: 1, and the question
            is asked.
        reach_prior: trend, robust: the prior of the reach within its range. Choose from "log-uniform", "uniform".
            Default: log-uniform.
        dispersion: trend, robust: how far a round's capture strays from proportion. Default: 0.15.
        alpha: hierarchical, empirical: the first round's capture probability. Default: from two rounds.
        beta: empirical: the shapes of the Beta prior on each capture probability. Two numbers.
        ceiling: The most there can be infected in any round. Default: no limit.
        min_growth: Each round has at least this multiple of the last one's infected; 0 drops the order. Default: 1.
        closed: A closed population: the same number infected in every round.
        level: The probability that intervals hold. Default: 0.95.
        engine: How the posterior is computed. Choose from "exact", "gibbs". Default: exact.
        kernel: gibbs: the sweep of kernels; ours are for methods other than trend. Choose from "ridge", "papers".
            Default: ridge.
        chains: gibbs or draws: the number of chains. Default: 4.
        iterations: gibbs or draws: each chain's steps after burn-in. Default: 10000; exact: 1000.
        burn_in: MCMC: each chain's first steps, which tune the kernels and are discarded. Default: 1000.
        thin: MCMC: keep one iteration in this many. Default: 1.
        column: Say which column has a role. Values by name, as ROLE=HEADER.
        ignore: Give this column no role, whatever it is called. One HEADER or several.
        group_by: Treat each combination of these columns as a group of its own.
        where: Keep only the rows that have one of these values. Values by name, as HEADER=A,B.
        sum: Add up the rows of the same group and period.
        keep_order: Take the rounds in the file's order, whatever their labels.
        sheet: The workbook's sheet, by name or number. Default: the one that has the columns.
        encoding: The text's encoding, such as windows-1252, windows-874 or big5. Default: detected.
        decimal: The decimal mark, if the file leaves it in doubt. Choose from "point", "comma".
        date_order: Day first or month first, if the dates leave it in doubt. Choose from "dmy", "mdy".
        title: The report's title.
        subtitle: A line under it, such as the agency and the date.
        settings: The settings of an earlier result, or the path of a settings file. Keywords override them.

    Raises:
        UndercountError: If the data or a setting is bad, or no group can be fitted.
    """
    return run("simulate", locals())


def ode(
    data: Table,
    *,
    seed: int | None = None,
    method: Literal["staged", "smooth", "constant"] | None = None,
    total: bool | None = None,
    infected_abroad: Sequence[float] | float | None = None,
    age: float | None = None,
    outside: Sequence[str] | str | None = None,
    entry_shares: Sequence[float] | float | None = None,
    stage_years: Sequence[float] | float | None = None,
    stages: int | None = None,
    progression: float | None = None,
    known_progression: float | None = None,
    aids_mortality: float | None = None,
    mortality: float | None = None,
    known_infectivity: float | None = None,
    treatment_year: int | None = None,
    treated_progression: float | None = None,
    treated_aids_mortality: float | None = None,
    population: float | None = None,
    recruitment: float | None = None,
    sensitivity: bool | None = None,
    level: float | None = None,
    from_: int | None = None,
    to: int | None = None,
    project_to: int | None = None,
    threshold: float | None = None,
    future_detection: float | None = None,
    target: float | None = None,
    baseline: int | None = None,
    living_known: float | None = None,
    back_test: int | None = None,
    reported_by: str | None = None,
    country: Sequence[str] | str | None = None,
    engine: Literal["normal", "mcmc"] | None = None,
    kernel: Literal["nuts", "slice"] | None = None,
    chains: int | None = None,
    iterations: int | None = None,
    burn_in: int | None = None,
    thin: int | None = None,
    column: Mapping[str, str] | None = None,
    ignore: Sequence[str] | str | None = None,
    group_by: Sequence[str] | str | None = None,
    where: Mapping[str, str | float | Iterable[str | float]] | None = None,
    sum: bool | None = None,
    keep_order: bool | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    title: str | None = None,
    subtitle: str | None = None,
    draws: bool | None = None,
    settings: Settings | None = None,
) -> Result:
    """Estimate the undiagnosed from yearly diagnoses.

    Args:
        data: A table of yearly diagnoses or a list of cases, or the path of one or of the ECDC tool's folder or
            zip.
        seed: The seed for random numbers; it gives the same result on any number of threads. Default: 1.
        method: How infection and detection change with time. Choose from "staged", "smooth", "constant". Default:
            staged, or smooth if one of its own settings is given.
        total: staged: add the sum over the groups.
        infected_abroad: staged: the share of recent diagnoses who were infected before they came; 0 says that there
            are none. Two numbers. Default: as the origins say; with none, the question is asked.
        age: staged: the median age at diagnosis over the last ten years; older people progress faster. Default: as
            the data say, or 33.
        outside: staged: an independent 95% interval for that year's undiagnosed, or a saved result of removal. One
            YEAR=LO:HI or several.
        entry_shares: staged: the share of infections that start in each CD4 stage, from the highest. Default:
            0.58,0.23,0.16,0.03.
        stage_years: staged: the mean years spent in each. Default: 6.37,2.86,3.54,2.3.
        stages: smooth: the number of equal stages from infection to AIDS. Default: 3.
        progression: smooth, constant: from infection to AIDS, when undiagnosed. Default: 0.084.
        known_progression: From diagnosis to AIDS. Default: 0.084.
        aids_mortality: Death with AIDS. Default: 0.184.
        mortality: Other deaths. Default: 0.002.
        known_infectivity: smooth, constant: how infectious the diagnosed are, relative to the undiagnosed. Default:
            0.
        treatment_year: The year from which the two treated rates hold; staged fits AIDS cases only before it, or
            before 1996.
        treated_progression: From diagnosis to AIDS, once there is treatment.
        treated_aids_mortality: Death with AIDS, once there is treatment.
        population: smooth, constant: the size of the population at risk in the first year; this uses the nonlinear
            system.
        recruitment: The rate at which that population gains people. Default: the mortality.
        sensitivity: Refit with other natural histories. Default: on.
        level: The probability that intervals hold. Default: 0.95.
        from_: The first year to fit; earlier ones still count towards the people known.
        to: The last year to fit.
        project_to: Project to this year, with infection and detection held at their last rates.
        threshold: Find the year in which the cumulative count of diagnoses passes this.
        future_detection: What if the detection rate were this in the projected years?
        target: staged: find the testing that would have this share diagnosed by that year.
        baseline: staged: the year that new infections are compared with. Default: 2010.
        living_known: The diagnosed who were alive at the end of the first year, where the data start late.
        back_test: Refit without the last N years, and compare their forecast with what was observed.
        reported_by: The date up to which a list of cases holds the reports. Default: its last notification.
        country: How a list's column of countries of birth spells this country; any other is abroad. One NAME or
            several.
        engine: How the intervals are found. Choose from "normal", "mcmc". Default: normal.
        kernel: MCMC: the sweep of kernels. Choose from "nuts", "slice". Default: nuts.
        chains: MCMC: the number of chains. Default: 4.
        iterations: MCMC: each chain's steps after burn-in. Default: 1000.
        burn_in: MCMC: each chain's first steps, which tune the kernels and are discarded. Default: 300.
        thin: MCMC: keep one iteration in this many. Default: 1.
        column: Say which column has a role. Values by name, as ROLE=HEADER.
        ignore: Give this column no role, whatever it is called. One HEADER or several.
        group_by: Treat each combination of these columns as a group of its own.
        where: Keep only the rows that have one of these values. Values by name, as HEADER=A,B.
        sum: Add up the rows of the same group and period.
        keep_order: Take the rounds in the file's order, whatever their labels.
        sheet: The workbook's sheet, by name or number. Default: the one that has the columns.
        encoding: The text's encoding, such as windows-1252, windows-874 or big5. Default: detected.
        decimal: The decimal mark, if the file leaves it in doubt. Choose from "point", "comma".
        date_order: Day first or month first, if the dates leave it in doubt. Choose from "dmy", "mdy".
        title: The report's title.
        subtitle: A line under it, such as the agency and the date.
        draws: Also keep joint posterior draws, as the result's draws.
        settings: The settings of an earlier result, or the path of a settings file. Keywords override them.

    Raises:
        UndercountError: If the data or a setting is bad, or no group can be fitted.
    """
    return run("ode", locals())


def survival(
    data: Table,
    *,
    level: float | None = None,
    seed: int | None = None,
    column: Mapping[str, str] | None = None,
    ignore: Sequence[str] | str | None = None,
    group_by: Sequence[str] | str | None = None,
    where: Mapping[str, str | float | Iterable[str | float]] | None = None,
    sum: bool | None = None,
    keep_order: bool | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    title: str | None = None,
    subtitle: str | None = None,
    settings: Settings | None = None,
) -> Result:
    """Estimate the time to an event by Kaplan-Meier.

    Args:
        data: A table with the columns time and event, or the path of one.
        level: The probability that intervals hold. Default: 0.95.
        seed: The seed for random numbers; it gives the same result on any number of threads. Default: 1.
        column: Say which column has a role. Values by name, as ROLE=HEADER.
        ignore: Give this column no role, whatever it is called. One HEADER or several.
        group_by: Treat each combination of these columns as a group of its own.
        where: Keep only the rows that have one of these values. Values by name, as HEADER=A,B.
        sum: Add up the rows of the same group and period.
        keep_order: Take the rounds in the file's order, whatever their labels.
        sheet: The workbook's sheet, by name or number. Default: the one that has the columns.
        encoding: The text's encoding, such as windows-1252, windows-874 or big5. Default: detected.
        decimal: The decimal mark, if the file leaves it in doubt. Choose from "point", "comma".
        date_order: Day first or month first, if the dates leave it in doubt. Choose from "dmy", "mdy".
        title: The report's title.
        subtitle: A line under it, such as the agency and the date.
        settings: The settings of an earlier result, or the path of a settings file. Keywords override them.

    Raises:
        UndercountError: If the data or a setting is bad, or no group can be fitted.
    """
    return run("survival", locals())


def transmission(
    data: Scenario,
    *,
    set: Mapping[str, float] | None = None,
    act_reduction: float | None = None,
    acts_per_partner: float | None = None,
    sweep: Sequence[str] | str | None = None,
    years: int | None = None,
    samples: int | None = None,
    level: float | None = None,
    seed: int | None = None,
    title: str | None = None,
    subtitle: str | None = None,
    settings: Settings | None = None,
) -> Result:
    """Compare new infections with a venue open and closed.

    Args:
        data: A scenario, nested as the example bathhouse is, or the path of a scenario file.
        set: Override an input. Values by name, as PATH=VALUE.
        act_reduction: The share of the venue's acts that closure stops; the rest move elsewhere. Default: the
            scenario's, or 0.
        acts_per_partner: Count risk by partnership, with this many acts with each non-main partner. Default: by
            act.
        sweep: Try N values of an input; two of these make a grid. One PATH=LO:HI:N or several.
        years: Also run each policy for this many years, so that new infections infect others.
        samples: How many times to sample the scenario's ranges; 0 skips them. Default: 10000.
        level: The probability that intervals hold. Default: 0.95.
        seed: The seed for random numbers; it gives the same result on any number of threads. Default: 1.
        title: The report's title.
        subtitle: A line under it, such as the agency and the date.
        settings: The settings of an earlier result, or the path of a settings file. Keywords override them.

    Raises:
        UndercountError: If the data or a setting is bad, or no group can be fitted.
    """
    return run("transmission", locals())


def diagnose(
    data: Draws,
    *,
    level: float | None = None,
    seed: int | None = None,
    column: Mapping[str, str] | None = None,
    ignore: Sequence[str] | str | None = None,
    group_by: Sequence[str] | str | None = None,
    where: Mapping[str, str | float | Iterable[str | float]] | None = None,
    sum: bool | None = None,
    keep_order: bool | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    title: str | None = None,
    subtitle: str | None = None,
    settings: Settings | None = None,
) -> Result:
    """Check whether MCMC chains have converged.

    Args:
        data: A table of draws with a column for the chain, or the paths of files of draws. Or ArviZ's
            InferenceData, xarray's objects, an array of chains by draws by variables, or a dict of arrays of chains
            by draws.
        level: The probability that intervals hold. Default: 0.95.
        seed: The seed for random numbers; it gives the same result on any number of threads. Default: 1.
        column: Say which column has a role. Values by name, as ROLE=HEADER.
        ignore: Give this column no role, whatever it is called. One HEADER or several.
        group_by: Treat each combination of these columns as a group of its own.
        where: Keep only the rows that have one of these values. Values by name, as HEADER=A,B.
        sum: Add up the rows of the same group and period.
        keep_order: Take the rounds in the file's order, whatever their labels.
        sheet: The workbook's sheet, by name or number. Default: the one that has the columns.
        encoding: The text's encoding, such as windows-1252, windows-874 or big5. Default: detected.
        decimal: The decimal mark, if the file leaves it in doubt. Choose from "point", "comma".
        date_order: Day first or month first, if the dates leave it in doubt. Choose from "dmy", "mdy".
        title: The report's title.
        subtitle: A line under it, such as the agency and the date.
        settings: The settings of an earlier result, or the path of a settings file. Keywords override them.

    Raises:
        UndercountError: If the data or a setting is bad, or no group can be fitted.
    """
    return run("diagnose", locals())
