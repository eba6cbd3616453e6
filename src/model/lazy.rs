//! A model whose states are listed only when they are asked for.

use super::kripke::{Kind, Kripke};
use super::smv::Paths;
use super::text::{Compiled, GoesOn, Language, Source};
use crate::base::{Budget, Diagnostic, Span, set_of};
use std::sync::{Arc, OnceLock};

/// Listing keeps the variables' order and kinds. But it leaves out a NuSMV definition that has no
/// value in some state, along with the symbols that only such definitions could take.
pub struct Model {
    pub variables: Vec<(Arc<str>, Kind)>,
    pub symbols: Vec<Arc<str>>,
    /// `None` for a drawn model.
    text: Option<TextModel>,
    listing: OnceLock<ListingOutcome>,
}

struct TextModel {
    compiled: Arc<dyn Compiled>,
    /// Of its text in the document.
    offset: u32,
    paths: Paths,
    /// The same model under [`Paths::All`], once it is asked for.
    with_all_paths: OnceLock<Arc<Model>>,
    /// Set once [`Model::list_while`] has given up on it.
    is_large: OnceLock<()>,
}

/// With the warnings that listing gave.
type ListingOutcome = (Result<Arc<Kripke>, Diagnostic>, Vec<Diagnostic>);

impl Model {
    pub fn drawn(kripke: impl Into<Arc<Kripke>>) -> Self {
        let kripke = kripke.into();
        let variables = kripke.variables.iter().map(|each| (each.name().clone(), each.kind()));
        let (variables, symbols) = (variables.collect(), set_of(kripke.symbols().cloned()));
        Self { variables, symbols, text: None, listing: (Ok(kripke), Vec::new()).into() }
    }

    /// Compiles text that starts `offset` bytes into its document.
    pub fn of_text(
        language: Language,
        source: &str,
        offset: u32,
        budget: &Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let compiled = in_document(offset, warnings, |own| language.compile(source, budget, own))?;
        Ok(Self::of_compiled(compiled, offset, Paths::Fair))
    }

    fn of_compiled(compiled: Arc<dyn Compiled>, offset: u32, paths: Paths) -> Self {
        let (variables, symbols) = (compiled.variables(paths), compiled.symbols());
        let (with_all_paths, is_large) = Default::default();
        let text = Some(TextModel { compiled, offset, paths, with_all_paths, is_large });
        Self { variables, symbols, text, listing: OnceLock::new() }
    }

    /// The model whose traces are all of this one's paths. Those of a drawn model already are.
    pub fn with_all_paths(self: &Arc<Self>) -> Arc<Self> {
        let Some(text) = self.text.as_ref().filter(|text| text.paths == Paths::Fair) else {
            return self.clone();
        };
        let twin = || Self::of_compiled(text.compiled.clone(), text.offset, Paths::All).into();
        text.with_all_paths.get_or_init(twin).clone()
    }

    /// The declared name behind another name for the same variable.
    pub fn declared_name(&self, name: &str) -> Option<String> {
        self.text.as_ref().map(|text| text.compiled.declared_name(name))
    }

    /// Lists the states once. The outcome is remembered, unless the budget ran out.
    pub fn list(&self, budget: &Budget) -> Result<Arc<Kripke>, Diagnostic> {
        self.list_unless_stopped(budget, &|_| true).inspect_err(|error| {
            if error.is_past_limit {
                _ = self.listing.set((Err(error.clone()), Vec::new()));
            }
        })
    }

    /// Lists the states, unless `goes_on` gives up or they pass the limit. The model is then *large*.
    pub fn list_while(&self, budget: &Budget, goes_on: GoesOn) -> Result<(), Diagnostic> {
        match self
            .text
            .as_ref()
            .filter(|_| !self.is_large())
            .map(|it| (it, self.list_unless_stopped(budget, goes_on)))
        {
            Some((text, Err(error))) if error.is_past_limit => _ = text.is_large.set(()),
            Some((_, Err(error))) => return Err(error),
            _ => {}
        }
        Ok(())
    }

    fn list_unless_stopped(
        &self,
        budget: &Budget,
        goes_on: GoesOn,
    ) -> Result<Arc<Kripke>, Diagnostic> {
        if let (None, Some(TextModel { compiled, offset, paths, .. })) =
            (self.listing.get(), &self.text)
        {
            let mut warnings = Vec::new();
            match in_document(*offset, &mut warnings, |own| {
                compiled.list(*paths, budget, goes_on, own)
            }) {
                Err(error) if error.is_exhaustion || error.is_past_limit => return Err(error),
                outcome => _ = self.listing.set((outcome.map(Arc::new), warnings)),
            }
        }
        self.listing.get().expect("a drawn model is listed from the start").0.clone()
    }

    /// It is large, and has not been listed in spite of that.
    pub fn is_unlisted(&self) -> bool {
        self.is_large() && self.listed().is_none()
    }

    fn is_large(&self) -> bool {
        self.text.as_ref().is_some_and(|text| text.is_large.get().is_some())
    }

    pub(super) fn source(&self) -> Source<'_> {
        match &self.text {
            Some(text) => text.compiled.source(text.paths),
            None => Source::Listed(self.listed().expect("a drawn model is listed from the start")),
        }
    }

    /// For what concerns the whole model.
    pub fn span(&self) -> Span {
        let span = match self.source() {
            Source::Listed(_) => Span::default(),
            Source::Smv(system, _) => system.span,
            Source::Program(program, _) => program.span,
        };
        self.placed(Diagnostic::error(span, "")).span
    }

    /// Moves a diagnostic whose spans count from the start of the model's text into the document.
    pub(super) fn placed(&self, diagnostic: Diagnostic) -> Diagnostic {
        shifted(diagnostic, self.text.as_ref().map_or(0, |text| text.offset))
    }

    pub fn listed(&self) -> Option<&Arc<Kripke>> {
        self.listing.get()?.0.as_ref().ok()
    }

    /// The warnings that listing gave, even if it ended in an error.
    pub fn listing_warnings(&self) -> &[Diagnostic] {
        self.listing.get().map_or(&[], |(_, warnings)| warnings)
    }

    pub fn is_drawn(&self) -> bool {
        self.text.is_none()
    }
}

fn shifted(diagnostic: Diagnostic, offset: u32) -> Diagnostic {
    diagnostic.moved(|Span { start, end }| Span { start: start + offset, end: end + offset })
}

/// Runs a step whose spans count from the start of the model's text, and adds `offset` to them.
fn in_document<T>(
    offset: u32,
    warnings: &mut Vec<Diagnostic>,
    step: impl FnOnce(&mut Vec<Diagnostic>) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let shift = |diagnostic| shifted(diagnostic, offset);
    let mut own = Vec::new();
    let outcome = step(&mut own);
    warnings.extend(own.into_iter().map(shift));
    outcome.map_err(shift)
}
