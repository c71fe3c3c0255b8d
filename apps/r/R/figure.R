# Draws one of the report's figures with base graphics, from the layers that the binary describes.

# Okabe and Ito's, as on the report.
series_colours <- c("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222")
series_markers <- c(16, 15, 17, 18)
# The span at which the report, too, turns to a log scale.
log_span <- 20

prepare_layer <- function(layer) {
  points <- matrix(as.numeric(unlist(layer$points)), nrow = 2)
  is_rule <- layer$shape %in% c("Vertical", "Horizontal")
  layer$x <- if (layer$shape != "Horizontal") points[1, ]
  layer$y <- if (layer$shape != "Vertical") points[2, ]
  layer$colour <- if (is_rule) "#555555" else series_colours[layer$series %% length(series_colours) + 1]
  layer$fill <- if (layer$shape == "Band") grDevices::adjustcolor(layer$colour, 0.2) else NA
  layer$marker <- if (layer$shape %in% c("Points", "Intervals")) series_markers[layer$series %% 4 + 1] else NA
  layer$dashes <- if (layer$shape %in% c("Points", "Band")) 0 else 1 + layer$dashed
  layer
}

prepare_axis <- function(axis, values) {
  axis$names <- unlist(axis$kind[["names"]])
  axis$is_log <- axis$may_be_log && min(values) > 0 && max(values) >= log_span * min(values)
  axis$limits <- range(values, if (axis$from_zero && !axis$is_log) 0)
  if (!is.null(axis$names)) {
    axis$limits <- c(-0.4, length(axis$names) - 0.6)
  }
  axis
}

each_layer <- function(layers, name) unlist(lapply(layers, function(layer) layer[[name]]))

prepare_figure <- function(figure) {
  figure$layers <- lapply(Filter(function(layer) length(layer$points) > 0, figure$layers), prepare_layer)
  figure$x <- prepare_axis(figure$x, each_layer(figure$layers, "x"))
  figure$y <- prepare_axis(figure$y, each_layer(figure$layers, "y"))
  figure
}

tick_labels <- function(axis, at) {
  switch(axis$kind$name,
    Categories = axis$names,
    Percent = paste0(100 * at, "%"),
    Whole = at,
    format(at, big.mark = if (getOption("OutDec") == ",") " " else ",", scientific = FALSE, trim = TRUE)
  )
}

draw_axis <- function(axis, side) {
  at <- if (is.null(axis$names)) graphics::axTicks(side) else seq_along(axis$names) - 1
  graphics::axis(side, at, tick_labels(axis, at), las = 1)
}

draw_layer <- function(layer) {
  # Each datum is one column: a band's two ends, or an interval's value and ends.
  x <- matrix(c(layer$x, numeric()), nrow = layer$stride)
  y <- matrix(c(layer$y, numeric()), nrow = layer$stride)
  colour <- layer$colour
  switch(layer$shape,
    Band = graphics::polygon(c(x[1, ], rev(x[2, ])), c(y[1, ], rev(y[2, ])), col = layer$fill, border = NA),
    Line = graphics::lines(c(x), c(y), col = colour, lwd = 2, lty = layer$dashes),
    Trace = graphics::lines(c(x), c(y), col = colour),
    Ranges = graphics::segments(x[1, ], y[1, ], x[2, ], col = colour, lwd = 5),
    Intervals = graphics::segments(x[2, ], y[1, ], x[3, ], col = colour, lwd = 2),
    Bars = graphics::rect(x[1, ], y[1, ] - 0.3, x[2, ], y[1, ] + 0.3, col = colour, border = NA),
    Vertical = graphics::abline(v = x, col = colour, lty = 2),
    Horizontal = graphics::abline(h = y, col = colour, lty = 2)
  )
  if (!is.na(layer$marker)) {
    graphics::points(x[1, ], y[1, ], col = colour, pch = layer$marker)
  }
}

draw_figure <- function(figure, main = figure$title, xlab = figure$x$label, ylab = figure$y$label, ...) {
  figure <- prepare_figure(figure)
  layers <- figure$layers
  x <- figure$x
  y <- figure$y
  left <- if (is.null(y$names)) 5.5 else min(14, 2 + 0.45 * max(nchar(y$names, "width")))
  before <- graphics::par(mar = c(4.5, left, 4.5, 1.5))
  on.exit(graphics::par(before))
  graphics::plot.new()
  log <- paste0(c("x", "y")[c(x$is_log, y$is_log)], collapse = "")
  graphics::plot.window(x$limits, if (is.null(y$names)) y$limits else rev(y$limits), log, ...)
  lapply(layers, draw_layer)
  draw_axis(x, 1)
  draw_axis(y, 2)
  graphics::box(bty = "l")
  graphics::title(main = main, xlab = xlab)
  graphics::title(ylab = ylab, line = left - 1.2)
  named <- Filter(function(layer) nzchar(layer$label), layers)
  if (length(named) > 0) {
    graphics::legend("bottom",
      inset = 1, xpd = TRUE, horiz = TRUE, bty = "n", cex = 0.8, border = NA, lwd = 2,
      legend = each_layer(named, "label"), col = each_layer(named, "colour"), fill = each_layer(named, "fill"),
      pch = each_layer(named, "marker"), lty = each_layer(named, "dashes")
    )
  }
}
