# Errors and warnings, each with a class for its code: "bad-cell" gives undercount_bad_cell.

condition <- function(kind, code, message, ...) {
  classes <- c(paste0("undercount_", c(chartr("-", "_", code), kind)), kind, "condition")
  structure(list(message = message, call = NULL, code = code, ...), class = classes)
}

fail <- function(code, message, hint = NULL, setting = NULL, cell = NULL) {
  stop(condition("error", code, paste(c(message, hint), collapse = "\n"), hint = hint, setting = setting, cell = cell))
}

caution <- function(code, message) {
  warning(condition("warning", code, paste0(message, " [", code, "]")))
}
