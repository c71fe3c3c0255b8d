//! The choice that a policy makes.

/// Whether the venue is open.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Venue {
    /// Acts take place in it as the scenario says.
    Open,
    /// Its acts move elsewhere, less the scenario's `closure.act_reduction`.
    Closed,
}
