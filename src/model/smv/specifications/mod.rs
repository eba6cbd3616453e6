//! A file's own `LTLSPEC`s and `INVARSPEC`s, as formulas over one trace of its model.
//!
//! Formulas have fewer operators than NuSMV. A part that they cannot express gets a name in the model,
//! by a few added lines. Read this file first, then `translate.rs`.

mod additions;
mod direct;
mod translate;

use super::compile::{Compiler, Entity, InstanceId, Scope, TimeFrame};
use super::explore::Paths;
use super::reading::Reading;
use super::syntax::{Operator, Property, SmvResult, parse_property};
use crate::base::{Budget, Diagnostic, Order, Span, bail};
use crate::model::kripke::Value;
use std::{collections::BTreeMap, sync::Arc};
use translate::Translator;

/// A formula whose operators all have a counterpart in a check.
#[derive(Clone)]
pub enum Ltl {
    Constant(Value),
    Variable(Arc<str>),
    Apply(Operator, Vec<Ltl>),
}

/// A specification of a module, for one of the module's instances.
pub struct Specification {
    /// From its keyword to its end.
    pub span: Span,
    /// As it is written, on one line.
    pub text: String,
    /// Empty for the main one.
    pub instance: String,
    /// What must hold and on which paths, or why it cannot be checked.
    pub reading: SmvResult<(Ltl, Paths)>,
}

pub struct OwnSpecifications {
    /// In the order of the text.
    pub specifications: Vec<Specification>,
    /// Every specification in the text, those of unused modules too.
    pub spans: Vec<Span>,
    /// The lines that the formulas need in the model, by where they go.
    pub additions: BTreeMap<u32, Vec<String>>,
}

impl OwnSpecifications {
    /// An error lies in the model.
    pub fn read(source: &str, budget: &Budget) -> SmvResult<Self> {
        let Reading { modules, system, dashes } = Reading::new(source, budget)?;
        let written = modules.iter().flat_map(|module| &module.specifications);
        let spans = Vec::from_iter(written.map(|each| each.1));
        let properties = Vec::from_iter(spans.iter().map(|&it| parse_property(source, it, dashes)));
        let compiler = Compiler::of_model(&modules, budget)?;
        let mut translator = Translator::new(compiler, source, dashes);
        let (mut specifications, mut needs) = (Vec::new(), Vec::new());
        for (owner, module) in translator.compiler.instance_modules() {
            for &(keyword, span) in &module.specifications {
                let property = &properties[spans.partition_point(|it| it.start < span.start)];
                let reading = property.as_ref().map_err(Clone::clone).and_then(|property| {
                    translator.instance = context(&mut translator.compiler, property, owner)?;
                    match keyword {
                        "LTLSPEC" => Ok((translator.ltl(&property.formula)?, Paths::Fair)),
                        _ => translator.invariant(&property.formula, system.has_only_traces()),
                    }
                });
                let instance = translator.compiler.names.instances[owner].name.clone();
                let text = translator.one_line(span).trim_end_matches([';', ' ']).to_owned();
                specifications.push(Specification { span, text, instance, reading });
                needs.push(std::mem::take(&mut translator.additions));
            }
        }
        let are_partial = additions::find_partial(source, &needs, budget);
        for (each, _) in specifications.iter_mut().zip(are_partial).filter(|it| it.1) {
            let why = "a part of it has no value in some reachable state";
            each.reading = each.reading.clone().and(Err(Diagnostic::error(each.span, why)));
        }
        let kept = needs.iter().zip(&specifications).filter(|it| it.1.reading.is_ok());
        let additions = additions::by_place(kept.flat_map(|it| it.0));
        specifications.order_by_key(|each| each.span.start);
        Ok(Self { specifications, spans, additions })
    }
}

/// The instance whose names a property of `owner` uses.
fn context<'a>(
    compiler: &mut Compiler<'a>,
    property: &'a Property<'a>,
    owner: InstanceId,
) -> SmvResult<InstanceId> {
    let Some(path) = &property.context else { return Ok(owner) };
    let name = compiler.full_name(path, Scope { instance: owner, frame: TimeFrame::Source })?;
    match compiler.names.entity(&name) {
        Some(Entity::Instance(instance)) => Ok(instance),
        _ => bail!(path.span, "`{name}` is not a module instance"),
    }
}

/// What to put in the place of a span of `source`, so that it is a comment and what follows is not.
pub fn commented_out(source: &str, span: Span) -> String {
    let rest = source[span.end as usize..].lines().next().unwrap_or_default().trim_start();
    let ending = if rest.is_empty() || rest.starts_with("--") { "" } else { "\n" };
    format!("-- {}{ending}", source[span.range()].replace('\r', " ").replace('\n', "\n-- "))
}
