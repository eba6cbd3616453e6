//! Writes a well-known property for the variables of one of the document's models.

use crate::base::toggle;
use crate::page::editor::{Edit, KnownVariable, RoleVariables, TEMPLATES, Template, Vocabulary};
use crate::page::ui::state::{PageMsg, UiMsg};
use crate::page::ui::widgets::{choice, highlighted, sentence};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct TemplatesProps {
    /// One for each model.
    pub vocabularies: Vec<Vocabulary>,
    /// The chosen check has a formula, which is then kept.
    pub has_formula: bool,
    pub dispatch: Callback<PageMsg>,
}

pub enum TemplatesMsg {
    Choose(Template),
    /// For the first or the second trace.
    Model(usize, usize),
    Toggle(usize, KnownVariable),
}

pub struct Templates {
    template: Template,
    models: [usize; 2],
    /// `None` while it is the template's own guess.
    assigned: Option<RoleVariables>,
}

impl Templates {
    /// A refinement can only compare what both of its models have.
    fn variables(&self, template: Template, props: &TemplatesProps) -> Vec<KnownVariable> {
        let [own, other] =
            self.models.map(|it| props.vocabularies.get(it).map_or(&[][..], |it| &it.variables));
        let is_shared = |a: &KnownVariable| other.iter().any(|b| a.name == b.name && a.is_like(b));
        own.iter().filter(|it| template != Template::Refinement || is_shared(it)).cloned().collect()
    }

    fn assigned(&self, template: Template, props: &TemplatesProps) -> RoleVariables {
        let chosen = self.assigned.clone().filter(|_| template == self.template);
        chosen.unwrap_or_else(|| template.guess_roles(&self.variables(template, props)))
    }
}

impl Component for Templates {
    type Message = TemplatesMsg;
    type Properties = TemplatesProps;

    fn create(context: &Context<Self>) -> Self {
        let second = usize::from(context.props().vocabularies.len() > 1);
        Self { template: TEMPLATES[0], models: [0, second], assigned: None }
    }

    /// Another tab may have changed the models.
    fn changed(&mut self, context: &Context<Self>, _: &TemplatesProps) -> bool {
        *self = Self { template: self.template, ..<Self as Component>::create(context) };
        true
    }

    fn update(&mut self, context: &Context<Self>, message: TemplatesMsg) -> bool {
        let mut assigned = self.assigned(self.template, context.props());
        self.assigned = None;
        match message {
            TemplatesMsg::Choose(template) => self.template = template,
            TemplatesMsg::Model(trace, model) => self.models[trace] = model,
            TemplatesMsg::Toggle(role, variable) => {
                assigned[1 - role].retain(|it| *it != variable);
                toggle(variable, &mut assigned[role]);
                self.assigned = Some(assigned);
            }
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (props, link, chosen) = (context.props(), context.link(), self.template);
        let names =
            Vec::from_iter(props.vocabularies.iter().flat_map(|it| it.models.first().cloned()));
        let fill = |template: Template| match self.variables(template, props)[..] {
            [] if template == Template::Refinement => {
                Err("It needs two models with a variable in common.".into())
            }
            [] => Err("It needs a model whose states have labels.".into()),
            _ => template.fill(self.models.map(|it| &*names[it]), &self.assigned(template, props)),
        };
        let entry = |template: Template| {
            html! {
                <li><button aria-pressed={(template == chosen).to_string()} onclick={link.callback(move |_| TemplatesMsg::Choose(template))}>
                    <strong>{ template.name() }</strong>{ " " }
                    <small>{ sentence(&fill(template).map_or_else(|why| why, |it| it.meaning)) }</small>
                </button></li>
            }
        };
        let (variables, assigned) = (self.variables(chosen, props), self.assigned(chosen, props));
        let chip = |role: usize, variable: &KnownVariable| {
            let (own, is_on) = (variable.clone(), assigned[role].contains(variable));
            html! {
                <button class="chip" aria-pressed={is_on.to_string()} onclick={link.callback(move |_| TemplatesMsg::Toggle(role, own.clone()))}>{ &variable.name }</button>
            }
        };
        let model = |trace: usize, label: &'static str| {
            html! {
                <label>{ label }{ " " }{ choice(label, names.iter().cloned(), self.models[trace], link.callback(move |it| TemplatesMsg::Model(trace, it))) }</label>
            }
        };
        let (formula, has_formula) = (fill(chosen).ok().map(|it| it.formula), props.has_formula);
        let onclick = formula.clone().map(|formula| {
            let dispatch = props.dispatch.clone();
            Callback::from(move |_| {
                dispatch.emit(
                    if has_formula { Edit::AddCheck } else { Edit::Formula }(formula.clone())
                        .into(),
                );
                dispatch.emit(UiMsg::Dialog(None).into());
            })
        });
        html! {
            <div class="templates">
                <ul>{ for TEMPLATES.map(entry) }</ul>
                <div>
                    if names.len() > 1 {
                        <p class="models">{ model(0, "Model") }if chosen == Template::Refinement { { model(1, "Specification") } }</p>
                    }
                    for (index, role) in chosen.roles().iter().enumerate() {
                        <h3>{ role.name }</h3>
                        <div class="roles" role="group" aria-label={role.name}>{ for variables.iter().map(|it| chip(index, it)) }</div>
                    }
                    if props.vocabularies.get(self.models[0]).is_some_and(Vocabulary::is_full) {
                        <small>{ "These are the model’s first variables. Others can be typed into the formula." }</small>
                    }
                    if let Some(formula) = &formula { <div class="backdrop preview">{ highlighted(formula, &[]) }</div> }
                    <button class="primary" disabled={onclick.is_none()} {onclick}>{ if has_formula { "Add as a new check" } else { "Use this formula" } }</button>
                </div>
            </div>
        }
    }
}
