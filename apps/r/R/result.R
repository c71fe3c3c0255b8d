# Runs an analysis, and shows what it found.

# A result with many groups would otherwise fill the screen.
most_lines <- 60
named_settings <- c("column", "where", "set")

# `arguments` are those of one of the package's functions.
run <- function(analysis, arguments) {
  if (is.symbol(arguments$data)) {
    fail("no-input", "`data` is missing; give a data frame or a path, or try one from example().")
  }
  keywords <- Filter(Negate(is.null), arguments[setdiff(names(arguments), c("data", "settings"))])
  settings <- arguments[["settings"]]
  request <- c(list(analysis = analysis), data_request(analysis, arguments$data))
  request$keywords <- if (length(keywords) > 0) Map(plain, keywords, names(keywords) %in% named_settings)
  request$settings <- if (is.character(settings)) absolute(settings) else plain(settings)
  result <- call_analysis(request)
  # A note that every result of its kind has would teach users to silence them all.
  raised <- result$warnings[!result$warnings$code %in% attr(result, "kept")$standing, ]
  Map(caution, raised$code, raised$message)
  result
}

call_analysis <- function(request) {
  reply <- call_binary(list(run = request))
  field <- function(name) vapply(reply$warnings, function(warning) warning[[name]], "")
  result <- list(
    table = frame_of(reply$table),
    draws = if (!is.null(reply$draws)) frame_of(reply$draws),
    result = reply$result,
    warnings = list2DF(list(code = field("code"), message = field("message"))),
    settings = reply$settings,
    verdict = list(
      grade = reply$verdict$grade,
      of = vapply(reply$verdict$of, identity, ""),
      reasons = as.character(unlist(reply$verdict$reasons))
    ),
    indicators = if (!is.null(reply$indicators)) frame_of(reply$indicators)
  )
  kept <- list(request = request, json = reply$json, text = reply$text, standing = unlist(reply$standing))
  kept <- list2env(kept, parent = emptyenv())
  structure(result, kept = kept, class = "undercount_result")
}

# Drawing can take longer than the fit, so it is left until it is wanted, and then runs again.
drawn <- function(x) {
  kept <- attr(x, "kept")
  if (is.null(kept$page)) {
    reply <- call_binary(list(run = c(kept$request, page = TRUE)))
    if (reply$json != kept$json) {
      fail("changed", "The file has changed since this result was made.", "Run it again.")
    }
    kept$page <- reply$page
  }
  kept$page
}

save_report <- function(x, path) {
  request <- attr(x, "kept")$request
  if (absolute(path) %in% c(request$paths, Filter(is.character, request["settings"]))) {
    fail("bad-file", paste(path, "is an input, and is never overwritten."))
  }
  writeBin(charToRaw(drawn(x)$html), path)
  invisible(path)
}

text_lines <- function(x) strsplit(attr(x, "kept")$text, "\n", fixed = TRUE)[[1]]

print.undercount_result <- function(x, ...) {
  lines <- text_lines(x)
  writeLines(c(utils::head(lines, most_lines), if (length(lines) > most_lines) "... summary() shows the rest"))
  invisible(x)
}

summary.undercount_result <- function(object, ...) {
  structure(list(text = text_lines(object), warnings = object$warnings), class = "undercount_summary")
}

print.undercount_summary <- function(x, ...) {
  cautions <- strwrap(sprintf("- %s [%s]", x$warnings$message, x$warnings$code), exdent = 2)
  writeLines(c(x$text, if (length(cautions) > 0) c("", "Warnings:", cautions)))
  invisible(x)
}

as.data.frame.undercount_result <- function(x, ...) x$table

# The first of the report's figures whose title holds these words.
find_figure <- function(x, words) {
  figures <- drawn(x)$figures
  titles <- vapply(figures, function(own) paste0(own$subject, ": ", own$title), "")
  found <- which(grepl(tolower(words), tolower(titles), fixed = TRUE))
  if (length(found) == 0) {
    hint <- if (length(titles) > 0) paste("The figures are:", toString(sub("^: ", "", utils::head(titles, 20))))
    fail("no-figure", "This result has no such figure.", hint)
  }
  figures[[found[1]]]
}

plot.undercount_result <- function(x, ..., figure = "") {
  draw_figure(find_figure(x, figure), ...)
  invisible(x)
}

example <- function(name = NULL) {
  if (is.null(name)) {
    listed <- call_binary(list(describe = structure(list(), names = character())))$examples
    return(do.call(rbind, lapply(listed, as.data.frame)))
  }
  reply <- call_binary(list(example = name))
  if (is.null(reply$csv)) {
    return(reply$scenario)
  }
  structure(utils::read.csv(text = reply$csv, check.names = FALSE), citation = reply$citation)
}
