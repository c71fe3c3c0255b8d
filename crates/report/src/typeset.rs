//! Fits text into a space without knowing the reader's font.

use crate::format::printable;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthChar;

pub(crate) const FONT_SIZE: f64 = 13.0;
pub(crate) const LINE: f64 = 17.0;

/// A width in pixels that Arial, Helvetica and the usual fallback fonts stay within.
pub(crate) fn width(text: &str) -> f64 {
    let ems = |c: char| match c {
        'i' | 'j' | 'l' | 't' | 'f' | 'r' | 'I' | ' ' | '.' | ',' | ':' | ';' | '(' | ')' | '-'
        | '/' | '\'' => 0.37,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '…' | '—' => 1.0,
        'A'..='Z' | '&' => 0.78,
        _ if c.is_ascii() => 0.61,
        _ => [0.0, 0.8, 1.1][c.width().unwrap_or(0).min(2)],
    };
    FONT_SIZE * text.chars().map(ems).sum::<f64>()
}

/// Breaks text into at most `most` lines, at spaces if it can, and ends with … if some is left.
pub(crate) fn wrap(text: &str, room: f64, most: usize) -> Vec<String> {
    let text = printable(text);
    let mut rest = text.trim();
    let mut lines = Vec::new();
    while !rest.is_empty() && lines.len() < most {
        if width(rest) <= room {
            lines.push(rest.to_owned());
            break;
        }
        let is_last = lines.len() + 1 == most;
        let mut used = if is_last { width("…") } else { 0.0 };
        let overflow = rest.grapheme_indices(true).find(|&(at, grapheme)| {
            used += width(grapheme);
            at > 0 && used > room
        });
        let end = overflow.map_or(rest.len(), |(at, _)| at);
        let space = if rest[end..].starts_with(' ') {
            Some(end)
        } else {
            rest[..end].rfind([' ', '.', '_']).map(|at| at + 1)
        };
        let end = space.filter(|&at| !is_last && 3 * at > end).unwrap_or(end);
        lines.push(rest[..end].trim_end().to_owned() + if is_last { "…" } else { "" });
        rest = rest[end..].trim_start();
    }
    lines
}
