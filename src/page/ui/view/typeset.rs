//! Formulas as the paper prints them, with each trace in its colour.

use crate::logic::{Expr, Node, Notation, UnaryOp};
use crate::page::ui::state::{PageState, PlaybackMsg};
use crate::page::ui::widgets::{subscript, trace_class};
use crate::page::{editor::Edit, playback::Hover};
use crate::text::document::{Formula, Reference};
use crate::{base::Diagnostic, reason::words::capitalized};
use yew::prelude::*;

/// A longer formula is shown as it was typed.
const MOST_NODES: usize = 600;
const LONGEST_IN_LARGE_TYPE: usize = 120;
const MOST_VARIABLES_IN_A_ROW: usize = 4;

pub struct Typesetter<'a> {
    page: &'a PageState,
    formula: &'a Formula,
    /// The body's subtrees, parents before children, which is how a story numbers them.
    nodes: Vec<&'a Expr<Reference>>,
    warnings: Vec<Diagnostic>,
    /// Where the formula starts in the text.
    start: u32,
}

impl<'a> Typesetter<'a> {
    pub fn new(page: &'a PageState) -> Option<Self> {
        let check = page.workspace().check()?;
        let (formula, start) = (check.formula.as_ref()?, check.formula_span.start);
        let mut nodes = Vec::new();
        formula.body.walk(&mut |node| nodes.push(node));
        let mut warnings =
            Vec::from_iter(page.diagnostics().into_iter().filter(|it| !it.is_error()));
        // A mistyped name is reported once, and marked wherever it stands.
        for warning in warnings.clone() {
            if let Some((_, Edit::Respell(changes))) = page.workspace().remedy(&warning) {
                warnings.extend(
                    changes.into_iter().map(|(span, _)| Diagnostic { span, ..warning.clone() }),
                );
            }
        }
        Some(Self { page, formula, nodes, warnings, start })
    }

    /// Says where a click puts the caret: between these bytes of the formula's text.
    fn source(&self, from: u32, to: u32) -> String {
        format!("{} {}", from.saturating_sub(self.start), to.saturating_sub(self.start))
    }

    pub fn formula(&self) -> Option<Html> {
        let binders = self.formula.prefix.iter().enumerate().map(|(trace, binder)| {
            let model = binder.model.as_ref().map(|model| format!("\u{2009}∈\u{2009}{}", model.text));
            let end = binder.model.as_ref().unwrap_or(&binder.trace).span.end;
            html! { <>
                <span class="binder" data-source={self.source(binder.trace.span.start, end)}>
                    <span class={classes!("trace", trace_class(trace))}>{ binder.quantifier.sign() }<i>{ &*binder.trace.text }</i></span>
                    { model.unwrap_or_default() }{ "." }
                </span>
                { " " }
            </> }
        });
        let clause = self.formula.timing.clause().trim_end();
        let is_long = self.page.workspace().formula_line().len() > LONGEST_IN_LARGE_TYPE;
        (self.nodes.len() <= MOST_NODES).then(|| html! {
            <span class={classes!(is_long.then_some("long"))}>
                { for binders }if !clause.is_empty() { <span class="clause">{ clause }</span>{ " " } }<span class="body">{ self.tree(&self.formula.body, &mut 0, true) }</span>
            </span>
        })
    }

    /// One subformula, for the timeline.
    pub fn part(&self, node: usize) -> Html {
        let is_long = |expr: &Expr<Reference>| expr.variables().len() > MOST_VARIABLES_IN_A_ROW;
        let is_invariant = matches!(self.formula.body.node, Node::Unary(UnaryOp::Globally, _));
        match self.nodes.get(node) {
            Some(expr) if node == 0 && is_long(expr) => "the whole body".into(),
            Some(expr) if node == 1 && is_invariant && is_long(expr) => {
                "all that is under □".into()
            }
            Some(expr) if self.nodes.len() <= MOST_NODES => self.tree(expr, &mut { node }, false),
            _ => format!("part {node}").into(),
        }
    }

    pub fn hover(&self, node: usize) -> Option<Hover> {
        let variables =
            self.nodes.get(node)?.variables().into_iter().filter_map(|each| self.split(each));
        Some(Hover::Part(node, variables.map(|(name, trace)| (trace, name.to_owned())).collect()))
    }

    fn split<'r>(&self, reference: &'r Reference) -> Option<(&'r str, usize)> {
        self.formula.prefix.iter().enumerate().find_map(|(trace, binder)| {
            match reference.trace.as_ref() == Some(&binder.trace) {
                true => Some((&*reference.name, trace)),
                false => Some((reference.subscripted_by(&binder.trace.text)?, trace)),
            }
        })
    }

    fn tree(&self, expr: &Expr<Reference>, next_node: &mut usize, is_linked: bool) -> Html {
        let node = std::mem::replace(next_node, *next_node + 1);
        let operands = expr.children().enumerate().map(|(index, child)| {
            let operand = self.tree(child, next_node, is_linked);
            let bracket = |sign: &str, at: u32| html! { <span data-source={self.source(at, at)}>{ sign }</span> };
            if expr.brackets(index, child) {
                html! { <>{ bracket("(", child.span.start) }{ operand }{ bracket(")", child.span.end) }</> }
            } else {
                operand
            }
        });
        let spans = Vec::from_iter(expr.children().map(|child| child.span));
        let joined = |operands: Vec<Html>, symbol: &'static str| {
            let pieces = operands.into_iter().enumerate().map(|(index, operand)| html! { <>
                if index > 0 {
                    <span class="infix" data-source={self.source(spans[index - 1].end, spans[index].start)}>{ format!(" {symbol} ") }</span>
                }
                { operand }
            </> });
            pieces.collect::<Html>()
        };
        let content = match &expr.node {
            Node::Constant(value) => html! { <span class="constant">{ value.to_string() }</span> },
            Node::Variable(reference) => match self.split(reference) {
                Some((name, trace)) => html! {
                    <><i>{ name }</i>{ subscript(trace, &self.formula.prefix[trace].trace.text) }</>
                },
                None => html! { <span class="constant">{ reference.to_string() }</span> },
            },
            Node::Unary(op, _) => {
                html! { <><span class="prefix" data-source={self.source(expr.span.start, expr.span.start)}>{ op.symbol(Notation::Unicode) }</span>{ for operands }</> }
            }
            Node::Binary(op, ..) => joined(operands.collect(), op.symbol(Notation::Unicode)),
            Node::Chain(op, _) => joined(operands.collect(), op.symbol(Notation::Unicode)),
        };
        if !is_linked {
            return content;
        }
        let has_row = self.page.run().is_some_and(|run| run.parts.iter().any(|it| it.node == node));
        let is_lit = matches!(self.page.playback.hover, Some(Hover::Part(lit, _)) if lit == node);
        let onpointerover = has_row.then(|| {
            let hover = self.hover(node);
            self.page.callback(move |event: PointerEvent| {
                event.stop_propagation();
                PlaybackMsg::Hover(hover.clone())
            })
        });
        let is_about =
            |it: &&Diagnostic| it.span.start <= expr.span.start && expr.span.end <= it.span.end;
        let warning = self.warnings.iter().find(is_about).filter(|_| spans.is_empty());
        html! {
            <span class={classes!("part", is_lit.then_some("lit"), warning.map(|_| "warned"))} {onpointerover}
                data-source={spans.is_empty().then(|| self.source(expr.span.start, expr.span.end))}
                data-tip={warning.map(|it| capitalized(&it.message.replace('`', "")))}
                onpointerout={has_row.then(|| self.page.hovers(None))}>{ content }</span>
        }
    }
}
