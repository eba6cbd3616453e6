//! A model whose states are listed only when they are asked for.

use super::kripke::{Kind, Kripke};
use super::smv::{self, Paths, System};
use crate::base::{Budget, Diagnostic, Span, set_of};
use std::sync::{Arc, OnceLock};

/// Listing keeps the variables' order and kinds. But it leaves out a NuSMV definition that has no
/// value in some state, along with the symbols that only such definitions could take.
pub struct Model {
    pub variables: Vec<(Arc<str>, Kind)>,
    pub symbols: Vec<Arc<str>>,
    /// `None` for a drawn model.
    smv: Option<SmvModel>,
    listing: OnceLock<ListingOutcome>,
}

struct SmvModel {
    system: Arc<System>,
    /// Of its text in the document.
    offset: u32,
    paths: Paths,
    list: Lister,
    /// The same model under [`Paths::All`], once it is asked for.
    with_all_paths: OnceLock<Arc<Model>>,
}

/// Always [`smv::list`]. Through a pointer, it is left out of a program that reads only drawn models.
type Lister = fn(&System, Paths, &Budget, &mut Vec<Diagnostic>) -> Result<Kripke, Diagnostic>;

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
        let system = in_document(offset, warnings, |own| smv::read(source, budget, own))?;
        Ok(Self::of_system(system.into(), offset, Paths::Fair, smv::list))
    }

    fn of_system(system: Arc<System>, offset: u32, paths: Paths, list: Lister) -> Self {
        let (mut variables, symbols) = (system.readable_variables(), system.readable_symbols());
        variables.extend(smv::added_variable(&system, paths));
        let smv = Some(SmvModel { system, offset, paths, list, with_all_paths: OnceLock::new() });
        Self { variables, symbols, smv, listing: OnceLock::new() }
    }

    /// The model whose traces are all of this one's paths. Those of a drawn model already are.
    pub fn with_all_paths(self: &Arc<Self>) -> Arc<Self> {
        let Some(smv) = self.smv.as_ref().filter(|smv| smv.paths == Paths::Fair) else {
            return self.clone();
        };
        let twin = || Self::of_system(smv.system.clone(), smv.offset, Paths::All, smv.list).into();
        smv.with_all_paths.get_or_init(twin).clone()
    }

    /// The declared name behind one that goes through a parameter of a NuSMV module.
    pub fn declared_name(&self, name: &str) -> Option<String> {
        self.smv.as_ref().map(|smv| smv.system.aliases.resolve(name))
    }

    /// Lists the states once. The outcome is remembered, unless the budget ran out.
    pub fn list(&self, budget: &Budget) -> Result<Arc<Kripke>, Diagnostic> {
        if let (None, Some(SmvModel { system, offset, paths, list, .. })) =
            (self.listing.get(), &self.smv)
        {
            let mut warnings = Vec::new();
            match in_document(*offset, &mut warnings, |own| list(system, *paths, budget, own)) {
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
        diagnostic.moved(|Span { start, end }| Span { start: start + offset, end: end + offset })
    };
    let mut own = Vec::new();
    let outcome = step(&mut own);
    warnings.extend(own.into_iter().map(shift));
    outcome.map_err(shift)
}
