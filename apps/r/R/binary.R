# Finds the binary, and passes it one request through pipes.

oldest_binary <- "0.1.1"
how_to_install <- paste(
  "Install it with `cargo install --locked --path apps/undercount` in a clone of the repository, or with its",
  "Python wheel. Then put it on the PATH, or name it in options(undercount.binary) or UNDERCOUNT_BINARY."
)
# Well within a pipe's buffer, so that little is ever left to write again.
chunk_bytes <- 32768
checked <- new.env()

find_binary <- function() {
  chosen <- c(getOption("undercount.binary"), Sys.getenv("UNDERCOUNT_BINARY"), "undercount")
  chosen <- chosen[nzchar(chosen)][1]
  if (is.null(checked[[chosen]]) || !file.exists(checked[[chosen]])) {
    checked[[chosen]] <- check_binary(locate(chosen))
  }
  checked[[chosen]]
}

# Sys.which() would start a shell.
locate <- function(name) {
  folders <- strsplit(Sys.getenv("PATH"), .Platform$path.sep, fixed = TRUE)[[1]]
  places <- if (basename(name) == name) file.path(folders, name) else path.expand(name)
  found <- Filter(function(path) utils::file_test("-f", path), c(places, paste0(places, ".exe")))
  if (length(found) == 0) {
    fail("no-binary", paste0("The undercount binary was not found as \"", name, "\"."), how_to_install)
  }
  normalizePath(found[1])
}

check_binary <- function(path) {
  said <- tryCatch(processx::run(path, "--version", timeout = 10)$stdout, error = function(error) "")
  version <- package_version(sub("^undercount ([0-9.]+).*", "\\1", said), strict = FALSE)
  if (is.na(version) || version < oldest_binary) {
    fail("wrong-binary", paste0(path, " is not undercount ", oldest_binary, " or later."), how_to_install)
  }
  path
}

has_binary <- function() {
  tryCatch(nzchar(find_binary()), undercount_error = function(error) FALSE)
}

send <- function(child, bytes) {
  for (start in seq(1, length(bytes), by = chunk_bytes)) {
    left <- child$write_input(bytes[start:min(start + chunk_bytes - 1, length(bytes))])
    while (length(left) > 0) {
      Sys.sleep(0.001)
      left <- child$write_input(left)
    }
  }
  close(child$get_input_connection())
}

receive <- function(child) {
  pieces <- list()
  while (child$is_incomplete_output()) {
    processx::poll(list(child$get_output_connection()), 200)
    pieces[[length(pieces) + 1]] <- child$read_output()
  }
  paste(unlist(pieces), collapse = "")
}

# Under a decimal comma, C would write and read JSON's numbers wrongly.
with_decimal_point <- function(code) {
  before <- Sys.getlocale("LC_NUMERIC")
  if (before != "C") {
    Sys.setlocale("LC_NUMERIC", "C")
    on.exit(suppressWarnings(Sys.setlocale("LC_NUMERIC", before)))
  }
  code
}

# The reply, with the JSON that follows it as `json`. An interrupt kills the child.
call_binary <- function(request) with_decimal_point(exchange(request))

exchange <- function(request) {
  text <- jsonlite::toJSON(request, auto_unbox = TRUE, json_verbatim = TRUE, na = "null", null = "null")
  child <- processx::process$new(find_binary(), "call", stdin = "|", stdout = "|", stderr = "|", encoding = "UTF-8")
  on.exit(child$kill())
  send(child, charToRaw(text))
  output <- receive(child)
  child$wait()
  if (child$get_exit_status() != 0) {
    fail("failed", paste0("undercount ended with status ", child$get_exit_status(), ": ", child$read_all_error()))
  }
  end <- regexpr("\n", output, fixed = TRUE)
  reply <- jsonlite::parse_json(substr(output, 1, end))
  if (!is.null(reply[["problem"]])) {
    do.call(fail, reply[["problem"]])
  }
  json <- substr(output, end + 1, nchar(output))
  c(reply, list(json = json, result = if (nzchar(json)) jsonlite::parse_json(json)))
}
