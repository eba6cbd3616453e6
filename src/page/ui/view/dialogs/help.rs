//! The shortcuts, the manual, and the credits.

use yew::prelude::*;

/// A heading, and terms with their meanings.
pub type Definitions = (&'static str, &'static [(&'static str, &'static str)]);

const SHORTCUTS: [Definitions; 4] = [
    (
        "Drawing with a pointer",
        &[
            ("Double-click", "Add a state, or name and label one"),
            ("Drag a state", "Move it"),
            ("Drag from its rim", "An edge, a loop, or a new successor"),
            ("Shift + click or drag", "Select several"),
            ("Drag the background", "Pan"),
            ("Wheel or pinch", "Zoom"),
        ],
    ),
    (
        "Playback",
        &[
            ("Space", "Play or pause"),
            ("→ ←", "Step"),
            ("PageDown, PageUp", "Step; when presenting, on to the next check"),
            ("Home, End", "Go to the first or the last step"),
            ("[ ]", "Slower, faster"),
        ],
    ),
    (
        "Drawing with keys",
        &[
            ("↓ ↑", "Select the next or previous state"),
            ("N", "New state, after the selected one"),
            ("E, ↓ ↑, Enter", "Add or remove an edge"),
            ("L", "Add a loop"),
            ("I", "Initial, or not"),
            ("Enter", "Name and labels"),
            ("Shift + arrows", "Move"),
            ("Delete", "Delete (also Backspace)"),
            ("+ − 0", "Zoom in, zoom out, fit"),
            ("T", "Tidy the layout"),
        ],
    ),
    (
        "With Ctrl or ⌘",
        &[
            ("Z, Shift + Z", "Undo, redo"),
            ("A, C, X, V, D", "Select all, copy, cut, paste, duplicate"),
            ("O, S", "Open files, save as a file"),
        ],
    ),
];

const PAGES: [(&str, &str); 14] = [
    ("page", "Using the page"),
    ("workbench", "Values, long traces and walks"),
    ("language", "The language"),
    ("programs", "Programs"),
    ("stuttering", "Traces that do not keep step"),
    ("large-models", "Models too large to list"),
    ("nusmv", "NuSMV"),
    ("other-tools", "Other tools’ files"),
    ("command-line", "The command line"),
    ("checking", "How the checking works"),
    ("teaching", "Teaching"),
    ("hosting", "Hosting"),
    ("performance", "Performance"),
    ("architecture", "Architecture"),
];

pub fn definitions(tables: &[Definitions]) -> Html {
    html! {
        <div class="shortcuts">
            for (heading, rows) in tables {
                <section>
                    <h3>{ *heading }</h3>
                    <dl>for (term, meaning) in *rows { <div><dt>{ *term }</dt><dd>{ *meaning }</dd></div> }</dl>
                </section>
            }
        </div>
    }
}

pub fn help() -> Html {
    let page = |file: &str, title: &str| html! { <a href={format!("docs/{file}.html")} target="_blank">{ title }</a> };
    html! { <>
        { definitions(&SHORTCUTS) }
        <h3>{ "The manual" }</h3>
        <p class="manual">{ for PAGES.map(|(file, title)| page(file, title)) }</p>
        <h3>{ "Credits" }</h3>
        <p>
            { "Lockstep implements " }<cite>{ "Efficient Loop Conditions for Bounded Model Checking Hyperproperties" }</cite>
            { " by Tzu-Han Hsu, César Sánchez, Sarai Sheinvald and Borzoo Bonakdarpour (TACAS 2023). It is free software under \
               MIT OR Apache-2.0. Its SAT solver is splr, under MPL-2.0; see all " }{ page("licences", "third-party licences") }{ "." }
        </p>
    </> }
}
