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
    let (whole, decimals) = in_one_word(unsigned).or_else(|| digit_by_digit(unsigned))?;
    let size = whole as f64 / POWERS_OF_TEN[decimals];
    Some(f64::from_bits(size.to_bits() | (sign_length as u64) << 63))
}

/// The digits as a whole number, and how many follow the point. Four to eight bytes with a point are
/// handled as one word, since a loop would mispredict where each number ends (Lemire 2021).
#[inline]
fn in_one_word(text: &[u8]) -> Option<(i64, usize)> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let spare = 8 * 8_usize.checked_sub(text.len())?;
    let [first, last] =
        [text.first_chunk()?, text.last_chunk()?].map(|four| u32::from_le_bytes(*four));
    // The text ends at the top. A digit becomes its value, and what comes before the text is 0.
    let zeros = (EACH * u64::from(b'0')) << spare;
    let word = (u64::from(last) << 32 | u64::from(first) << spare) ^ zeros;
    // No digit has this bit, and the point does.
    let point = (word & (EACH << 4)).trailing_zeros() & !7;
    if point >= 56 || (word >> point) as u8 != b'.' ^ b'0' {
        return None;
    }
    let before = (1 << point) - 1;
    let digits = (word & before) << 8 | word & !before << 8;
    if (digits | digits.wrapping_add(6 * EACH)) & (0xF0 * EACH) != 0 {
        return None;
    }
    // Neighbours are joined into pairs, then fours, then all eight.
    let pairs = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
    Some((
        i64::from(fours.wrapping_mul(10_000).wrapping_add(fours >> 32) as u32),
        7 - point as usize / 8,
    ))
}

fn digit_by_digit(text: &[u8]) -> Option<(i64, usize)> {
    if !(1..=MOST_DIGITS).contains(&text.len()) {
        return None;
    }
    let mut whole = 0;
    let decimals = match take_digits(text, &mut whole) {
        [] => 0,
        [b'.', decimals @ ..]
            if !decimals.is_empty() && take_digits(decimals, &mut whole).is_empty() =>
        {
            decimals.len()
        }
        _ => return None,
    };
    Some((whole, decimals))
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
    use proptest::sample::select;
    use proptest::test_runner::RngSeed;

    const BYTES: &[u8] = b"0112345567899..-e>:";

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 20_000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default()
        })]

        #[test]
        fn gives_the_standard_library_s_bits(text in prop::collection::vec(select(BYTES), 0..17)) {
            let (text, found) = (str::from_utf8(&text).unwrap(), super::short_decimal(&text));
            if found.is_some() || (text.len() < 16 && text.parse::<u64>().is_ok()) {
                prop_assert_eq!(found.map(f64::to_bits), text.parse().ok().map(f64::to_bits));
            }
        }
    }
}
