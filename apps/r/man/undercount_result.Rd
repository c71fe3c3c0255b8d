\name{undercount_result}
\alias{undercount_result}
\alias{print.undercount_result}
\alias{summary.undercount_result}
\alias{plot.undercount_result}
\alias{as.data.frame.undercount_result}
\alias{confint.undercount_result}
\alias{tidy.undercount_result}
\alias{glance.undercount_result}
\alias{autoplot.undercount_result}
\alias{save_report}
\title{What an analysis found}
\description{
  A list with \code{table} (a data frame with the columns of the command's CSV), \code{result} (the whole nested
  result), \code{verdict} (its grade, that of each headline number, and the reasons), \code{indicators} (from \code{\link{ode}}, each beside its target), \code{warnings}, \code{settings} and, if \code{\link{removal}} or \code{\link{ode}} was asked for them, \code{draws}.
  \code{print} shows the findings and the first tables, \code{summary} all of them with the warnings, and \code{plot}
  the main figure. \code{save_report} writes one HTML page that needs no network. The first figure or report runs the
  analysis again, so a result keeps its data in memory, and \code{saveRDS} saves them with it.

  \code{confint} gives the intervals of each group's last fitted year or round. With the package generics, \code{tidy}
  gives every estimate with its interval, and \code{glance} one row with the verdict. With ggplot2, \code{autoplot}
  draws what \code{plot} does.
}
\usage{
\method{print}{undercount_result}(x, ...)
\method{summary}{undercount_result}(object, ...)
\method{plot}{undercount_result}(x, ..., figure = "")
\method{confint}{undercount_result}(object, parm, level = object$settings$level, ...)
\method{as.data.frame}{undercount_result}(x, ...)
save_report(x, path)
}
\arguments{
  \item{x, object}{A result.}
  \item{figure}{Words in the title of another of the report's figures, such as \code{"cascade"}.}
  \item{parm}{The names or numbers of the estimates; all by default.}
  \item{level}{The probability that the intervals hold. Another than the result's runs the analysis again.}
  \item{path}{The file to write.}
  \item{...}{For \code{plot}: \code{main}, \code{xlab} and \code{ylab}.}
}
\value{\code{as.data.frame} gives the table, and \code{summary} a list of \code{text} and \code{warnings}.}
\section{Conditions}{
  Errors have the class \code{undercount_error}, with the fields \code{code}, \code{setting}, \code{cell} and
  \code{hint}. A cell's row counts the header as row 1. Warnings have the class \code{undercount_warning} and a
  \code{code}. Each also has a class for its code, such as \code{undercount_prior_driven}.
}
\examples{
if (has_binary()) {
  fit <- removal(example("riverside"))
  plot(fit)
  as.data.frame(fit)[c("period", "infected_median")]
  save_report(fit, tempfile(fileext = ".html"))
}
}
