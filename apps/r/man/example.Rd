\name{example}
\alias{example}
\title{The bundled data sets}
\description{Data from the publications, and some that are marked as made up.}
\usage{example(name = NULL)}
\arguments{\item{name}{A data set's name, or NULL to list them.}}
\value{A data frame with its source in the attribute \code{citation}, or for a scenario a nested list.}
\examples{
if (has_binary()) {
  example("taipei")
}
}
