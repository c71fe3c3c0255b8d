//! Cubic B-splines on even knots.

/// A basis over the times 0 to `end`. Later times keep the last value.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Spline {
    end: f64,
    pieces: usize,
}

impl Spline {
    /// A knot every two years or so. The penalty, not this spacing, sets the smoothness.
    pub(crate) fn over(years: usize) -> Self {
        Self { end: years as f64, pieces: years.div_ceil(2).clamp(2, 40) }
    }

    pub(crate) fn size(self) -> usize {
        self.pieces + 3
    }

    pub(crate) fn spacing(self) -> f64 {
        self.end / self.pieces as f64
    }

    /// The time at which coefficient `i` has most say.
    pub(crate) fn centre(self, i: usize) -> f64 {
        (i as f64 - 1.0) * self.spacing()
    }

    /// The first of the four coefficients that have a say at `time`, and six times their weights.
    pub(crate) fn weights(self, time: f64) -> (usize, [f64; 4]) {
        let position = time.clamp(0.0, self.end) / self.spacing();
        let piece = (position as usize).min(self.pieces - 1);
        let (u, v) = (position - piece as f64, 1.0 - position + piece as f64);
        let weights =
            [v * v * v, 4.0 - 3.0 * u * u * (2.0 - u), 4.0 - 3.0 * v * v * (2.0 - v), u * u * u];
        (piece, weights)
    }

    /// Two curves at `time`, from their coefficients laid end to end.
    pub(crate) fn pair(self, coefficients: &[f64], time: f64) -> [f64; 2] {
        let (piece, weights) = self.weights(time);
        [piece, piece + self.size()].map(|at| {
            weights.iter().zip(&coefficients[at..]).map(|(w, c)| w * c).sum::<f64>() / 6.0
        })
    }
}
