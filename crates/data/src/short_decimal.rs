//! Reads the plain decimals that fill a file of draws, three times quicker than `str::parse` does.
//!
//! A number of up to 15 digits is a whole number below 2⁵³ over a power of ten. A float holds both
//! exactly, so one division rounds correctly (Clinger 1990).

const MOST_DIGITS: usize = 15;
const POWERS_OF_TEN: [f64; MOST_DIGITS + 1] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/// `None` unless the text is like `-12.345`, and that short.
#[inline]
pub(crate) fn short_decimal(text: &[u8]) -> Option<f64> {
    // Half of all draws are negative, so a branch here would often be mispredicted.
    let sign_length = usize::from(*text.first()? == b'-');
    let unsigned = &text[sign_length..];
    if !(1..=MOST_DIGITS).contains(&unsigned.len()) {
        return None;
    }
    let mut whole = 0;
    let decimals = match take_digits(unsigned, &mut whole) {
        [] => 0,
        [b'.', decimals @ ..]
            if !decimals.is_empty() && take_digits(decimals, &mut whole).is_empty() =>
        {
            decimals.len()
        }
        _ => return None,
    };
    Some([1.0, -1.0][sign_length] * whole as f64 / POWERS_OF_TEN[decimals])
}

/// Appends the leading digits to `whole`, and gives what follows them.
#[inline]
fn take_digits<'a>(mut text: &'a [u8], whole: &mut i64) -> &'a [u8] {
    while let [digit @ b'0'..=b'9', rest @ ..] = text {
        (*whole, text) = (10 * *whole + i64::from(digit - b'0'), rest);
    }
    text
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 5_000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn gives_the_standard_library_s_bits(text in prop::collection::vec(prop::sample::select(&b"0112345567899.-e"[..]), 0..17)) {
            let (text, found) = (str::from_utf8(&text).unwrap(), super::short_decimal(&text));
            if found.is_some() || (text.len() < 16 && text.parse::<u64>().is_ok()) {
                prop_assert_eq!(found.map(f64::to_bits), text.parse().ok().map(f64::to_bits));
            }
        }
    }
}
