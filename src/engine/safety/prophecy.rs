//! The product of P with a prophecy (the paper's Section 4.3).
//!
//! A simulation must answer each move without knowing the next ones. A prophecy splits P's states
//! by what will happen, so that P gives its future away as it moves. The product is as good as P if
//! it keeps all of P's traces. Lookahead products do by construction: they are made from P's own
//! paths, one `X` at a time.

use super::SafetyProblem;
use crate::base::{Budget, Budgeted, Graph, Idx, IndexVec, Interner, Order};
use crate::engine::Prophecy;
use crate::evidence::{OuterGraph, Vertex, VertexId};
use crate::logic::{Expr, Node, Notation, Question, Slot, UnaryOp, print_expr, print_name, quote};
use crate::model::kripke::{Kripke, Product, StateId, TupleId, Value};

const STEP: &str = "building the prophecy product";

/// The vertices that the ∀ block moves among: the states of P, split by a prophecy or not at all.
#[derive(Default)]
pub struct ProphecyProduct {
    /// For each vertex, its state of P.
    pub states: IndexVec<VertexId, TupleId>,
    pub moves: Graph<VertexId>,
    pub initial: Vec<VertexId>,
    /// What is foretold, in words, and its value at each vertex.
    foretold: Vec<(String, IndexVec<VertexId, Value>)>,
    /// The `X` formulas that `foretold` is about, if it comes from lookahead.
    lookahead: Vec<Expr>,
}

/// What a lookahead formula reads at one vertex.
enum LookaheadInput {
    Now(Slot),
    Foretold(usize),
}

impl ProphecyProduct {
    /// P itself.
    pub fn plain(problem: &mut SafetyProblem, budget: &Budget) -> Budgeted<Self> {
        let initial =
            problem.outer_moves(Product::START, budget)?.iter().map(|it| VertexId(it.0)).collect();
        let (mut states, mut moves) = (IndexVec::default(), Graph::default());
        while states.len() < problem.outer.product.state_count() {
            let state = TupleId::new(states.len());
            budget.tick("listing the ∀ states", states.len(), moves.bytes())?;
            moves.push_state(
                problem.outer_moves(state, budget)?.iter().map(|next| VertexId(next.0)),
            );
            states.push(state);
        }
        Ok(Self { states, moves, initial, foretold: Vec::new(), lookahead: Vec::new() })
    }

    /// With the user's prophecy or with none, and that prophecy as a `prophecy` line would take it.
    pub fn as_given(
        prophecy: &Prophecy,
        problem: &mut SafetyProblem,
        budget: &Budget,
    ) -> Budgeted<(Self, Option<String>)> {
        Ok(match prophecy {
            Prophecy::Auto | Prophecy::None => (Self::plain(problem, budget)?, None),
            Prophecy::Lookahead { formulas, text } => {
                (Self::with_lookahead(problem, formulas, budget)?, Some(text.clone()))
            }
            Prophecy::Automaton { name, model } => {
                let product =
                    Self::plain(problem, budget)?.with_automaton(problem, name, model, budget)?;
                (product, Some(format!("model {}", print_name(name))))
            }
        })
    }

    pub fn with_lookahead(
        problem: &mut SafetyProblem,
        formulas: &[Expr],
        budget: &Budget,
    ) -> Budgeted<Self> {
        let mut product = Self::plain(problem, budget)?;
        formulas.iter().try_for_each(|formula| product.foretell(problem, formula, budget))?;
        Ok(product)
    }

    /// Splits the vertices by the value of each `X` subformula of `formula`.
    pub fn foretell(
        &mut self,
        problem: &SafetyProblem,
        formula: &Expr,
        budget: &Budget,
    ) -> Budgeted<()> {
        if self.lookahead.contains(formula) {
            return Ok(());
        }
        formula.children().try_for_each(|child| self.foretell(problem, child, budget))?;
        if let Node::Unary(UnaryOp::Next, operand) = &formula.node {
            let values = self.values_of(problem, operand);
            self.split(&values, print_lookahead(problem.question, formula), budget)?;
            self.lookahead.push(formula.clone());
        }
        Ok(())
    }

    /// The product with a drawn automaton, without the pairs that disagree or lead nowhere.
    fn with_automaton(
        &self,
        problem: &SafetyProblem,
        name: &str,
        automaton: &Kripke,
        budget: &Budget,
    ) -> Budgeted<Self> {
        let shared = shared_variables(problem.question, automaton);
        let agree = |&(vertex, guess): &(VertexId, StateId)| {
            shared.iter().all(|&(slot, variable)| {
                self.read(problem, vertex, slot) == automaton.variables[variable].value(guess)
            })
        };
        let mut pairs = Interner::default();
        let join = |pairs: &mut Interner<u32, _>, vertices: &[VertexId], guesses: &[StateId]| {
            budget.charge(vertices.len().saturating_mul(guesses.len()));
            let all =
                vertices.iter().flat_map(|&one| guesses.iter().map(move |&other| (one, other)));
            all.filter(agree).map(|pair| pairs.intern(pair)).collect::<Vec<_>>()
        };
        let initial = join(&mut pairs, &self.initial, &automaton.initial);
        let mut moves = Graph::default();
        while moves.state_count() < pairs.count() {
            budget.tick(STEP, pairs.count(), pairs.bytes() + moves.bytes())?;
            let (vertex, guess) = pairs[Idx::new(moves.state_count())];
            moves.push_state(join(
                &mut pairs,
                self.moves.successors(vertex),
                automaton.successors(guess),
            ));
        }

        let is_endless = moves.live_states(&[]);
        let kept: Vec<u32> = moves.states().filter(|&pair| is_endless[pair as usize]).collect();
        let renumber = |pairs: &[u32]| -> Vec<VertexId> {
            pairs.iter().filter_map(|pair| kept.binary_search(pair).ok().map(Idx::new)).collect()
        };
        let mut kept_moves = Graph::default();
        kept.iter().for_each(|&pair| kept_moves.push_state(renumber(moves.successors(pair))));
        let guess = |&pair: &u32| Value::Symbol(automaton.state_name(pairs[pair].1).into());
        Ok(Self {
            states: kept.iter().map(|&pair| self.states[pairs[pair].0]).collect(),
            moves: kept_moves,
            initial: renumber(&initial),
            foretold: vec![(name.to_owned(), kept.iter().map(guess).collect())],
            lookahead: Vec::new(),
        })
    }

    pub fn bytes(&self) -> usize {
        self.moves.bytes() + self.states.len() * Self::vertex_bytes(self.foretold.len())
    }

    /// For people to read: `s1`, or `s1·¬○a` with what it foretells.
    pub fn vertex_name(&self, problem: &SafetyProblem, vertex: VertexId) -> String {
        let name = problem.outer.product.state_name(self.states[vertex]);
        let foretold = self.foretold.iter().map(|(text, values)| match &values[vertex] {
            guess if self.lookahead.is_empty() => format!("·{guess}"),
            Value::Bool(truth) => {
                format!("·{}{}", if *truth { "" } else { "¬" }, text.replace("X ", "○"))
            }
            value => format!("·{}={value}", text.replace("X ", "○")),
        });
        name + &foretold.collect::<String>()
    }

    pub fn to_graph(&self, problem: &SafetyProblem) -> OuterGraph {
        let vertices = self.states.indices().map(|vertex| Vertex {
            states: problem.outer.product.tuple(self.states[vertex]).to_vec(),
            foretold: self.foretold_at(vertex).cloned().collect(),
        });
        OuterGraph {
            vertices: vertices.collect(),
            moves: self.moves.clone(),
            initial: self.initial.clone(),
            foretells: self.foretold.iter().map(|(text, _)| text.clone()).collect(),
        }
    }

    fn vertex_bytes(foretold: usize) -> usize {
        4 + foretold * size_of::<Value>()
    }

    fn foretold_at(&self, vertex: VertexId) -> impl Iterator<Item = &Value> {
        self.foretold.iter().map(move |(_, values)| &values[vertex])
    }

    fn read<'q>(&self, problem: &SafetyProblem<'q>, vertex: VertexId, slot: Slot) -> &'q Value {
        let tuple = problem.outer.product.tuple(self.states[vertex]);
        problem.question.variable(slot).value(tuple[slot.trace])
    }

    /// The value at each vertex of a formula whose `X` subformulas are all foretold.
    fn values_of(&self, problem: &SafetyProblem, formula: &Expr) -> IndexVec<VertexId, Value> {
        let formula = self.in_one_moment(formula);
        let value_at = |vertex| {
            formula.value(&|reading| match *reading {
                LookaheadInput::Now(slot) => self.read(problem, vertex, slot).clone(),
                LookaheadInput::Foretold(index) => self.foretold[index].1[vertex].clone(),
            })
        };
        self.moves.states().map(value_at).collect()
    }

    fn in_one_moment(&self, formula: &Expr) -> Expr<LookaheadInput> {
        if let Some(index) = self.lookahead.iter().position(|known| known == formula) {
            return Node::Variable(LookaheadInput::Foretold(index)).into();
        }
        let convert = |operand| self.in_one_moment(operand);
        match &formula.node {
            Node::Constant(value) => Node::Constant(value.clone()).into(),
            Node::Variable(slot) => Node::Variable(LookaheadInput::Now(*slot)).into(),
            Node::Unary(op, operand) => Expr::unary(*op, convert(operand)),
            Node::Binary(op, left, right) => Expr::binary(*op, convert(left), convert(right)),
            Node::Chain(op, operands) => Expr::chain(*op, operands.iter().map(convert).collect()),
        }
    }

    /// Makes a copy of each vertex for each of `values` among its successors. A copy moves only
    /// to the successors with its value, so none is a dead end and no path is lost.
    fn split(
        &mut self,
        values: &IndexVec<VertexId, Value>,
        text: String,
        budget: &Budget,
    ) -> Budgeted<()> {
        let value = |vertex: VertexId| &values[vertex];
        let (mut originals, mut next_values) = (Vec::new(), IndexVec::default());
        let (mut targets, mut first_copy) = (Graph::<VertexId>::default(), vec![0]);
        let vertex_bytes = Self::vertex_bytes(self.foretold.len() + 1);
        for vertex in self.moves.states() {
            budget.charge(2 * (self.foretold.len() + self.moves.successors(vertex).len()));
            budget.tick(STEP, originals.len(), originals.len() * vertex_bytes)?;
            let mut successors = self.moves.successors(vertex).to_vec();
            successors.order_by_key(|&successor| value(successor));
            for alike in successors.chunk_by(|&a, &b| value(a) == value(b)) {
                originals.push(vertex);
                next_values.push(value(alike[0]).clone());
                targets.push_state(alike.iter().copied());
            }
            first_copy.push(originals.len());
        }
        let copies = |&vertex: &VertexId| {
            (first_copy[vertex.index()]..first_copy[vertex.index() + 1]).map(VertexId::new)
        };
        let mut moves = Graph::default();
        for copy in targets.states() {
            budget.tick(STEP, originals.len(), originals.len() * vertex_bytes + moves.bytes())?;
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

/// Lookahead formulas, as a `prophecy` line takes them.
pub fn lookahead_text(question: &Question, formulas: &[Expr]) -> String {
    let texts: Vec<_> = formulas.iter().map(|each| print_lookahead(question, each)).collect();
    texts.join(", ")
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
