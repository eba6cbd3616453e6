//! The engine and prophecy, and each SAT query with its clauses.

use crate::base::joined;
use crate::engine::{Method, Query};
use crate::page::ui::{browser::field, state::*};
use crate::page::{editor::Edit, playback::count, service::Clauses};
use yew::prelude::*;

const ENGINES: [(&str, &str); 3] = [
    ("auto", "The fastest verdict, and a witness from the SAT solver where it can give one"),
    ("sat", "Only the paper’s encodings, on the SAT solver"),
    ("exact", "No SAT solver"),
];

pub fn encoding(page: &PageState) -> Html {
    let checking = &page.checking;
    html! { <>
        { settings(page) }
        if checking.queries.is_empty() && matches!(checking.outcome, CheckOutcome::Answer(..)) {
            <p class="technique">{ "This answer needed no SAT query." }</p>
        }
        if !checking.queries.is_empty() { <p class="technique">{ legend(page) }</p> }
        <ol class="queries">{ for checking.queries.iter().enumerate().map(|(index, each)| query(page, index, each)) }</ol>
    </> }
}

fn legend(page: &PageState) -> String {
    let blocks = page.traces.chunk_by(|a, b| a.quantifier == b.quantifier).zip(["P", "Q"]);
    let meanings = blocks.map(|(block, letter)| {
        format!("{letter} is {}", joined(block.iter().map(|info| &info.model), " × "))
    });
    format!("In the paper’s terms, {}.", joined(meanings, " and "))
}

fn settings(page: &PageState) -> Html {
    let workspace = page.workspace();
    let Some(check) = workspace.check() else {
        return html! { <p>{ "There is no formula yet." }</p> };
    };
    let written = |line| workspace.setting_line(line).unwrap_or("auto".into());
    let engine = written(check.engine.as_ref().map(|line| line.span)).to_lowercase();
    let prophecy = written(check.prophecy.as_ref().map(|line| line.span));
    let chip = |label: &'static str, title: &'static str, current: &str, edit: fn(_) -> Edit| {
        html! {
            <button class="chip" {title} aria-pressed={(label == current).to_string()}
                onclick={page.sends(edit(label.into()))}>{ label }</button>
        }
    };
    let onchange = page.callback(|event: Event| Edit::Prophecy(field(&event).value()));
    let custom =
        if matches!(prophecy.as_str(), "auto" | "none") { String::new() } else { prophecy.clone() };
    html! { <>
        <div class="setting" role="group" aria-label="Engine">
            <span>{ "Engine" }</span>{ for ENGINES.map(|(label, title)| chip(label, title, &engine, Edit::Engine)) }
        </div>
        <div class="setting" role="group" aria-label="Prophecy">
            <span>{ "Prophecy" }</span>
            { chip("auto", "The least lookahead that gives a simulation", &prophecy, Edit::Prophecy) }
            { chip("none", "No lookahead", &prophecy, Edit::Prophecy) }
            <span class="grows">
                <input key={custom.clone()} class="own-undo" aria-label="Lookahead" placeholder="or: X X a" ~defaultValue={custom} {onchange} spellcheck="false" />
            </span>
        </div>
    </> }
}

fn query(page: &PageState, index: usize, query: &Query) -> Html {
    let opened = page.checking.opened_query.as_ref().filter(|(open, _)| *open == index);
    let method = match query.method {
        Method::SimAe => "SIM_AE",
        Method::SimAeProphecy => "SIM_AE with prophecy",
        Method::SimEa => "SIM_EA",
        Method::Unrolling | Method::Automata => "Unrolling",
    };
    let result = query.satisfiable.map_or("stopped", |sat| if sat { "sat" } else { "unsat" });
    let (variables, clauses) = (count(query.variables, "variable"), count(query.clauses, "clause"));
    let size = format!("{variables}, {clauses}, {:.1} ms", query.milliseconds);
    html! {
        <li>
            <button class="query" aria-expanded={opened.is_some().to_string()} onclick={page.sends(CheckMsg::ToggleQuery(index))}>
                <span><strong>{ method }</strong>{ ": " }{ &query.bound }<small>{ size }</small></span>
                <span class={classes!("result", result)}>{ result }</span>
            </button>
            if let Some((_, listed)) = opened {
                if let Some(listed) = listed { { listing(page, listed) } } else { <p class="progress">{ "Listing the clauses…" }</p> }
            }
        </li>
    }
}

fn listing(page: &PageState, listed: &Clauses) -> Html {
    html! {
        <div class="clauses">
            for group in &listed.groups {
                <details>
                    <summary>
                        <strong>{ &group.number }</strong>{ " " }{ &group.meaning }{ " " }
                        <small>{ if group.count == 0 { "by construction".into() } else { count(group.count, "clause") } }</small>
                    </summary>
                    for clause in &group.clauses { <code>{ clause }</code> }
                    if group.count > group.clauses.len() { <small>{ "The rest are in the DIMACS file." }</small> }
                </details>
            }
            <button class="outlined" onclick={page.sends(Export::Dimacs)}>{ "Download DIMACS" }</button>
        </div>
    }
}
