//! The comments that open a CmdStan file.

use crate::Source;
use crate::cells::archive::head;

/// What CmdStan's opening comments say of the rows.
pub(super) struct StanSettings {
    pub(super) warm_up_rows: usize,
    pub(super) rows: Option<usize>,
    /// Whether CmdStan wrote the file.
    pub(super) is_own: bool,
    /// Its method, if that is not sampling.
    pub(super) other_method: Option<String>,
}

impl StanSettings {
    pub(super) fn read(source: &Source) -> Self {
        let head = String::from_utf8_lossy(&head(source, 1 << 16))
            .replace(['\0', '\u{FEFF}', '\u{FFFD}'], "");
        let setting = |key: &str| {
            let mut pairs =
                head.split(['\r', '\n']).filter_map(|line| line.strip_prefix('#')?.split_once('='));
            pairs
                .find(|pair| pair.0.trim() == key)
                .and_then(|pair| pair.1.split_whitespace().next())
        };
        let number = |key: &str| setting(key).and_then(|value| value.parse::<usize>().ok());
        let kept = |count: usize| count.div_ceil(number("thin").unwrap_or(1).max(1));
        let saved = matches!(setting("save_warmup"), Some("1" | "true"))
            && setting("algorithm") != Some("fixed_param");
        let warm_up = number("num_warmup").or(number("warmup")).filter(|_| saved);
        let other_method = setting("method")
            .filter(|method| ["variational", "pathfinder", "laplace", "optimize"].contains(method));
        Self {
            warm_up_rows: warm_up.map_or(0, kept),
            rows: number("num_samples").map(kept),
            is_own: ["method", "stan_version_major"].into_iter().any(|key| setting(key).is_some()),
            other_method: other_method.map(|method| format!("CmdStan's {method} method")),
        }
    }
}
