//! The grammar of formulas, on one card.

use super::help::{Definitions, definitions};
use yew::prelude::*;

const GRAMMAR: [Definitions; 4] = [
    (
        "First the traces",
        &[
            ("forall A in M.", "For every trace A of the model M"),
            ("exists B in N.", "There is a trace B of N. With one model, “in” can be left out."),
            ("up to stuttering.", "The traces may wait for each other. Then there is no X."),
        ],
    ),
    (
        "Then what they read",
        &[
            ("a[A]", "The proposition or variable a, on the trace A"),
            ("p.pc[A]  m[2][A]", "A module’s variable, and an array’s element"),
            ("= != < <= > >=", "Comparisons: n[A] < n[B], act[A] = wait"),
            ("+ - * / mod", "Integer arithmetic"),
        ],
    ),
    (
        "Time",
        &[
            ("X φ", "φ holds at the next step"),
            ("F φ", "φ holds now or at some later step"),
            ("G φ", "φ holds now and at every later step"),
            ("φ U ψ", "ψ comes, and φ holds until then"),
            ("φ W ψ", "The same, or φ holds for ever"),
            ("φ R ψ", "ψ holds up to and at the first φ, or for ever"),
        ],
    ),
    (
        "Binding, tightest first",
        &[
            ("= <  …", "Comparisons"),
            ("! X F G", "Not, and the one-place operators of time"),
            ("U W R", "They group to the right"),
            ("&  xor  |", "And, then exclusive or, then or"),
            ("->  <->", "Implies, then if and only if"),
        ],
    ),
];

pub fn grammar() -> Html {
    html! { <>
        <div class="grammar">{ definitions(&GRAMMAR) }</div>
        <h3>{ "An example" }</h3>
        <p><code>{ "forall A. exists B. G (out[A] = out[B] & !secret[B])" }</code></p>
        <p>{ "A paper’s symbols and LaTeX can be pasted as they are. " }<a href="docs/language.html" target="_blank">{ "The whole language" }</a></p>
    </> }
}
