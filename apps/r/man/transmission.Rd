% Written by .ci/write_keywords.py from the binary's settings. Edit that, and not this.
\name{transmission}
\alias{transmission}
\title{Compare new infections with a venue open and closed}
\description{Compare new infections with a venue open and closed. A setting that is NULL has its default.}
\usage{
transmission(data, set = NULL, act_reduction = NULL, acts_per_partner = NULL,
  sweep = NULL, years = NULL, samples = NULL, level = NULL, seed = NULL,
  settings = NULL, title = NULL, subtitle = NULL)
}
\arguments{
  \item{data}{A scenario, nested as the example bathhouse is, or the path of a scenario file.}
  \item{set}{Override an input. Values by name, as PATH=VALUE.}
  \item{act_reduction}{The share of the venue's acts that closure stops; the rest move elsewhere. Default: the scenario's, or 0.}
  \item{acts_per_partner}{Count risk by partnership, with this many acts with each non-main partner. Default: by act.}
  \item{sweep}{Try N values of an input; two of these make a grid. One PATH=LO:HI:N or several.}
  \item{years}{Also run each policy for this many years, so that new infections infect others.}
  \item{samples}{How many times to sample the scenario's ranges; 0 skips them. Default: 10000.}
  \item{level}{The probability that intervals hold. Default: 0.95.}
  \item{seed}{The seed for random numbers; it gives the same result on any number of threads. Default: 1.}
  \item{title}{The report's title.}
  \item{subtitle}{A line under it, such as the agency and the date.}
  \item{settings}{The settings of an earlier result, or the path of a settings file. Keywords override them.}
}
\value{An \code{\link{undercount_result}}.}
\examples{
if (has_binary()) {
  transmission(example("bathhouse"), act_reduction = 0.25)
}
}
