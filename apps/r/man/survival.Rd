% Written by .ci/write_keywords.py from the binary's settings. Edit that, and not this.
\name{survival}
\alias{survival}
\title{Estimate the time to an event by Kaplan-Meier}
\description{Estimate the time to an event by Kaplan-Meier. A setting that is NULL has its default.}
\usage{
survival(data, level = NULL, seed = NULL, column = NULL, ignore = NULL, group_by = NULL,
  where = NULL, sum = NULL, keep_order = NULL, sheet = NULL, encoding = NULL,
  decimal = NULL, date_order = NULL, settings = NULL, title = NULL, subtitle = NULL)
}
\arguments{
  \item{data}{A table with the columns time and event, or the path of one.}
  \item{level}{The probability that intervals hold. Default: 0.95.}
  \item{seed}{The seed for random numbers; it gives the same result on any number of threads. Default: 1.}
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
  survival(data.frame(time = c(2, 3, 5, 8, 9), event = c(1, 0, 1, 1, 1)))
}
}
