//! The nine-point Gauss-Lobatto rule on 0 to 1, and interpolation through its points.
//!
//! The rule is exact to degree 15, and its ends are shared between panels (Abramowitz and Stegun 1964,
//! 25.4.32). Interpolation is barycentric (Berrut and Trefethen 2004):
//!
//! ```text
//! p(t) = Σ f_i b_i / (t − t_i)  over  Σ b_i / (t − t_i),    b_i = (−1)ⁱ √w_i
//! ```

pub(super) const POINTS: usize = 9;

pub(super) const PLACES: [f64; POINTS] = [
    0.0,
    0.050_121_002_294_269_92,
    0.161_406_860_244_631_13,
    0.318_441_268_086_910_9,
    0.5,
    0.681_558_731_913_089_1,
    0.838_593_139_755_368_9,
    0.949_878_997_705_73,
    1.0,
];

pub(super) const WEIGHTS: [f64; POINTS] = [
    1.0 / 72.0,
    0.082_747_680_780_402_76,
    0.137_269_356_250_080_87,
    0.173_214_255_486_523_17,
    0.185_759_637_188_208_62,
    0.173_214_255_486_523_17,
    0.137_269_356_250_080_87,
    0.082_747_680_780_402_76,
    1.0 / 72.0,
];

/// The barycentric weights, which for this rule are the alternating roots of the quadrature's.
fn barycentric(i: usize) -> f64 {
    WEIGHTS[i].sqrt() * if i.is_multiple_of(2) { 1.0 } else { -1.0 }
}

/// What each point's value contributes to the interpolating polynomial at `place`.
pub(super) fn basis(place: f64) -> [f64; POINTS] {
    if let Some(hit) = PLACES.iter().position(|point| (point - place).abs() < 1e-14) {
        return std::array::from_fn(|i| f64::from(u8::from(i == hit)));
    }
    let terms: [f64; POINTS] = std::array::from_fn(|i| barycentric(i) / (place - PLACES[i]));
    let total: f64 = terms.iter().sum();
    terms.map(|term| term / total)
}

pub(super) fn interpolate(basis: &[f64; POINTS], values: &[f64; POINTS]) -> f64 {
    values[0] + basis.iter().zip(values).map(|(b, value)| b * (value - values[0])).sum::<f64>()
}

/// The size of the polynomial's two highest terms, which bounds its error.
pub(super) fn roughness(values: &[f64; POINTS]) -> f64 {
    let term = |power| {
        (0..POINTS)
            .map(|i| barycentric(i) * (values[i] - values[0]) * (2.0 * PLACES[i] - 1.0).powi(power))
            .sum::<f64>()
    };
    0.35 * (term(0).abs() + term(1).abs())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integrates_and_interpolates_polynomials_exactly() {
        let integral: f64 = PLACES.iter().zip(WEIGHTS).map(|(x, w)| w * x.powi(15)).sum();
        assert!((integral - 1.0 / 16.0).abs() < 1e-14);
        assert!(
            (interpolate(&basis(0.37), &PLACES.map(|x| x.powi(8))) - 0.37_f64.powi(8)).abs()
                < 1e-14
        );
        assert!(roughness(&PLACES.map(|x| x.powi(6))) < 1e-14);
    }
}
