//! A user's text, made fit for a message.

/// A user's text in quotes, shortened and with control characters made visible.
pub(crate) fn quoted(text: &str) -> String {
    let visible =
        |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    let shown: String = text.chars().take(60).map(visible).collect();
    format!("\"{shown}{}\"", if text.chars().nth(60).is_some() { "…" } else { "" })
}

/// The first few of many texts, quoted.
pub(crate) fn listed<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    let mut shown: Vec<_> = texts.into_iter().take(13).map(quoted).collect();
    if let Some(last) = shown.get_mut(12) {
        *last = "…".into();
    }
    shown.join(", ")
}
