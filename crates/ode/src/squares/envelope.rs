//! Cholesky's factor of a matrix whose columns start with runs of zeros (Jennings 1966).
//!
//! ```text
//! A = UᵀU,    U_ij = (A_ij − Σ_(k<i) U_ki U_kj) / U_ii
//! ```
//!
//! U keeps those zeros. When parameters stand in order of time, and far years hardly touch, the work
//! then grows with their number and not with its cube. nalgebra's factor cannot skip them.

use nalgebra::{DMatrix, DVector};

#[derive(Debug, Clone)]
pub(crate) struct Root {
    /// Only its upper triangle counts.
    upper: DMatrix<f64>,
    /// Each column's first row that is not nought.
    tops: Vec<usize>,
}

/// In four running sums, which the processor can keep side by side.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum(), 0.0, 0.0, 0.0];
    for (a, b) in a.iter().zip(b) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}

/// `to` += `factor` × `from`.
pub(crate) fn add_scaled(to: &mut [f64], factor: f64, from: &[f64]) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to += factor * from);
}

impl Root {
    /// `None` unless the matrix is positive definite.
    pub(crate) fn new(mut upper: DMatrix<f64>) -> Option<Self> {
        let size = upper.nrows();
        let (mut tops, mut pivots) =
            (Vec::<usize>::with_capacity(size), Vec::<f64>::with_capacity(size));
        for j in 0..size {
            let (done, rest) = upper.as_mut_slice().split_at_mut(j * size);
            let own = &mut rest[..=j];
            let top = own.iter().position(|entry| *entry != 0.0)?;
            for i in top..j {
                let shared = top.max(tops[i])..i;
                own[i] =
                    (own[i] - dot(&done[i * size..][shared.clone()], &own[shared])) * pivots[i];
            }
            own[j] = (own[j] - dot(&own[top..j], &own[top..j])).sqrt();
            pivots.push(own[j].is_normal().then(|| own[j].recip())?);
            tops.push(top);
        }
        Some(Self { upper, tops })
    }

    /// The entries above the diagonal from the column's top, and the diagonal one.
    fn column(&self, j: usize) -> (&[f64], f64) {
        let column = &self.upper.as_slice()[j * self.tops.len()..];
        (&column[self.tops[j]..j], column[j])
    }

    /// Makes `vector` U⁻ᵀ times itself. Its squares then add up to xᵀA⁻¹x.
    pub(crate) fn whiten(&self, vector: &mut [f64]) {
        let first = vector.iter().position(|entry| *entry != 0.0).unwrap_or(vector.len());
        for j in first..vector.len() {
            let ((above, diagonal), from) = (self.column(j), self.tops[j].max(first));
            vector[j] =
                (vector[j] - dot(&above[from - self.tops[j]..], &vector[from..j])) / diagonal;
        }
    }

    /// Makes `vector` U⁻¹ times itself. Standard normals then have the covariance A⁻¹.
    pub(crate) fn colour(&self, vector: &mut [f64]) {
        for j in (0..vector.len()).rev() {
            let (above, diagonal) = self.column(j);
            vector[j] /= diagonal;
            let factor = -vector[j];
            add_scaled(&mut vector[self.tops[j]..j], factor, above);
        }
    }

    /// A⁻¹ times `vector`.
    pub(crate) fn solve(&self, vector: &DVector<f64>) -> DVector<f64> {
        let mut solved = vector.clone();
        self.whiten(solved.as_mut_slice());
        self.colour(solved.as_mut_slice());
        solved
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_solves_as_a_dense_factor_does_and_refuses_what_that_refuses() {
        let entry = |i: usize, j: usize| match (i.abs_diff(j), i.max(j)) {
            (0, _) => 9.0,
            (1..=3, _) | (_, 17) => ((i + j) as f64).sin(),
            _ => 0.0,
        };
        let (matrix, vector) =
            (DMatrix::from_fn(23, 23, entry), DVector::from_fn(23, |i, _| (i / 5) as f64));
        let want = matrix.clone().cholesky().unwrap().solve(&vector);
        assert!((Root::new(matrix.clone()).unwrap().solve(&vector) - want).norm() < 1e-12);
        assert!(Root::new(matrix - DMatrix::identity(23, 23) * 8.0).is_none());
    }
}
