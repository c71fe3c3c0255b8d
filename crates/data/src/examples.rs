//! The bundled data sets.

use crate::Source;

/// A data set from one of the five publications, or one that is marked as made up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// Its name.
    pub name: &'static str,
    /// The command that reads it.
    pub command: &'static str,
    /// What it holds.
    pub about: &'static str,
    /// Where it was published.
    pub citation: &'static str,
    /// The file itself.
    pub text: &'static str,
}

impl Example {
    /// The data, ready for a reader.
    pub fn source(&self) -> Source {
        let source = Source::from_bytes(format!("example {}", self.name), self.text.into());
        Source { citation: Some(self.citation), ..source }
    }
}

const TAIPEI: &str =
    "Hsieh et al. (2006), Estimating the number of HIV-infected gay sauna patrons in Taipei area";
const TAIWAN: &str = "Hsieh et al. (2002), Taiwan Center for Disease Control report DOH91-DC-1059";

/// Every bundled data set.
pub const EXAMPLES: &[Example] = &[
    Example {
        name: "thailand",
        command: "removal",
        about: "People who inject drugs and sex workers in Thailand, 1993 to 1995",
        citation: "Hsieh, Chen and Lee (2000), Statistics in Medicine 19: 3095-3108",
        text: include_str!("../data/thailand.csv"),
    },
    Example {
        name: "cuba",
        command: "removal",
        about: "Traced sexual contacts in Cuba, 1991 to 2000, with known cases",
        citation: "Hsieh, de Arazoza, Lee and Chen (2002), International Journal of Epidemiology 31: 679-683",
        text: include_str!("../data/cuba.csv"),
    },
    Example {
        name: "taipei",
        command: "removal",
        about: "Sauna patrons in Taipei, 2000 to 2002, with round 3 corrected to 11",
        citation: TAIPEI,
        text: include_str!("../data/taipei.csv"),
    },
    Example {
        name: "taipei-raw",
        command: "removal",
        about: "The same as collected, with syphilis counts for calibration",
        citation: TAIPEI,
        text: include_str!("../data/taipei-raw.csv"),
    },
    Example {
        name: "riverside",
        command: "removal",
        about: "Made up: a city's surveys with a register, known positives and returning participants",
        citation: "Made up for undercount; it describes no real place",
        text: include_str!("../data/riverside.csv"),
    },
    Example {
        name: "northland",
        command: "ode",
        about: "Made up: a country's diagnoses by route, with CD4 counts and deaths, 1985 to 2024",
        citation: "Made up for undercount; it describes no real place",
        text: include_str!("../data/northland.csv"),
    },
    Example {
        name: "southport",
        command: "ode",
        about: "Made up: a list of cases with origin, arrival, recent infection, age and AIDS, 1983 to 2023",
        citation: "Made up for undercount; it describes no real place or person",
        text: include_str!("../data/southport.csv"),
    },
    Example {
        name: "taiwan",
        command: "ode",
        about: "Cumulative diagnoses and living cases in Taiwan, 1984 to 2000",
        citation: TAIWAN,
        text: include_str!("../data/taiwan.csv"),
    },
    Example {
        name: "taiwan-designs",
        command: "simulate",
        about: "Nine simulated survey designs",
        citation: TAIWAN,
        text: include_str!("../data/taiwan-designs.csv"),
    },
    Example {
        name: "bathhouse",
        command: "transmission",
        about: "Men who have sex with men in four US cities, 1997; a template for your own scenario",
        citation: "Faissol et al. (2007), Journal of Acquired Immune Deficiency Syndromes 44: 386-394",
        text: include_str!("../data/bathhouse.toml"),
    },
];

/// The bundled data set of this name.
pub fn example(name: &str) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| example.name == name)
}
