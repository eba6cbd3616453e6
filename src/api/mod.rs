//! The library's whole public surface, which must keep working in every later release, and the two
//! forms of a report: `json` for scripts and `readable` for a terminal. Read this file first.

pub(crate) mod json;
pub(crate) mod outcome;
pub(crate) mod readable;
mod relation;
#[cfg(test)]
mod tests;

pub use crate::engine::{Engine, Verdict};

use crate::base::{Budget, Diagnostic, Progress};
use crate::engine::{Prophecy, Task};
use crate::text::document;
use crate::text::formats::link::{Link, LinkPlace, LinkSource};
use outcome::{Outcome, explain};
use std::{fmt, time::Duration};

/// A search that would need more memory than this ends as unknown.
const MEMORY_BYTES: usize = 2 << 30;

/// How [`check`] goes about it. Start from the default, and set what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Overrules the `engine` line of every check.
    pub engine: Option<Engine>,
    /// Overrules the `prophecy` line of every check: `true` is `auto`, and `false` is `none`.
    pub prophecy: Option<bool>,
    /// The time allowed for each check, with the listing of its models. The default is a minute.
    pub timeout: Duration,
    /// Whether to look for the smallest witness once the verdict is known. It is on by default.
    pub minimize: bool,
    /// Whether to look for a proof of a verdict that comes without one. It is on by default.
    pub prove: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            engine: None,
            prophecy: None,
            timeout: Duration::from_secs(60),
            minimize: true,
            prove: true,
        }
    }
}

impl Options {
    pub(crate) fn budget(&self, report: impl Fn(Progress) + 'static) -> Budget {
        Budget::new(self.timeout, MEMORY_BYTES, report)
    }

    pub(crate) fn overrule(&self, task: &mut Task) {
        task.settings.engine = self.engine.unwrap_or(task.settings.engine);
        (task.settings.minimize, task.settings.prove) = (self.minimize, self.prove);
        if let Some(is_auto) = self.prophecy {
            task.set_prophecy(if is_auto { Prophecy::Auto } else { Prophecy::None });
        }
    }
}

/// Runs every check of a document.
///
/// ```
/// let text = "
///     model Light { init off  off -> off, on  on {lit} -> off }
///     check forall A. forall B. G (lit[A] <-> lit[B])
/// ";
/// let report = lockstep::check(text, &lockstep::Options::default())?;
/// assert_eq!(report.verdicts(), [lockstep::Verdict::Violated]);
/// println!("{report}");
/// # Ok::<(), lockstep::Error>(())
/// ```
///
/// # Errors
/// If the document has an error, or a witness fails its checker.
pub fn check(document: &str, options: &Options) -> Result<Report, Error> {
    let render = |diagnostic: &Diagnostic| diagnostic.render("document", document);
    let failed = |diagnostic: Diagnostic| Error(render(&diagnostic));
    let document::Parsed { document: parsed, errors } = document::parse(document);
    if !errors.is_empty() {
        return Err(Error(errors.iter().map(render).collect()));
    }
    let mut warnings = Vec::new();
    let mut outcomes = Vec::new();
    match document::compile(&parsed, &options.budget(|_| {}), &mut warnings) {
        Err(error) => outcomes = Outcome::unbuilt(error, &parsed).map_err(failed)?,
        Ok((models, tasks)) => {
            for (mut task, check) in tasks.into_iter().zip(&parsed.checks) {
                options.overrule(&mut task);
                let outcome = Outcome::of(&task, check, &options.budget(|_| {}), &mut |_| {});
                outcomes.push(outcome.map_err(|failure| failed(explain(failure, check)))?);
            }
            warnings.extend(models.iter().flat_map(|model| model.listing_warnings()).cloned());
        }
    }
    Ok(Report { outcomes, warnings: warnings.iter().map(render).collect() })
}

/// The fragment, from `#v1=` on, that makes the page open this document.
///
/// ```
/// let address = format!("https://example.org/lockstep/{}", lockstep::link("title \"Lecture 7\""));
/// assert!(address.contains("/#v1="));
/// ```
pub fn link(document: &str) -> String {
    Link { source: LinkSource::Text(document.to_owned()), place: LinkPlace::default() }.encode()
}

/// The answers to a document's checks. It displays them with their witnesses, for people to read.
#[derive(Clone, Debug)]
pub struct Report {
    outcomes: Vec<Outcome>,
    warnings: Vec<String>,
}

impl Report {
    /// One for each check, in the document's order.
    pub fn verdicts(&self) -> Vec<Verdict> {
        self.outcomes.iter().map(|outcome| outcome.answer.verdict).collect()
    }

    /// Each has its line, column and an excerpt.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The answers and witnesses, as `lockstep check --json` prints them.
    pub fn to_json(&self) -> String {
        json::report(&self.outcomes, false)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let texts: Vec<String> = self.outcomes.iter().map(readable::outcome).collect();
        f.write_str(&texts.join("\n"))
    }
}

/// Why a document has no report. It displays the cause, with line, column and an excerpt.
#[derive(Clone, Debug)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.0.trim_end())
    }
}

impl std::error::Error for Error {}
