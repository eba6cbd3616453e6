//! The product of P with a prophecy (the paper's Section 4.3).
//!
//! A simulation must answer each move without knowing the next ones. A prophecy splits P's states
//! by what will happen, so that P gives its future away as it moves. The product is as good as P if
//! it keeps all of P's traces. Lookahead products do by construction: they are made from P's own
//! paths, one `X` at a time.

use crate::{
    base::{
        budget::{Budget, Exhausted},
        graph::Graph,
        old::Interner,
    },
    engine::safety::Sides,
    evidence::{Arena, Position},
    logic::{Expr, Node, Notation, Question, Slot, UnaryOp, print_expr, print_name, quote},
    model::kripke::{Kripke, Product, StateId, Value},
};

const STEP: &str = "building the prophecy product";

/// The positions that the ∀ block moves among: the states of P, split by a prophecy or not at all.
#[derive(Clone)]
pub struct Board {
    /// For each position, its state of P.
    pub states: Vec<StateId>,
    pub moves: Graph,
    pub initial: Vec<u32>,
    /// What is foretold, in words, and its value at each position.
    foretold: Vec<(String, Vec<Value>)>,
    /// The `X` formulas that `foretold` is about, if it comes from lookahead.
    lookahead: Vec<Expr>,
}

/// What a lookahead formula reads at one position.
enum Reading {
    Now(Slot),
    Foretold(usize),
}

impl Board {
    /// P itself.
    pub fn plain(sides: &mut Sides, budget: &Budget) -> Result<Self, Exhausted> {
        let initial = sides.outer_moves(Product::START, budget)?.to_vec();
        let mut moves = Graph::default();
        while moves.state_count() < sides.outer.product.state_count() {
            let state = moves.state_count();
            budget.tick("listing the ∀ states", state, moves.bytes() + sides.bytes())?;
            moves.push_state(sides.outer_moves(state as StateId, budget)?.iter().copied());
        }
        let states = moves.states().collect();
        Ok(Self { states, moves, initial, foretold: Vec::new(), lookahead: Vec::new() })
    }

    /// Splits the positions by the value of each `X` subformula of `formula`.
    pub fn foretell(
        &mut self,
        sides: &Sides,
        formula: &Expr,
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        if self.lookahead.contains(formula) {
            return Ok(());
        }
        formula.children().try_for_each(|child| self.foretell(sides, child, budget))?;
        if let Node::Unary(UnaryOp::Next, operand) = &formula.node {
            let values = self.values_of(sides, operand);
            self.split(&values, print_lookahead(sides.question, formula), budget)?;
            self.lookahead.push(formula.clone());
        }
        Ok(())
    }

    /// The product with a drawn automaton, without the pairs that disagree or lead nowhere.
    pub fn with_automaton(
        &self,
        sides: &Sides,
        name: &str,
        automaton: &Kripke,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let shared = shared_variables(sides.question, automaton);
        let agree = |&[position, guess]: &[u32; 2]| {
            shared.iter().all(|&(slot, variable)| {
                self.read(sides, position, slot) == automaton.variables[variable].value(guess)
            })
        };
        let mut pairs = Interner::default();
        let join = |pairs: &mut Interner<u32>, positions: &[u32], guesses: &[StateId]| {
            budget.spend(positions.len().saturating_mul(guesses.len()));
            let all =
                positions.iter().flat_map(|&one| guesses.iter().map(move |&other| [one, other]));
            all.filter(agree).map(|pair| pairs.intern(&pair)).collect::<Vec<_>>()
        };
        let initial = join(&mut pairs, &self.initial, &automaton.initial);
        let mut moves = Graph::default();
        while moves.state_count() < pairs.count() {
            budget.tick(STEP, pairs.count(), pairs.bytes() + moves.bytes())?;
            let pair = pairs.get(moves.state_count() as u32);
            let (positions, guesses) =
                (self.moves.successors(pair[0]), automaton.successors(pair[1]));
            moves.push_state(join(&mut pairs, positions, guesses));
        }

        let is_endless = moves.live_states(&[]);
        let kept: Vec<u32> = moves.states().filter(|&pair| is_endless[pair as usize]).collect();
        let renumber = |pairs: &[u32]| -> Vec<u32> {
            pairs.iter().filter_map(|pair| Some(kept.binary_search(pair).ok()? as u32)).collect()
        };
        let mut kept_moves = Graph::default();
        kept.iter().for_each(|&pair| kept_moves.push_state(renumber(moves.successors(pair))));
        let guess = |&pair: &u32| Value::Symbol(automaton.state_name(pairs.get(pair)[1]).into());
        Ok(Self {
            states: kept.iter().map(|&pair| self.states[pairs.get(pair)[0] as usize]).collect(),
            moves: kept_moves,
            initial: renumber(&initial),
            foretold: vec![(name.to_owned(), kept.iter().map(guess).collect())],
            lookahead: Vec::new(),
        })
    }

    pub fn bytes(&self) -> usize {
        self.moves.bytes() + self.states.len() * Self::position_bytes(self.foretold.len())
    }

    pub fn position_name(&self, sides: &Sides, position: u32) -> String {
        let name = sides.outer.product.state_name(self.states[position as usize]);
        let foretold = self.foretold_at(position as usize).map(|value| format!("·{value}"));
        name + &foretold.collect::<String>()
    }

    pub fn to_arena(&self, sides: &Sides) -> Arena {
        let positions = self.states.iter().enumerate().map(|(position, &state)| Position {
            states: sides.outer.product.tuple(state).to_vec(),
            foretold: self.foretold_at(position).cloned().collect(),
        });
        Arena {
            positions: positions.collect(),
            moves: self.moves.clone(),
            initial: self.initial.clone(),
            foretells: self.foretold.iter().map(|(text, _)| text.clone()).collect(),
        }
    }

    /// Lookahead formulas, as a `prophecy` line takes them.
    pub fn lookahead_text(question: &Question, formulas: &[Expr]) -> String {
        let texts: Vec<_> = formulas.iter().map(|each| print_lookahead(question, each)).collect();
        texts.join(", ")
    }

    fn position_bytes(foretold: usize) -> usize {
        4 + foretold * size_of::<Value>()
    }

    fn foretold_at(&self, position: usize) -> impl Iterator<Item = &Value> {
        self.foretold.iter().map(move |(_, values)| &values[position])
    }

    fn read<'q>(&self, sides: &Sides<'q>, position: u32, slot: Slot) -> &'q Value {
        let tuple = sides.outer.product.tuple(self.states[position as usize]);
        sides.question.variable(slot).value(tuple[slot.trace])
    }

    /// The value at each position of a formula whose `X` subformulas are all foretold.
    fn values_of(&self, sides: &Sides, formula: &Expr) -> Vec<Value> {
        let formula = self.in_one_moment(formula);
        let value_at = |position| {
            formula.value(&|reading| match *reading {
                Reading::Now(slot) => self.read(sides, position, slot).clone(),
                Reading::Foretold(index) => self.foretold[index].1[position as usize].clone(),
            })
        };
        self.moves.states().map(value_at).collect()
    }

    fn in_one_moment(&self, formula: &Expr) -> Expr<Reading> {
        if let Some(index) = self.lookahead.iter().position(|known| known == formula) {
            return Node::Variable(Reading::Foretold(index)).into();
        }
        let convert = |operand| self.in_one_moment(operand);
        match &formula.node {
            Node::Constant(value) => Node::Constant(value.clone()).into(),
            Node::Variable(slot) => Node::Variable(Reading::Now(*slot)).into(),
            Node::Unary(op, operand) => Expr::unary(*op, convert(operand)),
            Node::Binary(op, left, right) => Expr::binary(*op, convert(left), convert(right)),
            Node::Chain(op, operands) => Expr::chain(*op, operands.iter().map(convert).collect()),
        }
    }

    /// Makes a copy of each position for each of `values` among its successors. A copy moves only
    /// to the successors with its value, so none is a dead end and no path is lost.
    fn split(&mut self, values: &[Value], text: String, budget: &Budget) -> Result<(), Exhausted> {
        let value = |position: u32| &values[position as usize];
        let (mut originals, mut next_values) = (Vec::new(), Vec::new());
        let (mut targets, mut first_copy) = (<Graph>::default(), vec![0]);
        let position_bytes = Self::position_bytes(self.foretold.len() + 1);
        for position in self.moves.states() {
            budget.tick(STEP, originals.len(), originals.len() * position_bytes)?;
            let mut successors = self.moves.successors(position).to_vec();
            successors.sort_by_key(|&successor| value(successor));
            for alike in successors.chunk_by(|&a, &b| value(a) == value(b)) {
                originals.push(position as usize);
                next_values.push(value(alike[0]).clone());
                targets.push_state(alike.iter().copied());
            }
            first_copy.push(originals.len() as u32);
        }
        let copies =
            |&position: &u32| first_copy[position as usize]..first_copy[position as usize + 1];
        let mut moves = Graph::default();
        for copy in targets.states() {
            budget.tick(STEP, originals.len(), originals.len() * position_bytes + moves.bytes())?;
            moves.push_state(targets.successors(copy).iter().flat_map(copies));
        }
        self.moves = moves;
        self.initial = self.initial.iter().flat_map(copies).collect();
        self.states = originals.iter().map(|&original| self.states[original]).collect();
        for (_, values) in &mut self.foretold {
            *values = originals.iter().map(|&original| values[original].clone()).collect();
        }
        self.foretold.push((text, next_values));
        Ok(())
    }
}

/// The variables on which a drawn prophecy must agree with the ∀ block: a slot, and an index into
/// the prophecy's variables. `a` is that of the first trace to have one, and `a_B` is trace B's.
pub fn shared_variables(question: &Question, automaton: &Kripke) -> Vec<(Slot, usize)> {
    let slot_named = |name: &str| {
        let on_any_trace = |is_suffixed: bool| {
            question.outer_block().iter().enumerate().find_map(|(index, trace)| {
                let suffix = if is_suffixed { format!("_{}", trace.name) } else { String::new() };
                let variable = trace.model.variable_index(name.strip_suffix(&suffix)?)?;
                Some(Slot { trace: index, variable })
            })
        };
        on_any_trace(false).or_else(|| on_any_trace(true))
    };
    let variables = automaton.variables.iter().enumerate();
    variables.filter_map(|(index, variable)| Some((slot_named(variable.name())?, index))).collect()
}

fn print_lookahead(question: &Question, formula: &Expr) -> String {
    if question.outer_block().len() > 1 {
        return question.print(formula, Notation::Ascii);
    }
    print_expr(formula, Notation::Ascii, &|&slot| {
        // With no trace after it, such a name would be read as operators or as a number.
        let name = question.variable(slot).name();
        let is_ambiguous = name.chars().all(|letter| "XFGUWR".contains(letter))
            || name.starts_with(|first: char| first.is_ascii_digit());
        if is_ambiguous { quote(name) } else { print_name(name).into_owned() }
    })
}
