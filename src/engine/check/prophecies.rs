//! Which prophecy a simulation gets: the user's, once it is known to be sound, or the least lookahead.

use super::{
    Failure, Prophecy,
    run::{Run, Stop},
    simulations::Simulations,
};
use crate::{
    base::budget::{Budget, Exhausted},
    engine::{
        encoding::{Board, Game, shared_variables},
        safety::Sides,
        subsets::{AntichainSearch, Matching},
    },
    logic::{
        BinaryOp, ChainOp, Expr, Node, Quantifier, Question, Slot, Trace, UnaryOp, print_name,
    },
    model::kripke::{Kind, Path},
};

/// Some true formulas have no prophecy of bounded depth, so the search must stop somewhere.
const DEEPEST_LOOKAHEAD: usize = if cfg!(test) { 6 } else { 64 };
/// It always goes this far.
const SHALLOW_LOOKAHEAD: usize = 8;
/// Lookaheads that fail are put to the solver up to this depth, for people to read.
const DEEPEST_REFUTED: usize = 3;

/// Products can double with each step, and once the verdict is known they only serve to explain it.
const BYTES_AFTER_VERDICT: usize = 4 << 20;
const BYTES_PER_STATE: usize = 8 << 10;

/// The simulations with the user's prophecy, or with none.
pub fn as_given(run: &Run, sides: &mut Sides, budget: &Budget) -> Result<Simulations, Stop> {
    let mut board = Board::plain(sides, budget)?;
    let prophecy = match &run.settings.prophecy {
        Prophecy::Auto | Prophecy::None => None,
        Prophecy::Lookahead { formulas, text } => {
            formulas.iter().try_for_each(|formula| board.foretell(sides, formula, budget))?;
            Some(text.clone())
        }
        Prophecy::Automaton { name, model } => {
            board = board.with_automaton(sides, name, model, budget)?;
            Some(format!("model {}", print_name(name)))
        }
    };
    Ok(Simulations { game: Game::new(sides, board, budget)?, prophecy })
}

/// The search of `prophecy auto`: it foretells all that the body reads of the ∀ block, one step
/// further each time.
pub struct Lookahead {
    formulas: Vec<Expr>,
    depth: usize,
    deepest: usize,
    board: Option<Board>,
    budget: Budget,
}

impl Lookahead {
    pub fn new(run: &Run, budget: &Budget) -> Option<Self> {
        let mut slots = run.question.body.variables();
        slots.retain(|slot| slot.trace < run.question.outer_block().len());
        slots.sort();
        slots.dedup();
        let formulas = slots.into_iter().map(|&slot| Node::Variable(slot).into()).collect();
        let mut budget = run.witness_budget().share(budget.remaining());
        let mut deepest = DEEPEST_LOOKAHEAD;
        if run.best().is_some() {
            // Between small models, so deep a lookahead would explain nothing, and delay the page.
            let sizes = run.question.traces.iter().map(|trace| trace.model.state_count());
            deepest = deepest.min(sizes.fold(1, usize::saturating_mul).max(SHALLOW_LOOKAHEAD));
            budget = budget.with_memory(
                BYTES_AFTER_VERDICT
                    .saturating_add(run.state_count().saturating_mul(BYTES_PER_STATE)),
            );
        }
        (run.settings.prophecy == Prophecy::Auto).then_some(Self {
            formulas,
            depth: 0,
            deepest,
            board: None,
            budget,
        })
    }

    /// Tries the next depth, and reports its simulation if it has one. `None` if the search is over.
    pub fn deepen(mut self, run: &mut Run, sides: &mut Sides) -> Result<Option<Self>, Stop> {
        // Its budget is its own, so running out is no reason for other techniques to stop.
        let Ok(Some(mut game)) = self.next_game(sides) else { return Ok(None) };
        if game.has_simulation() {
            // Running out here only leaves the prophecy longer than it need be.
            let _ = drop_needless(
                sides,
                &mut self.formulas,
                &mut game,
                &self.budget.share(self.budget.remaining() / 2),
            );
        }
        let is_asked = game.has_simulation() || self.depth <= DEEPEST_REFUTED;
        let prophecy = Some(Board::lookahead_text(run.question, &self.formulas));
        let mut simulations = Simulations { game, prophecy };
        if is_asked && simulations.report(run, sides, &run.witness_budget())? {
            return Ok(None);
        }
        self.board = Some(simulations.game.board);
        Ok((self.depth < self.deepest).then_some(self))
    }

    fn next_game(&mut self, sides: &mut Sides) -> Result<Option<Game>, Exhausted> {
        let mut board = self.board.take().map_or_else(|| Board::plain(sides, &self.budget), Ok)?;
        let positions = board.states.len();
        self.depth += 1;
        for formula in &mut self.formulas {
            *formula = Expr::unary(UnaryOp::Next, formula.clone());
            board.foretell(sides, formula, &self.budget)?;
        }
        // If this step of the future was no news, no later one will be.
        (board.states.len() > positions).then(|| Game::new(sides, board, &self.budget)).transpose()
    }
}

/// Leaves out each formula that the simulation can do without.
fn drop_needless(
    sides: &mut Sides,
    formulas: &mut Vec<Expr>,
    game: &mut Game,
    budget: &Budget,
) -> Result<(), Exhausted> {
    for index in (0..formulas.len()).rev() {
        let mut others = formulas.clone();
        others.remove(index);
        if others.is_empty() {
            break;
        }
        let mut board = Board::plain(sides, budget)?;
        others.iter().try_for_each(|formula| board.foretell(sides, formula, budget))?;
        let smaller = Game::new(sides, board, budget)?;
        if smaller.has_simulation() {
            (*formulas, *game) = (others, smaller);
        }
    }
    Ok(())
}

/// A drawn prophecy that loses a trace of the ∀ block would prove false formulas. That it keeps them
/// all is itself a question of the form `∀∃□Pred`.
pub fn refuse_if_lossy(run: &Run, sides: &Sides) -> Result<(), Stop> {
    let (Prophecy::Automaton { name, model }, Quantifier::Forall) =
        (&run.settings.prophecy, sides.outer_quantifier())
    else {
        return Ok(());
    };
    let refuse = |why: String| {
        Err(Stop::Failed(Failure::BadProphecy(format!("the prophecy {} {why}", print_name(name)))))
    };
    if !model.fairness.is_empty() {
        return refuse("has fairness constraints, but must be a safety automaton".into());
    }
    let outer = run.question.outer_block();
    let agreements = shared_variables(run.question, model).into_iter().map(|(slot, variable)| {
        let is_boolean = run.question.variable(slot).kind() == Kind::Bool;
        let [own, guessed] = [slot, Slot { trace: outer.len(), variable }].map(Node::Variable);
        Expr::binary(
            if is_boolean { BinaryOp::Iff } else { BinaryOp::Equal },
            own.into(),
            guessed.into(),
        )
    });
    let (name, model_name, model) = (name.clone(), name.clone(), model.clone());
    let keeps_all = Question {
        traces: [outer, &[Trace { quantifier: Quantifier::Exists, name, model_name, model }]]
            .concat(),
        body: Expr::unary(UnaryOp::Globally, Expr::chain(ChainOp::And, agreements.collect())),
    };
    let mut sides = Sides::new(&keeps_all).ok_or_else(|| Stop::internal("□Pred has no monitor"))?;
    let Matching::RunsOut(lost) = AntichainSearch::default().resume(&mut sides, run.budget)? else {
        return Ok(());
    };
    let describe = |(trace, path): (&Trace, &Path)| {
        let names: Vec<_> =
            path.states.iter().map(|&state| trace.model.state_name(state)).collect();
        format!("{} = {} …", trace.name, names.join(" "))
    };
    let lost: Vec<_> = outer.iter().zip(&lost).map(describe).collect();
    refuse(format!("loses a trace: it cannot follow {}", lost.join(" with ")))
}
