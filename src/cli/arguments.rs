//! The commands and their options. The comments here are the program's help.

use crate::{api::Options, engine::Engine, text::formats::import::Dialect};
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::{
    num::NonZeroUsize,
    path::{Path, PathBuf},
    time::Duration,
};

/// A HyperLTL model checker
#[derive(Parser)]
#[command(name = "lockstep", version)]
#[command(after_help = "Exit status: 2 for bad input, else 1 if a check is violated, \
                        else 3 if one is unknown, else 0.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run every check, and show the verdicts with their witnesses
    Check {
        #[command(flatten)]
        inputs: Inputs,
        /// Print the answers as JSON
        #[arg(long)]
        json: bool,
        /// Print JSON with the larger fields too: each SAT query, the strategy, and the reasons
        #[arg(long)]
        evidence: bool,
        #[command(flatten)]
        search: SearchOptions,
    },
    /// Print a link that opens the document on the page
    Link {
        #[command(flatten)]
        inputs: Inputs,
        /// Where the page is served
        #[arg(long, value_name = "URL", default_value = "http://localhost:8080/")]
        base: String,
    },
    /// Write the models or a check in another format
    Convert(Conversion),
    /// Mark submissions to an exercise
    #[command(
        after_help = "Exit status: 2 for a faulty exercise, else 1 if a submission fails, else 0."
    )]
    Mark(Marking),
}

#[derive(Args)]
pub struct Marking {
    /// Your own copy of the exercise: a file or a link
    pub exercise: PathBuf,
    /// Files, links, folders, and files that list links
    #[arg(value_name = "SUBMISSION", required = true)]
    pub submissions: Vec<PathBuf>,
    /// Print the marks as JSON
    #[arg(long)]
    pub json: bool,
    /// Print the marks as CSV
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// The time allowed for each submission
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
}

#[derive(Args)]
pub struct Inputs {
    /// A document, a link, or "-" for standard input. Models and formulas are recognised too
    #[arg(value_name = "FILE", required_unless_present_any = ["formula", "model"])]
    pub files: Vec<PathBuf>,
    /// A formula for Lockstep, AutoHyper or HyperQB
    #[arg(long, value_name = "FILE")]
    pub formula: Option<PathBuf>,
    /// NuSMV, DOT or an AutoHyper system: one for all quantifiers, or one for each in order
    #[arg(long, value_name = "FILE", num_args = 1..)]
    pub model: Vec<PathBuf>,
    /// The formula's syntax, if it is not to be recognised from the text
    #[arg(long)]
    dialect: Option<DialectName>,
}

#[derive(Args)]
pub struct SearchOptions {
    /// Overrule each check's engine
    #[arg(long)]
    engine: Option<EngineName>,
    /// Overrule each check's prophecy
    #[arg(long)]
    prophecy: Option<ProphecyName>,
    /// The time allowed for each check
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    timeout: Duration,
    /// Keep the first witness, without looking for a smaller one
    #[arg(long)]
    no_minimize: bool,
    /// Look for no proof of a verdict that comes without one
    #[arg(long)]
    no_proof: bool,
}

#[derive(Args)]
pub struct Conversion {
    #[command(flatten)]
    pub inputs: Inputs,
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    pub to: Format,
    /// Write to this file; for smv and autohyper, to files in this folder
    #[arg(long, short, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Which of the document's checks to use
    #[arg(long, value_name = "N")]
    pub check: Option<NonZeroUsize>,
    /// For dimacs: which SAT query to write, by its place in `check --evidence`
    #[arg(long, value_name = "N")]
    pub query: Option<NonZeroUsize>,
    /// For dot, tikz and svg: run the check, and show its witness on the models
    #[arg(long)]
    pub witness: bool,
    #[command(flatten)]
    pub search: SearchOptions,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Lockstep,
    Dot,
    Tikz,
    Svg,
    Dimacs,
    Smv,
    Autohyper,
}

#[derive(Clone, Copy, ValueEnum)]
enum DialectName {
    Lockstep,
    Autohyper,
    Hyperqb1,
    Hyperqb2,
    Hyperlasso,
    HyperltlBmc,
}

#[derive(Clone, Copy, ValueEnum)]
enum EngineName {
    Auto,
    Sat,
    Exact,
    Paper,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum ProphecyName {
    Auto,
    None,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, such as 10 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl Inputs {
    pub fn file(path: &Path) -> Self {
        Self { files: vec![path.into()], formula: None, model: Vec::new(), dialect: None }
    }

    pub fn dialect(&self) -> Option<Dialect> {
        self.dialect.map(|name| match name {
            DialectName::Lockstep => Dialect::Lockstep,
            DialectName::Autohyper => Dialect::AutoHyper,
            DialectName::Hyperqb1 => Dialect::HyperQb1,
            DialectName::Hyperqb2 => Dialect::HyperQb2,
            DialectName::Hyperlasso => Dialect::HyperLasso,
            DialectName::HyperltlBmc => Dialect::HyperLtlBmc,
        })
    }
}

impl SearchOptions {
    pub fn options(&self) -> Options {
        let engine = self.engine.map(|name| match name {
            EngineName::Auto => Engine::Auto,
            EngineName::Sat => Engine::Sat,
            EngineName::Exact => Engine::Exact,
            EngineName::Paper => Engine::Paper,
        });
        let prophecy = self.prophecy.map(|name| name == ProphecyName::Auto);
        Options {
            engine,
            prophecy,
            timeout: self.timeout,
            minimize: !self.no_minimize,
            prove: !self.no_proof,
        }
    }
}
