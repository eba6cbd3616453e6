//! What our reader lets pass and NuSMV's grammar does not.

use super::{LARGEST_INTEGER, Objection};
use crate::model::smv::reading::Reading;
use crate::model::smv::syntax::{Ast, Form, Lexeme, LexemeKind, Module, Operator, Type, lexeme_at};
use rustc_hash::FxHashSet;

/// NuSMV's reserved words, which take in AutoHyper's.
const RESERVED: &str = "A ABF ABG AF AG ASSIGN AX BU COMPASSION COMPID COMPUTE COMPWFF CONSTANTS \
    CONSTARRAY CONSTRAINT CTLSPEC CTLWFF DEFINE E EBF EBG EF EG EX F FAIRNESS FALSE FROZENVAR FUN G H \
    HLTLSPEC IN INIT INVAR INVARSPEC ISA ITYPE IVAR JUSTICE LTLSPEC LTLWFF M MAX MDEFINE MIN MIRROR \
    MODULE NAME NEXTWFF O PRED PREDICATES PSLSPEC PSLWFF R READ S SIMPWFF SPEC T TRANS TRUE U V VAR W \
    Word WRITE X Y Z abs array bool boolean case count esac extend false floor in init integer max min \
    mod next of process real resize running self signed sizeof swconst toint true typeof union \
    unsigned uwconst word word1 xnor xor";

/// NuSMV works through a `case`, a set or a chain by recursion, and a long one overflows its stack.
const LONGEST_LIST: usize = 1000;

pub fn is_reserved(word: &str) -> bool {
    RESERVED.split(' ').any(|reserved| reserved == word)
}

fn refuse_if(is_so: bool, objection: Objection) -> Result<(), Objection> {
    if is_so { Err(objection) } else { Ok(()) }
}

pub fn vet(source: &str, Reading { modules, dashes, .. }: &Reading) -> Result<(), Objection> {
    refuse_if(modules.iter().all(|module| module.name != "main"), "no module is named `main`")?;
    let symbols = modules.iter().flat_map(|module| &module.symbols).map(String::as_str).collect();
    modules.iter().try_for_each(|module| vet_module(source, module, &symbols))?;
    let mut specifications = modules.iter().flat_map(|module| &module.specifications).peekable();
    let declarations = || modules.iter().flat_map(|module| &module.declarations);
    let declares_elements = declarations().any(|it| matches!(it.name.form, Form::Apply(..)));
    let (mut before, mut at) = ([Lexeme::default(); 2], 0);
    loop {
        let token = lexeme_at(source, at, *dashes);
        vet_gap(&source[at..token.span.start as usize], before[1])?;
        if let Some((_, span)) = specifications.next_if(|each| each.1.start == token.span.start) {
            (before, at) = (Default::default(), span.end as usize);
            continue;
        }
        if token.kind == LexemeKind::End {
            return Ok(());
        }
        refuse_if(!source[token.span.range()].is_ascii(), "it has a character outside ASCII")?;
        vet_token(before, token)?;
        refuse_if(
            declares_elements
                && before[0].text == "["
                && (before[1].kind != LexemeKind::Number || token.text != "]"),
            "an index is worked out, and some elements are declared one by one",
        )?;
        (before, at) = ([before[1], token], token.span.end as usize);
    }
}

/// The blanks and comments after a token.
fn vet_gap(gap: &str, before: Lexeme) -> Result<(), Objection> {
    refuse_if(before.kind == LexemeKind::Name && gap.starts_with('-'), "a comment touches a name")?;
    let is_plain = |line: &str| {
        let blanks = line.split("--").next().unwrap_or_default();
        blanks.bytes().all(|byte| b" \t\r".contains(&byte)) && !line.trim_end().contains('\r')
    };
    refuse_if(!gap.split('\n').all(is_plain), "it has an unusual blank or a block comment")
}

fn vet_token([earlier, before]: [Lexeme; 2], token: Lexeme) -> Result<(), Objection> {
    let touches = before.span.end == token.span.start;
    match (before.text, token.text) {
        (_, "->") => refuse_if(touches && before.kind == LexemeKind::Name, "`->` touches a name"),
        (_, "esac") => refuse_if(before.text != ";", "a `;` is missing before `esac`"),
        (text, ";") => refuse_if(
            matches!(text, "" | ";" | "VAR" | "IVAR" | "FROZENVAR" | "DEFINE" | "ASSIGN")
                || earlier.text == "ISA",
            "it has a stray `;`",
        ),
        (_, text) if text.starts_with('"') => {
            Err("it has a quoted name, which other tools do not read")
        }
        (_, "MDEFINE") => Err("it has an `MDEFINE`"),
        (".", _) if token.kind == LexemeKind::Number => Err("a part of a name is a number"),
        (_, text) => refuse_if(
            text.parse().is_ok_and(|it: i64| it > LARGEST_INTEGER),
            "an integer has over 32 bits",
        ),
    }
}

fn vet_module(source: &str, module: &Module, symbols: &FxHashSet<&str>) -> Result<(), Objection> {
    refuse_if(module.error.is_some(), "an unused module has an error")?;
    let mut words = Vec::from_iter(module.parameters.iter().map(|each| each.0));
    let declared = module.declarations.iter().map(|each| &each.name);
    for name in declared.chain(module.definitions.iter().map(|each| &each.0)) {
        collect_words(name, &mut words)?;
    }
    refuse_if(words.iter().any(|word| symbols.contains(word)), "a name is also a symbol")?;
    refuse_if(words.contains(&"main"), "a name is `main`, which also names a process")?;
    words.extend(module.symbols.iter().flat_map(|symbol| symbol.split('.')).chain([module.name]));
    refuse_if(words.iter().any(|word| is_reserved(word)), "a name is a reserved word")?;
    for declaration in &module.declarations {
        declaration.dimensions.iter().try_for_each(vet_range)?;
        match &declaration.element {
            Type::Boolean => {}
            Type::Range(range) => vet_range(range)?,
            Type::Word { width, .. } => vet_expression(width)?,
            Type::Enumeration(members) => {
                refuse_if(
                    !members.iter().all(|it| is_literal(it) || matches!(it.form, Form::Name(_))),
                    "an enumeration holds more than plain names and numbers",
                )?;
                let distinct =
                    FxHashSet::from_iter(members.iter().map(|it| &source[it.span.range()]));
                refuse_if(distinct.len() < members.len(), "an enumeration repeats a value")?;
            }
            Type::Instance { arguments, .. } => {
                let is_element = !declaration.dimensions.is_empty()
                    || !matches!(declaration.name.form, Form::Name(_));
                refuse_if(is_element, "it has an array of modules")?;
                arguments.iter().try_for_each(vet_expression)?;
            }
        }
    }
    for assignment in &module.assignments {
        refuse_if(
            !has_plain_indices(&assignment.target),
            "an assigned element's index is worked out",
        )?;
        vet_expression(&assignment.value)?;
    }
    module.definitions.iter().try_for_each(|each| vet_definition(&each.1))?;
    let constraints = module.constraints.iter().map(|each| &each.1);
    constraints.chain(module.compassion.iter().flatten()).try_for_each(vet_expression)
}

/// The words that a declared name is made of.
fn collect_words<'a>(name: &Ast<'a>, words: &mut Vec<&'a str>) -> Result<(), Objection> {
    refuse_if(!has_plain_indices(name), "a declared element's index is worked out")?;
    match &name.form {
        Form::Name(word) => words.push(word),
        Form::Field(owner, word) => {
            words.push(word);
            collect_words(owner, words)?;
        }
        Form::Apply(_, operands) => collect_words(&operands[0], words)?,
        _ => {}
    }
    Ok(())
}

fn has_plain_indices(path: &Ast) -> bool {
    match &path.form {
        Form::Field(owner, _) => has_plain_indices(owner),
        Form::Apply(_, operands) => has_plain_indices(&operands[0]) && is_literal(&operands[1]),
        _ => true,
    }
}

/// A number with its sign, and no brackets.
fn is_literal(expr: &Ast) -> bool {
    let width = |number: i64| number.to_string().len();
    match &expr.form {
        Form::Int(number) => expr.span.range().len() == width(*number),
        Form::Apply(Operator::Minus, negated) => {
            matches!(negated[0].form, Form::Int(number) if expr.span.range().len() == 1 + width(number))
        }
        _ => false,
    }
}

fn vet_range(range: &Ast) -> Result<(), Objection> {
    let Form::Apply(Operator::Range, ends) = &range.form else { return vet_expression(range) };
    refuse_if(range.span != ends[0].span.to(ends[1].span), "a type stands in brackets")?;
    ends.iter().try_for_each(vet_expression)
}

fn vet_definition(body: &Ast) -> Result<(), Objection> {
    let Form::Apply(Operator::Array, elements) = &body.form else { return vet_expression(body) };
    // Ours may be ragged, or of mixed types.
    let are_alike = elements.iter().all(is_literal)
        || elements.iter().all(|it| matches!(it.form, Form::Bool(_)));
    refuse_if(
        !are_alike || elements.len() > LONGEST_LIST,
        "it defines an array of more than plain constants",
    )
}

fn vet_expression(expr: &Ast) -> Result<(), Objection> {
    match &expr.form {
        Form::Field(owner, _) => vet_expression(owner),
        Form::Apply(Operator::Array, _) => Err("an array is passed as a list"),
        Form::Apply(Operator::Range, ends) => {
            refuse_if(!ends.iter().all(is_literal), "a set's range is worked out")
        }
        Form::Apply(operator, operands) => {
            refuse_if(operands.len() > LONGEST_LIST, "an expression is very long")?;
            let takes_sets = matches!(operator, Operator::Union | Operator::In | Operator::Case);
            let is_set = |it: &Ast| matches!(it.form, Form::Apply(Operator::Union, _));
            refuse_if(
                !takes_sets && operands.iter().any(is_set),
                "a set stands for its one member",
            )?;
            operands.iter().try_for_each(vet_expression)
        }
        _ => Ok(()),
    }
}
