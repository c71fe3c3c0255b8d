% Written by .ci/write_keywords.py from the binary's settings. Edit that, and not this.
\name{simulate}
\alias{simulate}
\title{Measure the removal model on simulated surveys}
\description{Measure the removal model on simulated surveys. A setting that is NULL has its default.}
\usage{
simulate(data = NULL, sizes = NULL, capture = NULL, tested = NULL, population = NULL,
  survival = NULL, ask = NULL, listed = NULL, data_sets = NULL, seed = NULL,
  method = NULL, size_prior = NULL, reach = NULL, group_size = NULL,
  size_estimate = NULL, source_bias = NULL, reach_prior = NULL, dispersion = NULL,
  alpha = NULL, beta = NULL, ceiling = NULL, min_growth = NULL, closed = NULL,
  level = NULL, engine = NULL, kernel = NULL, chains = NULL, iterations = NULL,
  burn_in = NULL, thin = NULL, column = NULL, ignore = NULL, group_by = NULL,
  where = NULL, sum = NULL, keep_order = NULL, sheet = NULL, encoding = NULL,
  decimal = NULL, date_order = NULL, settings = NULL, diagnosed = NULL,
  true_disclosure = NULL, unequal_reach = NULL, disclosure = NULL, title = NULL,
  subtitle = NULL)
}
\arguments{
  \item{data}{A table of designs, or the path of one. Without it, give sizes and capture.}
  \item{sizes}{The true number living with HIV in each round, parted by commas.}
  \item{capture}{The chance that an infected person is tested: one for all rounds, or one for each.}
  \item{tested}{The number tested out of the population: one for all rounds, or one for each.}
  \item{population}{The true size of the whole group. Default: ten times the most infected.}
  \item{survival}{The share of the infected who survive from one round to the next. Default: 1.}
  \item{ask}{Also simulate these answers, which help to fix the scale. Choose from "known_positive", "returning", "aware".}
  \item{listed}{Also simulate a client list or tokens, with this many people.}
  \item{diagnosed}{The share of the infected who are diagnosed before each round, by these surveys or elsewhere. Default: only those whom the surveys found.}
  \item{true_disclosure}{The share of the diagnosed who really say so. Default: the middle of the disclosure that the fit is told.}
  \item{unequal_reach}{How much people's chances of being tested differ, as a coefficient of variation. Default: 0.}
  \item{data_sets}{How many surveys to simulate for each design. Default: 500.}
  \item{seed}{The seed for random numbers; it gives the same result on any number of threads. Default: 1.}
  \item{method}{How the chance of being tested is modelled. Choose from "trend", "robust", "hierarchical", "empirical". Default: trend, or robust if a setting needs its order.}
  \item{size_prior}{The prior on the number infected, unless the method is trend. Choose from "flat", "jeffreys". Default: jeffreys under robust, else flat.}
  \item{reach}{trend, robust: the range of the reach, the chance that an infected person not yet found is tested in the largest round. Two numbers. Default: 0.005:0.5, or wider with evidence on scale.}
  \item{group_size}{trend, robust: the fewest and the most people that the whole group can have, infected or not; this sets the range of the reach. Two numbers.}
  \item{size_estimate}{An outside 95\% interval for the size of the whole group, as evidence on scale. Two numbers.}
  \item{source_bias}{How far people on a list may differ from others in their log-odds of being tested. Default: each kind of list has its own.}
  \item{disclosure}{The share of diagnosed people whom the survey recognises as such: self-report (0.55:0.95), confirmed (1, by the register or a test for treatment), a share, or LO:HI. Default: 1, and the question is asked.}
  \item{reach_prior}{trend, robust: the prior of the reach within its range. Choose from "log-uniform", "uniform". Default: log-uniform.}
  \item{dispersion}{trend, robust: how far a round's capture strays from proportion. Default: 0.15.}
  \item{alpha}{hierarchical, empirical: the first round's capture probability. Default: from two rounds.}
  \item{beta}{empirical: the shapes of the Beta prior on each capture probability. Two numbers.}
  \item{ceiling}{The most there can be infected in any round. Default: no limit.}
  \item{min_growth}{Each round has at least this multiple of the last one's infected; 0 drops the order. Default: 1.}
  \item{closed}{A closed population: the same number infected in every round.}
  \item{level}{The probability that intervals hold. Default: 0.95.}
  \item{engine}{How the posterior is computed. Choose from "exact", "gibbs". Default: exact.}
  \item{kernel}{gibbs: the sweep of kernels; ours are for methods other than trend. Choose from "ridge", "papers". Default: ridge.}
  \item{chains}{gibbs or draws: the number of chains. Default: 4.}
  \item{iterations}{gibbs or draws: each chain's steps after burn-in. Default: 10000; exact: 1000.}
  \item{burn_in}{MCMC: each chain's first steps, which tune the kernels and are discarded. Default: 1000.}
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
  \item{settings}{The settings of an earlier result, or the path of a settings file. Keywords override them.}
}
\value{An \code{\link{undercount_result}}.}
\examples{
if (has_binary()) {
  simulate(sizes = c(200, 250, 300), capture = 0.2, data_sets = 20)
}
}
