//! A model whose states are listed only when they are asked for.

use super::kripke::{Kind, Kripke};
use super::smv::{self, System};
use crate::base::{Budget, Diagnostic, Span, set_of};
use std::sync::{Arc, OnceLock};

/// Listing keeps the variables' order and kinds. But it leaves out a NuSMV definition that has no
/// value in some state, along with the symbols that only such definitions could take.
pub struct Model {
    pub variables: Vec<(Arc<str>, Kind)>,
    pub symbols: Vec<Arc<str>>,
    /// With the offset of its text in the document. `None` for a drawn model.
    smv: Option<(System, u32)>,
    listing: OnceLock<ListingOutcome>,
}

/// With the warnings that listing gave.
type ListingOutcome = (Result<Arc<Kripke>, Diagnostic>, Vec<Diagnostic>);

impl Model {
    pub fn drawn(kripke: Kripke) -> Self {
        let variables = kripke.variables.iter().map(|each| (each.name().clone(), each.kind()));
        let (variables, symbols) = (variables.collect(), set_of(kripke.symbols().cloned()));
        Self { variables, symbols, smv: None, listing: (Ok(Arc::new(kripke)), Vec::new()).into() }
    }

    /// Compiles NuSMV text that starts `offset` bytes into its document.
    pub fn smv(
        source: &str,
        offset: u32,
        budget: &Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let system = in_document(offset, warnings, |own| {
            System::compile(&smv::parse(source, own)?, budget)
        })?;
        let (variables, symbols) = (system.readable_variables(), system.readable_symbols());
        Ok(Self { variables, symbols, smv: Some((system, offset)), listing: OnceLock::new() })
    }

    /// Lists the states once. The outcome is remembered, unless the budget ran out.
    pub fn list(&self, budget: &Budget) -> Result<Arc<Kripke>, Diagnostic> {
        if let (None, Some((system, offset))) = (self.listing.get(), &self.smv) {
            let mut warnings = Vec::new();
            match in_document(*offset, &mut warnings, |own| smv::list(system, budget, own)) {
                Err(error) if error.is_exhaustion => return Err(error),
                outcome => _ = self.listing.set((outcome.map(Arc::new), warnings)),
            }
        }
        self.listing.get().expect("a drawn model is listed from the start").0.clone()
    }

    pub fn listed(&self) -> Option<&Arc<Kripke>> {
        self.listing.get()?.0.as_ref().ok()
    }

    /// The warnings that listing gave, even if it ended in an error.
    pub fn listing_warnings(&self) -> &[Diagnostic] {
        self.listing.get().map_or(&[], |(_, warnings)| warnings)
    }

    pub fn is_drawn(&self) -> bool {
        self.smv.is_none()
    }
}

/// Runs a step whose spans count from the start of the NuSMV text, and adds `offset` to them.
fn in_document<T>(
    offset: u32,
    warnings: &mut Vec<Diagnostic>,
    step: impl FnOnce(&mut Vec<Diagnostic>) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let shift = |diagnostic: Diagnostic| {
        let Span { start, end } = diagnostic.span;
        Diagnostic { span: Span { start: start + offset, end: end + offset }, ..diagnostic }
    };
    let mut own = Vec::new();
    let outcome = step(&mut own);
    warnings.extend(own.into_iter().map(shift));
    outcome.map_err(shift)
}
