# From R's values to the JSON that the binary takes, and from its tables to data frames.

days_a_year <- 365.25

as_utf8 <- function(text) {
  # Text that was read under the C locale has no declared encoding, and would be escaped.
  is_undeclared <- Encoding(text) == "unknown" & validUTF8(text)
  text[is_undeclared] <- iconv(text[is_undeclared], "UTF-8", "UTF-8")
  enc2utf8(text)
}

# jsonlite keeps only 15 digits, so doubles are written here. JSON has no infinity, which goes as text.
exact_json <- function(values, is_array) {
  text <- with_decimal_point(sprintf("%.17g", values))
  text[is.infinite(values)] <- sprintf("\"%s\"", text[is.infinite(values)])
  text[is.na(values)] <- "null"
  structure(if (is_array) paste0("[", paste(text, collapse = ","), "]") else text, class = "json")
}

cells <- function(values, is_array = length(values) != 1) {
  if (inherits(values, "POSIXt")) {
    values <- sub(" 00:00:00$", "", format(values, "%Y-%m-%d %H:%M:%S"))
  }
  # In years, as the time between two dates is.
  if (inherits(values, "difftime")) {
    values <- as.numeric(values, units = "days") / days_a_year
  }
  if (is.factor(values) || inherits(values, c("Date", "integer64", "yearmon", "yearqtr"))) {
    values <- as.character(values)
  }
  values <- as.vector(unclass(values))
  if (is.double(values)) {
    return(exact_json(values, is_array))
  }
  values <- if (is.character(values)) as_utf8(values) else values
  if (is_array) I(values) else values
}

# A setting, or a part of a scenario. Names make a table of values, except on a pair of numbers.
plain <- function(value, is_named = TRUE) {
  if (is.null(value)) {
    return(NULL)
  }
  if (is.list(value) || (is_named && !is.null(names(value)))) {
    parts <- lapply(as.list(value), plain)
    names(parts) <- if (!is.null(names(value))) as_utf8(names(value))
    return(parts)
  }
  # Null would ask for the default, so a missing value goes as text and is refused.
  if (anyNA(value)) as.list(paste(value)) else cells(value)
}

absolute <- function(paths) {
  as_utf8(normalizePath(paths, winslash = "/", mustWork = FALSE))
}

# One table from coda's or posterior's objects, or from an array in posterior's order.
draws_as_table <- function(draws) {
  if (inherits(draws, "draws")) {
    return(as.data.frame(posterior::as_draws_df(draws)))
  }
  if (is.array(draws) && length(dim(draws)) == 3) {
    one <- function(chain) matrix(draws[, chain, ], nrow(draws), dimnames = list(NULL, dimnames(draws)[[3]]))
    chains <- lapply(seq_len(ncol(draws)), one)
  } else if (inherits(draws, "mcmc.list")) {
    chains <- unclass(draws)
  } else if (inherits(draws, "mcmc")) {
    chains <- list(draws)
  } else {
    return(draws)
  }
  numbered <- function(chain) {
    values <- as.data.frame(as.matrix(unclass(chains[[chain]])))
    cbind(.chain = chain, .iteration = seq_len(nrow(values)), values)
  }
  do.call(rbind, lapply(seq_along(chains), numbered))
}

data_request <- function(analysis, data) {
  if (is.null(data)) {
    return(list())
  }
  if (is.character(data) && is.null(dim(data))) {
    return(list(paths = I(absolute(data))))
  }
  if (analysis == "diagnose") {
    data <- draws_as_table(data)
  }
  if (!is.list(data) || is.null(names(data))) {
    fail("bad-file", "`data` must be a data frame, a named list or a path; see the function's help.")
  }
  if (analysis == "transmission") {
    return(list(scenario = plain(data)))
  }
  column <- function(name, values) list(name = name, values = cells(values, is_array = TRUE))
  headers <- as_utf8(names(data))
  is_duration <- vapply(data, inherits, NA, "difftime")
  list(columns = unname(Map(column, headers, as.list(data))), durations = I(headers[is_duration]))
}

frame_of <- function(columns) {
  values <- function(column) {
    column$values[lengths(column$values) == 0] <- NA
    as.vector(unlist(column$values), if (column$is_text) "character" else "double")
  }
  frame <- lapply(columns, values)
  names(frame) <- vapply(columns, function(column) column$name, "")
  list2DF(frame)
}
