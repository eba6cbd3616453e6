//! The temporal structure of a specification, and the names that stand for its other parts.

use super::{Ltl, additions::Addition};
use crate::base::{Idx, Span, bail};
use crate::model::kripke::Value;
use crate::model::smv::compile::{
    Compiler, InstanceId, Scope, Sort, TermId, TimeFrame, Typed, join,
};
use crate::model::smv::explore::{DEAD_END, Paths};
use crate::model::smv::syntax::{
    Ast, DoubleDash, Form, NAME_QUOTES, Operator, Role, SmvResult, TemporalOperator, lexeme_at,
};
use std::{collections::BTreeMap, sync::Arc};

/// `G[2,5] p` is written out with `X`. These limit how deep and how large that gets.
const MOST_BOUNDED_STEPS: i64 = 150;
const MOST_BOUNDED_PARTS: usize = 20_000;

pub struct Translator<'a> {
    pub compiler: Compiler<'a>,
    /// Whose names the specification at hand uses.
    pub instance: InstanceId,
    /// What the specification at hand needs in the model.
    pub additions: Vec<Addition>,
    /// Each name added so far, in full and unquoted, with the line that declares it.
    added_names: BTreeMap<String, (u32, String)>,
    source: &'a str,
    dashes: DoubleDash,
}

impl Ltl {
    pub(super) fn temporal(operator: TemporalOperator, operand: Self) -> Self {
        Self::Apply(Operator::Temporal(operator), vec![operand])
    }

    pub(super) fn next(self) -> Self {
        Self::temporal(TemporalOperator::Next, self)
    }

    fn operands(&self) -> &[Self] {
        if let Self::Apply(_, operands) = self { operands } else { &[] }
    }

    fn size(&self) -> usize {
        1 + self.operands().iter().map(Self::size).sum::<usize>()
    }

    fn height(&self) -> i64 {
        1 + self.operands().iter().map(Self::height).max().unwrap_or(0)
    }
}

impl<'a> Translator<'a> {
    pub fn new(compiler: Compiler<'a>, source: &'a str, dashes: DoubleDash) -> Self {
        let (additions, added_names) = Default::default();
        Self { compiler, instance: Idx::new(0), additions, added_names, source, dashes }
    }

    pub fn scope(&self) -> Scope {
        Scope { instance: self.instance, frame: TimeFrame::Source }
    }

    /// NuSMV holds an invariant against every reachable state, whether or not it lies on a trace.
    /// One that speaks of a step is held against the steps that there are.
    pub fn invariant(
        &mut self,
        expr: &'a Ast<'a>,
        has_only_traces: bool,
    ) -> SmvResult<(Ltl, Paths)> {
        let term = self.compiler.scalar(expr, Sort::Bool, self.scope())?;
        let mut body = self.ltl(expr)?;
        if !has_only_traces && self.is_about_a_step(term) {
            if self.compiler.names.entity(&format!("\"{DEAD_END}\"")).is_some() {
                bail!(
                    expr.span,
                    "its check needs the name `{DEAD_END}`, which the model has taken"
                );
            }
            body = Ltl::Apply(Operator::Or, vec![body, Ltl::Variable(DEAD_END.into())]);
        }
        let paths = if has_only_traces { Paths::Fair } else { Paths::All };
        Ok((Ltl::temporal(TemporalOperator::Globally, body), paths))
    }

    fn is_about_a_step(&self, term: TermId) -> bool {
        let variables = &self.compiler.names.variables;
        let slots = self.compiler.program.slots_read(&[term]);
        slots.iter().any(|&slot| variables.get(slot).is_none_or(|it| it.role == Role::Input))
    }

    pub fn ltl(&mut self, expr: &'a Ast<'a>) -> SmvResult<Ltl> {
        self.guarded(expr, &[])
    }

    /// The value of `expr` matters only in a state where all the `guards` hold.
    fn guarded(&mut self, expr: &'a Ast<'a>, guards: &[String]) -> SmvResult<Ltl> {
        use Operator::*;
        let (Form::Apply(operator, operands), true) = (&expr.form, expr.is_temporal) else {
            let value = self.compiler.single(expr, self.scope())?;
            self.compiler.require(value, Sort::Bool, expr.span)?;
            let can_fail = self.compiler.program.can_fail(value.term);
            return match self.direct(expr).filter(|_| !can_fail) {
                Some(ltl) => Ok(ltl),
                None => self.named(expr, value, if can_fail { guards } else { &[] }),
            };
        };
        let operator = match *operator {
            Temporal(operator) if operands.len() == 3 => {
                return self.bounded(operator, operands, expr.span);
            }
            same @ (Not | And | Or | Xor | Iff | Implies | Temporal(_)) => same,
            _ => bail!(expr.span, "a temporal operator stands inside another kind of expression"),
        };
        let mut guards = if matches!(operator, Temporal(_)) { Vec::new() } else { guards.to_vec() };
        let mut translated = Vec::new();
        for operand in operands {
            translated.push(self.guarded(operand, &guards)?);
            if matches!(operator, And | Or | Implies) && !operand.is_temporal {
                let term = self.compiler.scalar(operand, Sort::Bool, self.scope())?;
                if !self.compiler.program.reads_target[term] {
                    let sign = if operator == Or { "!" } else { "" };
                    guards.push(format!("{sign}({})", self.one_line(operand.span)));
                }
            }
        }
        Ok(Ltl::Apply(operator, translated))
    }

    fn bounded(
        &mut self,
        operator: TemporalOperator,
        operands: &'a [Ast<'a>],
        span: Span,
    ) -> SmvResult<Ltl> {
        let first = self.compiler.integer_constant(&operands[1], self.scope())?;
        let last = self.compiler.integer_constant(&operands[2], self.scope())?;
        let operand = self.ltl(&operands[0])?;
        if first < 0 || last < first {
            bail!(span, "the bounds [{first},{last}] hold no step");
        }
        if last + operand.height() > MOST_BOUNDED_STEPS
            || (last - first + 1) as usize * operand.size() > MOST_BOUNDED_PARTS
        {
            bail!(span, "its bounds are too large to be written out");
        }
        let junction =
            if operator == TemporalOperator::Globally { Operator::And } else { Operator::Or };
        let window = (first..last).fold(operand.clone(), |later, _| {
            Ltl::Apply(junction, vec![operand.clone(), later.next()])
        });
        Ok((0..first).fold(window, |later, _| later.next()))
    }

    /// Adds a name for `expr` to its module: a definition, or, if it reads the next state, a variable
    /// that remembers whether it held of the last step. The name is the expression's own text.
    fn named(&mut self, expr: &'a Ast<'a>, value: Typed, guards: &[String]) -> SmvResult<Ltl> {
        let program = &self.compiler.program;
        if let Some(truth @ (0 | 1)) = program.as_constant(value.term) {
            return Ok(Ltl::Constant(Value::Bool(truth == 1)));
        }
        let (reads_next, can_fail) =
            (program.reads_target[value.term], program.can_fail(value.term));
        let text = match guards {
            [] => self.one_line(expr.span),
            _ => format!("{} & ({})", guards.join(" & "), self.one_line(expr.span)),
        };
        let at = self.compiler.names.instances[self.instance].modules[0].end;
        let mut owners = Vec::new();
        for (instance, _) in self.compiler.instance_modules().iter().filter(|it| it.1.end == at) {
            // The line is compiled in each of them.
            self.compiler.scalar(
                expr,
                Sort::Bool,
                Scope { instance: *instance, ..self.scope() },
            )?;
            owners.push(self.compiler.names.instances[*instance].name.clone());
        }
        let declaration = |label: &str| match (format!("\"{label}\""), reads_next) {
            (name, true) => {
                format!("VAR {name} : boolean; INIT {name} TRANS next({name}) = ({text})")
            }
            (name, _) if value.sort == Sort::Bit => format!("DEFINE {name} := bool({text});"),
            (name, _) => format!("DEFINE {name} := {text};"),
        };
        let mut label =
            format!("{}{}", if reads_next { "was " } else { "" }, text.replace(NAME_QUOTES, "'"));
        while owners.iter().any(|owner| self.is_taken(owner, &label, &(at, declaration(&label)))) {
            label.push('\'');
        }
        let line = declaration(&label);
        let plain = |owner: &str| join(owner, &label).replace(NAME_QUOTES, "");
        self.added_names.extend(owners.iter().map(|owner| (plain(owner), (at, line.clone()))));
        let owner = &self.compiler.names.instances[self.instance].name;
        let name: Arc<str> = plain(owner).into();
        self.additions.push(Addition { at, line, name: name.clone(), can_fail });
        let variable = Ltl::Variable(name);
        Ok(if reads_next { variable.next() } else { variable })
    }

    /// Whether a formula could mean anything but this declaration by the name.
    fn is_taken(&self, owner: &str, label: &str, declaration: &(u32, String)) -> bool {
        let (names, plain) = (&self.compiler.names, join(owner, label).replace(NAME_QUOTES, ""));
        names.entity(&plain).is_some()
            || names.unquoted.contains_key(&plain)
            || [label, &format!("\"{label}\""), &plain]
                .iter()
                .any(|it| names.symbol_values.contains_key(*it))
            || self.added_names.get(&plain).is_some_and(|other| other != declaration)
    }

    /// Its tokens, with no comments or line breaks between them.
    pub fn one_line(&self, span: Span) -> String {
        let (mut text, mut end) = (String::new(), span.start);
        while end < span.end {
            let token = lexeme_at(self.source, end as usize, self.dashes);
            text.extend([if token.span.start > end { " " } else { "" }, token.text]);
            end = token.span.end;
        }
        text
    }
}
