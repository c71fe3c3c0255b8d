# The package against the command.

skip_if_not(has_binary() || nzchar(Sys.getenv("UNDERCOUNT_MANUAL")), "the binary is not installed")

quietly <- function(code) suppressWarnings(code, classes = "undercount_warning")
survey <- data.frame(period = 2019:2021, tested = c(400, 380, 450), positive = c(30, 25, 28))

command <- function(line) {
  jsonlite::parse_json(processx::run(find_binary(), c(strsplit(line, " ")[[1]], "--format", "json"))$stdout)
}

numbers <- function(result) {
  rapply(result[setdiff(names(result), c("settings", "read"))], identity, c("numeric", "integer"), how = "unlist")
}

test_that("the numbers are the command's, and the settings remake them", {
  cases <- list(
    "removal --example taipei --group-size 7000:9000" = list(group_size = c(low = 7000, high = 9000)),
    "removal --example riverside --survival 0.970873786407767" = list(survival = 1 / 1.03),
    "calibrate --example taipei-raw --proxy syphilis --suspect 2001-H1" = list(proxy = "syphilis", suspect = "2001-H1"),
    "simulate --example taiwan-designs --data-sets 2 --seed 5" = list(data_sets = 2, seed = 5),
    "ode --example northland --total --no-sensitivity" = list(total = TRUE, sensitivity = FALSE),
    "ode --example taiwan --method constant --from 1993" = list(method = "constant", from = 1993),
    "transmission --example bathhouse --set hiv.per_act_risk=0.02" = list(set = c(hiv.per_act_risk = 0.02))
  )
  for (line in names(cases)) {
    words <- strsplit(line, " ")[[1]]
    analysis <- getExportedValue("undercount", words[1])
    fit <- quietly(do.call(analysis, c(list(example(words[3])), cases[[line]])))
    expect_identical(numbers(fit$result), numbers(command(line)), label = line)
    expect_identical(quietly(analysis(example(words[3]), settings = fit$settings))$table, fit$table, label = line)
    grDevices::pdf(NULL)
    expect_identical(plot(fit), fit)
    grDevices::dev.off()
  }
})

test_that("the arguments are the binary's settings", {
  analyses <- call_binary(list(describe = list(all = TRUE)))$analyses
  expect_length(analyses, 7)
  for (name in names(analyses)) {
    arguments <- setdiff(names(formals(getExportedValue("undercount", name))), c("data", "settings", "draws"))
    expect_setequal(arguments, vapply(analyses[[name]], function(setting) setting$name, ""))
  }
})

test_that("names, factors, dates and gaps come across", {
  groups <- c("007", "7", "NA", "=1+1", "\u0e01\u0e23\u0e38\u0e07", "\u81fa\u5317", "a, \"b\"; c")
  days <- c("2019-06-01", "2020-06-01", "2021-06-01")
  frame <- data.frame(group = factor(rep(groups, each = 3)), survey[rep(1:3, 7), ], returning = c(NA, 41L, 38L))
  alone <- removal(cbind(survey, returning = c(NA, 41, 38)))$table
  for (period in list(as.Date(days), as.POSIXct(days, tz = "Asia/Bangkok"))) {
    frame$period <- period
    table <- as.data.frame(removal(frame))
    expect_identical(table$group, rep(groups, each = 3))
    expect_identical(table$period, rep(days, 7))
    expect_identical(table$infected_mean, rep(alone$infected_mean, 7))
  }
  expect_identical(unique(removal(frame, where = list(group = groups[5:6]))$table$group), groups[5:6])
})

test_that("numbers keep every digit, under a decimal comma too", {
  times <- c(1e-7, 0.1 + 0.2, 1.234, 2.5, 1234.567, 1e4 / 3)
  expect_identical(survival(list(time = times, event = rep(TRUE, 6)))$table$time, times)
  before <- options(OutDec = ",")
  on.exit(options(before))
  on.exit(Sys.setlocale("LC_NUMERIC", "C"), add = TRUE)
  skip_if(suppressWarnings(Sys.setlocale("LC_NUMERIC", "de_DE.UTF-8")) == "", "there is no German locale")
  fit <- survival(list(time = times, event = rep(1, 6)), level = 0.9)
  expect_identical(c(fit$table$time, fit$settings$level), c(times, 0.9))
  expect_identical(Sys.localeconv()[["decimal_point"]], ",")
})

test_that("diagnose takes coda's and posterior's objects, and agrees with posterior", {
  skip_if_not_installed("coda")
  skip_if_not_installed("posterior")
  set.seed(1)
  draws <- array(rnorm(40000), c(5000, 4, 2), list(NULL, NULL, c("mu", "theta[1,2]")))
  chains <- coda::mcmc.list(lapply(1:4, function(chain) coda::mcmc(draws[, chain, ])))
  for (given in list(draws, chains, posterior::as_draws_array(draws), posterior::as_draws_df(chains))) {
    table <- diagnose(given)$table
    expect_identical(table$variable, c("mu", "theta[1,2]"))
    expect_equal(table$ess_bulk[2], posterior::ess_bulk(draws[, , 2]), tolerance = 1e-9)
  }
  expect_warning(diagnose(chains[[1]]), class = "undercount_one_chain")
})

test_that("conditions carry their code, cell and keyword", {
  error <- expect_error(removal(transform(survey, positive = c(30, -1, 28))), class = "undercount_bad_cell")
  expect_identical(error$cell[c("row", "column")], list(row = 3L, column = "positive"))
  for (value in list(c(9000, 7000), c(NA, 9000), NA)) {
    error <- expect_error(removal(survey, group_size = value), "^group_size", class = "undercount_error")
    expect_identical(error$setting, "group_size")
  }
  expect_error(removal(), class = "undercount_no_input")
  expect_warning(removal(survey), class = "undercount_prior_driven")
  partial <- quietly(removal(cbind(survey, group = c("a", "a", "b")), method = "robust"))
  expect_identical(is.na(partial$table$infected_median), c(FALSE, FALSE, TRUE))
  expect_output(print(summary(partial)), "no-result")
})

test_that("a report is of the file as it was, and no copy of the data is left", {
  before <- list.files(tempdir(), recursive = TRUE)
  expect_output(print(quietly(removal(survey))), "people were living with HIV")
  expect_identical(list.files(tempdir(), recursive = TRUE), before)
  path <- file.path(tempdir(), "my $(survey).csv")
  utils::write.csv(survey, path, row.names = FALSE)
  fits <- list(quietly(removal(path)), quietly(removal(path)))
  expect_match(readLines(save_report(fits[[1]], tempfile()), warn = FALSE), "<svg", all = FALSE)
  expect_error(save_report(fits[[1]], path), "never overwritten")
  utils::write.csv(survey[-1, ], path, row.names = FALSE)
  expect_error(plot(fits[[2]]), class = "undercount_changed")
})

test_that("a missing or wrong binary is explained", {
  before <- options(undercount.binary = tempfile())
  on.exit(options(before))
  expect_error(removal(survey), "cargo install", class = "undercount_no_binary")
  options(undercount.binary = file.path(R.home("bin"), "R"))
  expect_error(removal(survey), class = "undercount_wrong_binary")
})

test_that("an interrupt stops the child", {
  skip_on_os("windows")
  script <- "library(undercount); data <- example('taipei'); message('started')
    tryCatch(removal(data, engine = 'gibbs', iterations = 1e8, thin = 1e4), interrupt = function(x) message('stopped'))
    Sys.sleep(60)"
  session <- processx::process$new(file.path(R.home("bin"), "Rscript"), c("-e", script), stderr = "|")
  on.exit(session$kill_tree())
  children <- function() length(ps::ps_children(session$as_ps_handle()))
  hear <- function(word) while (session$is_alive() && !word %in% session$read_error_lines()) session$poll_io(100)
  hear("started")
  while (children() == 0) Sys.sleep(0.05)
  Sys.sleep(0.5)
  session$interrupt()
  hear("stopped")
  expect_identical(children(), 0L)
})

test_that("the manual's examples run", {
  skip_if_not(nzchar(Sys.getenv("UNDERCOUNT_MANUAL")), "the manual is not part of the package")
  text <- paste(readLines(Sys.getenv("UNDERCOUNT_MANUAL")), collapse = "\n")
  blocks <- regmatches(text, gregexpr("(?s)(?<=```r\n).*?(?=```)", text, perl = TRUE))[[1]]
  before <- setwd(tempdir())
  on.exit(setwd(before))
  quietly(eval(parse(text = blocks), new.env()))
  expect_true(file.exists("taipei.html"))
})

test_that("a result gives its indicators, intervals and figures as R's tools expect", {
  expect_silent(fit <- ode(example("northland"), total = TRUE, infected_abroad = 0, sensitivity = FALSE))
  expect_true("recent-years" %in% fit$warnings$code)
  last <- utils::tail(fit$table, 1)
  own <- subset(fit$indicators, group == "total" & indicator == "undiagnosed")
  expect_equal(own$upper, last$undiagnosed_upper)
  ends <- confint(fit, "undiagnosed")
  expect_equal(ends["undiagnosed[total]", ], c("2.5 %" = last$undiagnosed_lower, "97.5 %" = last$undiagnosed_upper))
  expect_true(all(confint(fit, "undiagnosed", level = 0.5)[, "75 %"] < ends[, 2]))
  expect_error(confint(fit, "hidden"), "undiagnosed", class = "undercount_bad_setting")
  skip_if_not_installed("ggplot2")
  rows <- generics::tidy(fit)
  expect_equal(rows$estimate[rows$term == "infections"], fit$table$infections_estimate)
  expect_equal(generics::glance(fit)[c("method", "verdict")], data.frame(method = "staged", verdict = "sound"))
  line <- ggplot2::layer_data(ggplot2::autoplot(fit, "total: people living with undiagnosed"), 2)
  expect_equal(utils::tail(line$y, 1), last$undiagnosed_estimate)
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  for (words in c("", "cascade", "share of")) expect_silent(print(ggplot2::autoplot(fit, words)))
  venue <- quietly(transmission(example("bathhouse")))
  expect_equal(confint(venue)["difference", 2], venue$result$uncertainty$difference$upper)
  expect_equal(rownames(confint(quietly(removal(survey)), 1)), "infected")
})

test_that("a difftime is read in years, whatever its units", {
  for (units in c("days", "weeks")) {
    times <- as.difftime(c(70, 700, 1400), units = "days")
    units(times) <- units
    fit <- quietly(survival(data.frame(time = times, event = 1)))
    expect_equal(fit$table$rate[1], 3 / (2170 / 365.25))
    expect_true("times-in-years" %in% fit$warnings$code)
  }
})
