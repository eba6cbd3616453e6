//! The formula: typeset at rest, and a field with completions and operator buttons while it is edited.

use crate::base::{Diagnostic, Span};
use crate::figure::cheapest;
use crate::page::editor::{Completion, Edit, TextField, Vocabulary, complete, on_one_line};
use crate::page::ui::browser::{byte_offset, utf16_offset};
use crate::page::ui::state::{Dialog, DocumentMsg, PageMsg, UiMsg};
use crate::page::ui::widgets::highlighted;
use std::ops::Range;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlTextAreaElement};
use yew::prelude::*;

const LONGEST_ON_ONE_LINE: usize = 80;
/// The field of a longer formula opens over the drawings, so that they stay put.
const LONGEST_IN_PLACE: usize = 240;

/// The symbol, what it types, and its name.
const OPERATORS: [(&str, &str, &str); 14] = [
    ("∀", "forall ", "for all"),
    ("∃", "exists ", "exists"),
    ("□", "G ", "always"),
    ("◇", "F ", "eventually"),
    ("○", "X ", "next"),
    ("U", " U ", "until"),
    ("W", " W ", "weak until"),
    ("R", " R ", "release"),
    ("¬", "!", "not"),
    ("∧", " & ", "and"),
    ("∨", " | ", "or"),
    ("→", " -> ", "implies"),
    ("↔", " <-> ", "if and only if"),
    ("≠", " != ", "differs from"),
];

#[derive(Properties, PartialEq)]
pub struct FormulaBarProps {
    pub formula: String,
    /// As it stands in the document, where it may have several lines.
    pub source: String,
    pub typeset: Option<Html>,
    pub faults: Vec<Diagnostic>,
    pub vocabulary: Vocabulary,
    pub editable: bool,
    pub offers_templates: bool,
    pub dispatch: Callback<PageMsg>,
}

pub enum FormulaBarMsg {
    Typed,
    Key(KeyboardEvent),
    Accept(usize),
    Insert(&'static str),
    Left,
    /// On the typeset formula.
    Clicked(MouseEvent),
}

#[derive(Default)]
pub struct FormulaBar {
    field: NodeRef,
    frame: NodeRef,
    /// As typed. The document has it without its outer spaces.
    draft: String,
    completion: Option<Completion>,
    /// The offer that the arrow keys have moved to.
    marked: Option<usize>,
}

impl FormulaBar {
    fn splice(
        &mut self,
        props: &FormulaBarProps,
        range: Option<Range<usize>>,
        new: &str,
    ) -> Option<()> {
        let field = self.field.cast::<HtmlTextAreaElement>()?;
        let mut text = field.value();
        let selected = byte_offset(&text, field.selection_start().ok()??)
            ..byte_offset(&text, field.selection_end().ok()??);
        let range = range.unwrap_or(selected);
        let new = if text.get(..range.start)?.ends_with(' ') { new.trim_start() } else { new };
        text.get(range.clone())?;
        text.replace_range(range.clone(), new);
        let caret = utf16_offset(&text, range.start + new.len());
        field.set_value(&text);
        field.focus().and(field.set_selection_range(caret, caret)).ok()?;
        self.read_field(props)
    }

    fn read_field(&mut self, props: &FormulaBarProps) -> Option<()> {
        let field = self.field.cast::<HtmlTextAreaElement>()?;
        self.draft = field.value();
        let caret = byte_offset(&self.draft, field.selection_start().ok()??);
        self.completion =
            Some(complete(&self.draft, caret, &props.vocabulary)).filter(|c| !c.offers.is_empty());
        self.marked = None;
        let edit = Edit::Formula(self.draft.clone());
        props.dispatch.emit(DocumentMsg::Typed(TextField::Formula, edit).into());
        Some(())
    }

    /// Starts editing at the place that was clicked.
    fn start_editing(&mut self, props: &FormulaBarProps, event: &MouseEvent) -> Option<()> {
        let clicked = || {
            let piece = piece_at(event)?;
            let (bounds, source) =
                (piece.get_bounding_client_rect(), piece.get_attribute("data-source")?);
            let (from, to) = source.split_once(' ')?;
            let (from, to) = (from.parse::<usize>().ok()?, to.parse::<usize>().ok()?);
            let share =
                ((f64::from(event.client_x()) - bounds.left()) / bounds.width()).clamp(0.0, 1.0);
            let at = from + (to.saturating_sub(from) as f64 * share).round() as usize;
            let before = (from..=at).rev().find_map(|at| props.source.get(..at))?;
            Some(on_one_line(before).len() + usize::from(before.ends_with(char::is_whitespace)))
        };
        let caret = clicked().unwrap_or(props.formula.len());
        let (field, frame) =
            (self.field.cast::<HtmlTextAreaElement>()?, self.frame.cast::<Element>()?);
        let offset = utf16_offset(&props.formula, caret);
        field.set_selection_range(offset, offset).and(field.focus()).ok()?;
        // All letters are equally wide, so the caret is as far down as it is far along.
        let down =
            f64::from(frame.scroll_height()) * caret as f64 / props.formula.len().max(1) as f64;
        frame.set_scroll_top(down as i32 - frame.client_height() / 2);
        Some(())
    }

    fn accept(&mut self, props: &FormulaBarProps, offer: usize) -> Option<()> {
        let Completion { range, offers } = self.completion.take()?;
        self.splice(props, Some(range), offers.get(offer)?)
    }

    fn press(&mut self, props: &FormulaBarProps, event: &KeyboardEvent) -> Option<()> {
        let count = self.completion.as_ref().map_or(0, |completion| completion.offers.len());
        match (event.key().as_str(), self.marked) {
            _ if event.is_composing() => return None,
            ("ArrowDown", _) if count > 0 => {
                self.marked = Some(self.marked.map_or(0, |at| (at + 1) % count))
            }
            ("ArrowUp", _) if count > 0 => {
                self.marked = Some((self.marked.unwrap_or(0) + count - 1) % count)
            }
            ("Tab", marked) if count > 0 && !event.shift_key() => {
                self.accept(props, marked.unwrap_or(0))?
            }
            ("Enter", Some(marked)) if count > 0 => self.accept(props, marked)?,
            ("Escape", _) if count > 0 => self.completion = None,
            ("Enter" | "Escape", _) => self.field.cast::<HtmlTextAreaElement>()?.blur().ok()?,
            ("ArrowLeft" | "ArrowRight" | "Home" | "End", _) => {
                return self.completion.take().map(drop);
            }
            _ => return None,
        }
        event.prevent_default();
        Some(())
    }

    fn helpers(&self, context: &Context<Self>) -> Html {
        let link = context.link();
        let offers = self.completion.iter().flat_map(|completion| &completion.offers).enumerate();
        let offers = offers.map(|(index, offer)| html! {
            <li id={format!("offer-{index}")} role="option" aria-selected={(self.marked == Some(index)).to_string()}
                onclick={link.callback(move |_| FormulaBarMsg::Accept(index))}>{ offer }</li>
        });
        let operators = OPERATORS.iter().map(|&(symbol, typed, name)| {
            html! {
                <button tabindex="-1" aria-label={name} title={format!("{name}: {}", typed.trim())}
                    onclick={link.callback(move |_| FormulaBarMsg::Insert(typed))}>{ symbol }</button>
            }
        });
        let shows = |label: &'static str, dialog: Dialog| {
            let onclick = context
                .props()
                .dispatch
                .reform(move |_| UiMsg::Dialog(Some(dialog.clone())).into());
            html! { <button class="link" tabindex="-1" {onclick}>{ label }</button> }
        };
        // Pressing any of this must leave the focus, and the caret, in the field.
        html! {
            <div class="formula-helpers" onmousedown={|event: MouseEvent| event.prevent_default()}>
                if let Some(typeset) = context.props().typeset.as_ref().filter(|_| context.props().formula.len() <= LONGEST_IN_PLACE) {
                    <p class="math" aria-hidden="true">{ typeset.clone() }</p>
                }
                <div class="operators" role="toolbar" aria-label="Operators">
                    { for operators }if context.props().offers_templates { { shows("Templates…", Dialog::Templates) } }{ shows("Grammar…", Dialog::Grammar) }
                </div>
                <ul id="offers" role="listbox" aria-label="Completions" hidden={self.completion.is_none()}>{ for offers }</ul>
            </div>
        }
    }
}

/// The piece of the typeset formula that was clicked, or else the nearest.
fn piece_at(event: &MouseEvent) -> Option<Element> {
    let target = event.target_dyn_into::<Element>()?;
    let pieces = target.closest(".math").ok()??.query_selector_all("[data-source]").ok()?;
    let pieces = (0..pieces.length()).filter_map(|index| pieces.get(index)?.dyn_into().ok());
    let distance = |piece: &Element| {
        let bounds = piece.get_bounding_client_rect();
        let [x, y] = [event.client_x(), event.client_y()].map(f64::from);
        // A piece on the same line is nearer than one just above.
        let (across, down) =
            (x - bounds.left() - bounds.width() / 2.0, y - bounds.top() - bounds.height() / 2.0);
        across.abs() + 100.0 * (down.abs() - 8.0).max(0.0)
    };
    target.closest("[data-source]").ok()?.or_else(|| cheapest(pieces, distance))
}

impl Component for FormulaBar {
    type Message = FormulaBarMsg;
    type Properties = FormulaBarProps;

    fn create(_: &Context<Self>) -> Self {
        Self::default()
    }

    fn update(&mut self, context: &Context<Self>, message: FormulaBarMsg) -> bool {
        let props = context.props();
        match message {
            FormulaBarMsg::Typed => self.read_field(props),
            FormulaBarMsg::Key(event) => self.press(props, &event),
            FormulaBarMsg::Accept(offer) => self.accept(props, offer),
            FormulaBarMsg::Insert(operator) => self.splice(props, None, operator),
            FormulaBarMsg::Left => {
                (self.draft, self.completion) = (String::new(), None);
                Some(())
            }
            FormulaBarMsg::Clicked(event) => self.start_editing(props, &event),
        }
        .is_some()
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (props, link) = (context.props(), context.link());
        let text =
            if on_one_line(&self.draft) == props.formula { &self.draft } else { &props.formula };
        let indent = (text.len() - text.trim_start().len()) as u32;
        let shifted = |fault: &Diagnostic| Diagnostic {
            span: Span { start: fault.span.start + indent, end: fault.span.end + indent },
            ..fault.clone()
        };
        let faults: Vec<Diagnostic> = props.faults.iter().map(shifted).collect();
        // An error is easier to find, and to mend, in the text as it was typed.
        let at_rest = props.typeset.clone().filter(|_| !faults.iter().any(Diagnostic::is_error));
        let length = match props.formula.len() {
            length if length <= LONGEST_ON_ONE_LINE => "short",
            length if length <= LONGEST_IN_PLACE => "",
            _ => "long",
        };
        html! {
            <div class={classes!("formula", at_rest.is_some().then_some("typeset"), props.editable.then_some("editable"), length)}>
                if let Some(typeset) = at_rest { <p class="math" onclick={link.callback(FormulaBarMsg::Clicked)}>{ typeset }</p> }
                <div class="formula-editor">
                    <div class="formula-field" ref={self.frame.clone()}>
                        <div>
                            <div class="backdrop" aria-hidden="true">{ highlighted(text, &faults) }</div>
                            <textarea id="formula" ref={self.field.clone()} value={text.clone()} disabled={!props.editable} rows="1"
                                aria-label="Formula" placeholder="Type a formula: forall A. exists B. G (a[A] <-> a[B])"
                                aria-autocomplete="list" aria-controls="offers"
                                aria-activedescendant={self.marked.filter(|_| self.completion.is_some()).map(|at| format!("offer-{at}"))}
                                spellcheck="false" autocapitalize="off" autocomplete="off" enterkeyhint="done"
                                oninput={link.callback(|_| FormulaBarMsg::Typed)} onkeydown={link.callback(FormulaBarMsg::Key)}
                                onblur={link.callback(|_| FormulaBarMsg::Left)} />
                        </div>
                    </div>
                    { self.helpers(context) }
                </div>
            </div>
        }
    }
}
