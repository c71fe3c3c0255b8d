//! Numbers that are typed into a flag or a form, read as a file's are.

use crate::number::Readings;

/// A number of people, such as `15000`, `15,000` or `15 000`.
///
/// # Errors
/// What to write instead, if it is no number or has two readings, as `15.000` has.
pub fn typed_people(text: &str) -> Result<f64, String> {
    let (text, readings) = (text.trim(), Readings::new(text.trim()));
    match (readings.point, readings.comma) {
        _ if readings.percent => Err("it must be a number of people, and not a percentage".into()),
        (Some(small), Some(large)) if small != large && text.contains('.') => {
            Err(format!("it could mean {small} or {large}; write it without the point"))
        }
        (Some(number), _) | (_, Some(number)) => Ok(number),
        _ => Err("it must be a number of people, such as 15000".into()),
    }
}

/// A share, such as `0.25`, `0,25` or `25%`. Its range is not checked.
pub fn typed_share(text: &str) -> Option<f64> {
    let readings = Readings::new(text.trim());
    let number = [readings.point, readings.comma].into_iter().flatten().reduce(f64::min)?;
    // Moving the point in the text gives the very float that 0.07 does, as dividing 7 may not.
    if readings.percent { format!("{number}e-2").parse().ok() } else { Some(number) }
}
