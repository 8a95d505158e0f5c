//! cie-doctor's findings, the gravest first.

use cie_doctor::{Check, Report, Verdict};

use crate::message::Action;
use crate::view::{Block, Picture, Row, Screen, Style, Tone};
use crate::words::Words;

pub fn screen(words: Words, report: Option<&Report>) -> Screen {
    let Some(report) = report else {
        return words
            .titled("doctor-running", Picture::Checklist)
            .text(words.get("doctor-text"));
    };
    let has = |verdict| report.checks.iter().any(|check| check.verdict == verdict);
    let name = if has(Verdict::Problem) || has(Verdict::Warning) {
        "doctor-bad"
    } else {
        "doctor-good"
    };
    let order = [
        Verdict::Problem,
        Verdict::Warning,
        Verdict::Ok,
        Verdict::Skipped,
    ];
    let checks = order.iter().flat_map(|verdict| {
        report
            .checks
            .iter()
            .filter(move |check| check.verdict == *verdict)
    });
    words
        .titled(name, Picture::Checklist)
        .text(words.get("doctor-text"))
        .buttons([words.button("doctor-again", Style::Secondary, Action::Doctor)])
        .with([
            Block::List {
                heading: None,
                rows: checks.map(|check| row(words, check)).collect(),
            },
            Block::Report {
                label: words.get("doctor-report"),
                text: report.text(),
                copy: words.get("doctor-copy"),
                copied: words.get("doctor-copied"),
            },
        ])
}

fn row(words: Words, check: &Check) -> Row {
    let (tone, status) = match check.verdict {
        Verdict::Ok => (Tone::Good, "doctor-ok"),
        Verdict::Warning => (Tone::Warning, "doctor-warning"),
        Verdict::Problem => (Tone::Bad, "doctor-problem"),
        Verdict::Skipped => (Tone::Idle, "doctor-skipped"),
    };
    Row {
        tone,
        title: check.title.clone(),
        status: Some(words.get(status)),
        details: [check.finding.clone()]
            .into_iter()
            .chain(check.remedy.clone())
            .collect(),
        button: None,
    }
}
