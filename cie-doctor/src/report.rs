//! The outcome, for the app, for scripts and as plain text.

use crate::words::Words;
use cie_browsers::Platform;
use cie_core::i18n::Language;
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Report {
    pub version: &'static str,
    pub platform: Platform,
    pub architecture: &'static str,
    pub language: Language,
    pub checks: Vec<Check>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Check {
    pub id: Subject,
    pub verdict: Verdict,
    /// A name for the finding that is the same in every language.
    pub code: &'static str,
    pub title: String,
    pub finding: String,
    /// What to do. Every warning and problem has one.
    pub remedy: Option<String>,
}

/// What is checked, in the order of the report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Subject {
    Service,
    Reader,
    Card,
    Make,
    SecurityObject,
    Channel,
    Tries,
    Registration,
    Expiry,
    Module,
    Browser,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Ok,
    Warning,
    Problem,
    /// An earlier failure prevents this check.
    Skipped,
}

impl Report {
    pub fn has_problem(&self) -> bool {
        self.has(Verdict::Problem)
    }

    /// The whole outcome in a sentence.
    pub fn summary(&self) -> String {
        Words(self.language).text(match (self.has_problem(), self.has(Verdict::Warning)) {
            (true, _) => "summary-problem",
            (false, true) => "summary-warning",
            (false, false) => "summary-ok",
        })
    }

    /// The report for a terminal, or for pasting into a request for help.
    pub fn text(&self) -> String {
        let words = Words(self.language);
        let labels: Vec<String> = self
            .checks
            .iter()
            .map(|check| words.verdict(check.verdict))
            .collect();
        let width = labels
            .iter()
            .map(|label| label.chars().count())
            .max()
            .unwrap_or(0);
        let mut text = format!(
            "cie {}, {:?} {}\n\n",
            self.version, self.platform, self.architecture
        );
        for (check, label) in self.checks.iter().zip(labels) {
            text += &format!("{label:width$}  {}: {}\n", check.title, check.finding);
            if let Some(remedy) = &check.remedy {
                text += &format!("{:width$}  -> {remedy}\n", "");
            }
        }
        format!("{text}\n{}\n", self.summary())
    }

    fn has(&self, verdict: Verdict) -> bool {
        self.checks.iter().any(|check| check.verdict == verdict)
    }
}
