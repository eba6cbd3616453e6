//! Each construction against the automaton that it complements.

use super::random::{self, Case, Model};
use super::with_seeds;
use crate::base::Budget;
use crate::engine::automata::complement::{Construction, Operand};
use crate::engine::automata::reduction::{Reduced, reduce};
use crate::engine::automata::{
    automaton::Automaton, build::AutomatonBuilder, context::Context, formula::FormulaId,
    search::word::is_accepted,
};
use std::collections::BTreeMap;

fn operand(context: &mut Context, formula: FormulaId, is_reduced: bool) -> Operand {
    let mut automaton = AutomatonBuilder::default().automaton(context, formula).unwrap();
    if is_reduced {
        let Reduced { table, class, simulators } =
            reduce(context, formula, &mut *automaton, u64::MAX).unwrap().unwrap();
        return Operand { automaton: Box::new(table), class, simulators };
    }
    Operand { automaton, class: context.formulas[formula].class, simulators: Default::default() }
}

#[test]
fn an_automaton_and_its_complement_split_the_lassos_between_them() {
    use Construction::{Breakpoints, Safra, Subsets};
    let mut outcomes = BTreeMap::<_, usize>::new();
    let budget = Budget::unlimited();
    with_seeds(300, |rng| {
        let depth = rng.usize(2..=3);
        let case = Case::new(rng, 2, depth, |rng| Model::branching(rng, 5));
        let question = case.question();
        let context = &mut Context::new(&question, &[], &budget);
        let body = context.translate().unwrap();
        if context.formulas[body].traces.len() < 2 {
            return;
        }
        let formula = context.formulas.exists(&[1], body);
        let words = [(); 5].map(|()| [(0, random::lasso(rng, &question.traces[0].model))]);
        let language = |context: &mut Context, mut automaton: Box<dyn Automaton>| {
            words.each_ref().map(|word| is_accepted(context, &mut *automaton, word).unwrap())
        };
        let original = operand(context, formula, false).automaton;
        let accepted = language(context, original);
        for is_reduced in [false, true] {
            let Operand { automaton, class, .. } = operand(context, formula, is_reduced);
            assert_eq!(language(context, automaton), accepted, "{}", case.text());
            let cheapest = Construction::cheapest_for(class);
            for construction in [Subsets, Breakpoints, Safra].into_iter().filter(|&c| c >= cheapest)
            {
                let operand = operand(context, formula, is_reduced);
                let complement = construction.apply(context, &[1], formula, operand).unwrap();
                let rejected = language(context, complement).map(|is_in| !is_in);
                assert_eq!(rejected, accepted, "{construction:?} {words:?}\n{}", case.text());
            }
            for is_accepted in accepted {
                *outcomes.entry((cheapest, is_reduced, is_accepted)).or_default() += 1;
            }
        }
    });
    assert!(outcomes.len() == 12 && outcomes.values().all(|&count| count >= 10), "{outcomes:?}");
}
