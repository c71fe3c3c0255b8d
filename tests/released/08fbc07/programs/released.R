# A script written against the R package of release 08fbc07. It must run as it stands.
# Its argument is the release's folder.

here <- commandArgs(TRUE)[1]

# R matches arguments by position too, so the released ones must stay first and in order.
for (cells in strsplit(readLines(file.path(here, "r.tsv")), "\t")) {
  released <- unlist(strsplit(cells[-1], " "))
  now <- names(formals(getExportedValue("undercount", cells[1])))
  stopifnot(identical(now[seq_along(released)], released))
}

quietly <- function(code) suppressWarnings(code, classes = "undercount_warning")
taipei <- undercount::example("taipei")
fit <- quietly(undercount::removal(taipei, group_size = c(7000, 9000), draws = TRUE))
page <- undercount::save_report(fit, tempfile(fileext = ".html"))
grDevices::pdf(NULL)
plot(fit)
years <- quietly(undercount::ode(file.path(here, "files", "register.csv"), 1, "staged", sensitivity = FALSE))
fault <- tryCatch(undercount::removal(taipei, level = 7), undercount_error = identity)
stopifnot(
  undercount::has_binary(),
  inherits(fit, "undercount_result"),
  as.data.frame(fit)$infected_median[6] == 632,
  "infected[6]" %in% names(fit$draws),
  identical(names(fit$warnings)[1:2], c("code", "message")),
  identical(quietly(undercount::removal(taipei, settings = fit$settings))$table, fit$table),
  any(grepl("632", utils::capture.output(print(summary(fit))))),
  any(grepl("<svg", readLines(page, warn = FALSE))),
  years$table$year[1] == 2012,
  fault$code == "bad-setting",
  quietly(undercount::survival(data.frame(time = c(2, 3, 5), event = c(1, 0, 1))))$table$at_risk[1] == 3,
  nrow(quietly(undercount::simulate(NULL, c(200, 250), 0.2, data_sets = 2))$table) == 2,
  "rhat" %in% names(quietly(undercount::diagnose(fit$draws))$table)
)
cat("the released R script runs\n")
