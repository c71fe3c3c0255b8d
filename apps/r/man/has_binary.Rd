\name{has_binary}
\alias{has_binary}
\title{Whether the undercount binary can be used}
\description{
  The package runs the binary that \code{options(undercount.binary)} names, or else the environment variable
  \env{UNDERCOUNT_BINARY}, or else \command{undercount} on the \env{PATH}. It must be version 0.1.1 or later.
}
\usage{has_binary()}
\value{TRUE or FALSE.}
\examples{has_binary()}
