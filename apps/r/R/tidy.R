# A result in the shapes that R's model tools expect. generics and ggplot2 register these when they load.

key_columns <- c("group", "design", "variable", "period", "round", "year", "kind", "time")

# Each estimate's name, with the columns of its value and its interval's ends.
terms_of <- function(table) {
  stems <- sub("_lower$", "", grep("_lower$", names(table), value = TRUE))
  columns <- lapply(stems, function(stem) {
    c(intersect(paste0(stem, c("_estimate", "_median")), names(table))[1], paste0(stem, c("_lower", "_upper")))
  })
  names(columns) <- stems
  if ("lower" %in% names(table)) {
    plain <- intersect(c("survival", "median"), names(table))[1]
    columns <- c(structure(list(c(plain, "lower", "upper")), names = plain), columns)
  }
  Filter(function(own) all(own %in% names(table)), columns)
}

# A venue's table has no intervals, which come from the scenario's ranges.
tidy_policies <- function(result) {
  terms <- c("open", "closed", "difference")
  end <- function(name) vapply(terms, function(term) c(result$uncertainty[[term]][[name]], NA)[1], 0)
  estimate <- c(result$open$new_infections, result$closed$new_infections, result$difference)
  data.frame(term = terms, estimate = estimate, conf.low = end("lower"), conf.high = end("upper"), row.names = NULL)
}

tidy.undercount_result <- function(x, ...) { # nolint: object_name_linter.
  if (!is.null(x$result$policies)) {
    return(tidy_policies(x$result))
  }
  keys <- x$table[intersect(key_columns, names(x$table))]
  columns <- terms_of(x$table)
  if (length(columns) == 0) {
    fail("no-intervals", "This result has no intervals; as.data.frame() gives its table.")
  }
  one <- function(term, own) {
    values <- structure(x$table[own], names = c("estimate", "conf.low", "conf.high"))
    cbind(keys, term = term, values)[!is.na(values$estimate), ]
  }
  do.call(rbind, c(unname(Map(one, names(columns), columns)), make.row.names = FALSE))
}

glance.undercount_result <- function(x, ...) { # nolint: object_name_linter.
  setting <- function(name, missing) c(x$settings[[name]], missing)[1]
  grades <- as.list(x$verdict$of)
  names(grades) <- sprintf("verdict_%s", names(grades))
  list2DF(c(
    list(analysis = attr(x, "kept")$request$analysis, method = setting("method", NA_character_)),
    list(level = setting("level", NA_real_), nobs = c(x$result$read$rows_used, NA_integer_)[1]),
    list(warnings = nrow(x$warnings), verdict = x$verdict$grade),
    grades
  ))
}

# Each group's last fitted year, round or time.
latest <- function(rows) {
  if (!is.null(rows$kind)) {
    rows <- rows[rows$kind == "fitted", ]
  }
  rows[!duplicated(rows[intersect(c("group", "design", "variable", "term"), names(rows))], fromLast = TRUE), ]
}

confint.undercount_result <- function(object, parm, level = object$settings$level, ...) {
  if (!identical(level, object$settings$level)) {
    request <- attr(object, "kept")$request
    request$keywords$level <- plain(level)
    object <- call_analysis(request)
  }
  rows <- latest(tidy.undercount_result(object))
  owners <- c(rows$group, rows$design)
  labels <- if (is.null(rows$variable)) rows$term else rows$variable
  if (!missing(parm)) {
    parm <- if (is.numeric(parm)) unique(labels)[parm] else parm
    if (!all(parm %in% labels)) {
      fail("bad-setting", "There is no such estimate.", paste("Choose from:", toString(unique(labels))))
    }
  }
  ends <- as.matrix(rows[c("conf.low", "conf.high")])
  names <- if (length(unique(owners)) > 1) paste0(labels, "[", owners, "]") else labels
  dimnames(ends) <- list(names, paste(signif(50 + c(-50, 50) * level, 6), "%"))
  if (missing(parm)) ends else ends[labels %in% parm, , drop = FALSE]
}
