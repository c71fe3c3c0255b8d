# Draws one of the report's figures with ggplot2, from the layers that the binary describes.

gg_layer <- function(layer) {
  # Each datum is one column: a band's two ends, or an interval's value and ends.
  x <- matrix(c(layer$x, numeric()), nrow = layer$stride)
  y <- matrix(c(layer$y, numeric()), nrow = layer$stride)
  geom <- function(draw, ..., fixed = list()) {
    data <- data.frame(...)
    mapping <- do.call(ggplot2::aes, sapply(names(data), as.name, simplify = FALSE))
    do.call(draw, c(list(mapping = mapping, data = data), fixed))
  }
  name <- layer$key
  switch(layer$shape,
    Band = geom(ggplot2::geom_ribbon, x = x[1, ], ymin = y[1, ], ymax = y[2, ], fill = name, fixed = list(alpha = 0.2)),
    Line = ,
    Trace = geom(ggplot2::geom_path, x = c(x), y = c(y), colour = name, fixed = list(linetype = layer$dashes)),
    Points = geom(ggplot2::geom_point, x = c(x), y = c(y), colour = name, fixed = list(shape = layer$marker)),
    Intervals = geom(ggplot2::geom_pointrange, x = x[1, ], xmin = x[2, ], xmax = x[3, ], y = y[1, ], colour = name),
    Ranges = geom(ggplot2::geom_segment, x = x[1, ], xend = x[2, ], y = y[1, ], yend = y[1, ], colour = name),
    Bars = geom(ggplot2::geom_rect,
      xmin = x[1, ], xmax = x[2, ], ymin = y[1, ] - 0.3, ymax = y[1, ] + 0.3, fill = name
    ),
    Vertical = geom(ggplot2::geom_vline,
      xintercept = c(x), colour = name, fixed = list(linetype = 2, key_glyph = "path")
    ),
    Horizontal = geom(ggplot2::geom_hline, yintercept = c(y), colour = name, fixed = list(linetype = 2))
  )
}

gg_scale <- function(axis, side) {
  scale <- function(kind, ...) getExportedValue("ggplot2", paste0("scale_", side, "_", kind))(axis$label, ...)
  if (!is.null(axis$names)) {
    return(scale(if (side == "y") "reverse" else "continuous", breaks = seq_along(axis$names) - 1, labels = axis$names))
  }
  scale(if (axis$is_log) "log10" else "continuous", limits = axis$limits, labels = function(at) tick_labels(axis, at))
}

autoplot.undercount_result <- function(object, figure = "", ...) { # nolint: object_name_linter.
  figure <- prepare_figure(find_figure(object, figure))
  # Two layers may share a label, or have none.
  keys <- as.character(seq_along(figure$layers))
  layers <- Map(function(layer, key) c(layer, key = key), figure$layers, keys)
  labels <- each_layer(layers, "label")
  legend <- list(
    name = NULL, values = structure(each_layer(layers, "colour"), names = keys),
    breaks = keys[nzchar(labels)], labels = labels[nzchar(labels)]
  )
  is_filled <- each_layer(layers, "shape") %in% c("Band", "Bars")
  ggplot2::ggplot() +
    lapply(layers, gg_layer) +
    list(gg_scale(figure$x, "x"), gg_scale(figure$y, "y")) +
    list(if (!all(is_filled)) do.call(ggplot2::scale_colour_manual, legend)) +
    list(if (any(is_filled)) do.call(ggplot2::scale_fill_manual, legend)) +
    ggplot2::labs(title = figure$title, subtitle = if (nzchar(figure$subject)) figure$subject) +
    ggplot2::theme_minimal() +
    ggplot2::theme(legend.position = "top")
}
