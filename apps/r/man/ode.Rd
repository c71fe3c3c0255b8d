% Written by .ci/write_keywords.py from the binary's settings. Edit that, and not this.
\name{ode}
\alias{ode}
\title{Estimate the undiagnosed from yearly diagnoses}
\description{Estimate the undiagnosed from yearly diagnoses. A setting that is NULL has its default.}
\usage{
ode(data, seed = NULL, method = NULL, total = NULL, entry_shares = NULL,
  stage_years = NULL, stages = NULL, progression = NULL, known_progression = NULL,
  aids_mortality = NULL, mortality = NULL, known_infectivity = NULL,
  treatment_year = NULL, treated_progression = NULL, treated_aids_mortality = NULL,
  population = NULL, recruitment = NULL, sensitivity = NULL, level = NULL, from = NULL,
  to = NULL, project_to = NULL, threshold = NULL, future_detection = NULL,
  back_test = NULL, reported_by = NULL, column = NULL, ignore = NULL, group_by = NULL,
  where = NULL, sum = NULL, keep_order = NULL, sheet = NULL, encoding = NULL,
  decimal = NULL, date_order = NULL, settings = NULL, infected_abroad = NULL,
  age = NULL, outside = NULL, target = NULL, baseline = NULL, living_known = NULL,
  country = NULL, engine = NULL, kernel = NULL, chains = NULL, iterations = NULL,
  burn_in = NULL, thin = NULL, title = NULL, subtitle = NULL, draws = NULL)
}
\arguments{
  \item{data}{A table of yearly diagnoses or a list of cases, or the path of one or of the ECDC tool's folder or zip.}
  \item{seed}{The seed for random numbers; it gives the same result on any number of threads. Default: 1.}
  \item{method}{How infection and detection change with time. Choose from "staged", "smooth", "constant". Default: staged, or smooth if one of its own settings is given.}
  \item{total}{staged: add the sum over the groups.}
  \item{infected_abroad}{staged: the share of recent diagnoses who were infected before they came; 0 says that there are none. Two numbers. Default: as the origins say; with none, the question is asked.}
  \item{age}{staged: the median age at diagnosis over the last ten years; older people progress faster. Default: as the data say, or 33.}
  \item{outside}{staged: an independent 95\% interval for that year's undiagnosed, or a saved result of removal. One YEAR=LO:HI or several.}
  \item{entry_shares}{staged: the share of infections that start in each CD4 stage, from the highest. Default: 0.58,0.23,0.16,0.03.}
  \item{stage_years}{staged: the mean years spent in each. Default: 6.37,2.86,3.54,2.3.}
  \item{stages}{smooth: the number of equal stages from infection to AIDS. Default: 3.}
  \item{progression}{smooth, constant: from infection to AIDS, when undiagnosed. Default: 0.084.}
  \item{known_progression}{From diagnosis to AIDS. Default: 0.084.}
  \item{aids_mortality}{Death with AIDS. Default: 0.184.}
  \item{mortality}{Other deaths. Default: 0.002.}
  \item{known_infectivity}{smooth, constant: how infectious the diagnosed are, relative to the undiagnosed. Default: 0.}
  \item{treatment_year}{The year from which the two treated rates hold; staged fits AIDS cases only before it, or before 1996.}
  \item{treated_progression}{From diagnosis to AIDS, once there is treatment.}
  \item{treated_aids_mortality}{Death with AIDS, once there is treatment.}
  \item{population}{smooth, constant: the size of the population at risk in the first year; this uses the nonlinear system.}
  \item{recruitment}{The rate at which that population gains people. Default: the mortality.}
  \item{sensitivity}{Refit with other natural histories. Default: on.}
  \item{level}{The probability that intervals hold. Default: 0.95.}
  \item{from}{The first year to fit; earlier ones still count towards the people known.}
  \item{to}{The last year to fit.}
  \item{project_to}{Project to this year, with infection and detection held at their last rates.}
  \item{threshold}{Find the year in which the cumulative count of diagnoses passes this.}
  \item{future_detection}{What if the detection rate were this in the projected years?}
  \item{target}{staged: find the testing that would have this share diagnosed by that year.}
  \item{baseline}{staged: the year that new infections are compared with. Default: 2010.}
  \item{living_known}{The diagnosed who were alive at the end of the first year, where the data start late.}
  \item{back_test}{Refit without the last N years, and compare their forecast with what was observed.}
  \item{reported_by}{The date up to which a list of cases holds the reports. Default: its last notification.}
  \item{country}{How a list's column of countries of birth spells this country; any other is abroad. One NAME or several.}
  \item{engine}{How the intervals are found. Choose from "normal", "mcmc". Default: normal.}
  \item{kernel}{MCMC: the sweep of kernels. Choose from "nuts", "slice". Default: nuts.}
  \item{chains}{MCMC: the number of chains. Default: 4.}
  \item{iterations}{MCMC: each chain's steps after burn-in. Default: 1000.}
  \item{burn_in}{MCMC: each chain's first steps, which tune the kernels and are discarded. Default: 300.}
  \item{thin}{MCMC: keep one iteration in this many. Default: 1.}
  \item{column}{Say which column has a role. Values by name, as ROLE=HEADER.}
  \item{ignore}{Give this column no role, whatever it is called. One HEADER or several.}
  \item{group_by}{Treat each combination of these columns as a group of its own.}
  \item{where}{Keep only the rows that have one of these values. Values by name, as HEADER=A,B.}
  \item{sum}{Add up the rows of the same group and period.}
  \item{keep_order}{Take the rounds in the file's order, whatever their labels.}
  \item{sheet}{The workbook's sheet, by name or number. Default: the one that has the columns.}
  \item{encoding}{The text's encoding, such as windows-1252, windows-874 or big5. Default: detected.}
  \item{decimal}{The decimal mark, if the file leaves it in doubt. Choose from "point", "comma".}
  \item{date_order}{Day first or month first, if the dates leave it in doubt. Choose from "dmy", "mdy".}
  \item{title}{The report's title.}
  \item{subtitle}{A line under it, such as the agency and the date.}
  \item{draws}{Also keep joint posterior draws, as the result's draws.}
  \item{settings}{The settings of an earlier result, or the path of a settings file. Keywords override them.}
}
\value{An \code{\link{undercount_result}}.}
\examples{
if (has_binary()) {
  ode(example("northland"), where = list(group = "Heterosexual"), sensitivity = FALSE)
}
}
