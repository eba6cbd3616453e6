//! Gates, numbers and diagrams against plain arithmetic.

use super::bdd::{Space, eliminate};
use super::*;
use crate::base::{Budget, Resource};
use rustc_hash::FxHashMap;

/// Where the leaves spell these codes.
fn evaluate(number: &Number, words: &[(&[Signal], u64)], gates: &mut Gates) -> i128 {
    let bits = words
        .iter()
        .flat_map(|&(bits, code)| (0..bits.len()).map(move |at| (bits[at], code >> at & 1 == 1)));
    let values = FxHashMap::from_iter(bits.map(|(leaf, truth)| (leaf, Signal::constant(truth))));
    let bits = Vec::from_iter(
        gates.substitute(number.bits(), &values).iter().map(|it| it.as_constant().unwrap()),
    );
    bits.iter().rfold(-i128::from(bits[bits.len() - 1]), |value, &bit| value << 1 | i128::from(bit))
}

#[test]
fn arithmetic_is_exact_on_every_pair_of_values() {
    let mut rng = fastrand::Rng::with_seed(0);
    for _ in 0..120 {
        let gates = &mut Gates::default();
        let ranges = [(); 2].map(|()| {
            let low = *rng
                .choice(&[-9, -4, -1, 0, 0, 1, 3, i64::MIN.into(), i128::from(i64::MAX) - 12])
                .unwrap();
            (low, low + rng.i128(0..12))
        });
        let codings = ranges.map(|(low, high)| Coding::Range(low, high));
        let words = codings.each_ref().map(|it| gates.word("x", it.width()));
        let [x, y] = [0, 1].map(|it| codings[it].decode(&words[it], gates));
        let (width, is_signed) = (rng.usize(1..=64), rng.bool());
        let wrap = move |value: i128| match is_signed {
            true => value << (128 - width) >> (128 - width),
            false => value & ((1 << width) - 1),
        };
        let is_distance = |it: i128| (0..=64).contains(&it);
        type Expected = Box<dyn Fn(i128, i128) -> Option<i128>>;
        let cases: [(Number, Expected); 12] = [
            (x.apply(Arithmetic::Add, &y, gates), Box::new(i128::checked_add)),
            (x.apply(Arithmetic::Subtract, &y, gates), Box::new(i128::checked_sub)),
            (x.apply(Arithmetic::Multiply, &y, gates), Box::new(i128::checked_mul)),
            (x.apply(Arithmetic::Divide, &y, gates), Box::new(i128::checked_div)),
            (x.apply(Arithmetic::Modulo, &y, gates), Box::new(i128::checked_rem)),
            (Number::of_truth(x.is_less(&y, gates)), Box::new(|a, b| Some((a < b).into()))),
            (Number::of_truth(x.is_equal(&y, gates)), Box::new(|a, b| Some((a == b).into()))),
            (x.bitwise(&y, Gates::xor, gates), Box::new(|a, b| Some(a ^ b))),
            (x.bitwise(&y, Gates::and, gates), Box::new(|a, b| Some(a & b))),
            (x.wrapped(width, is_signed), Box::new(move |a, _| Some(wrap(a)))),
            (
                x.shifted(false, &y, width, gates),
                Box::new(move |a, b| is_distance(b).then(|| a >> b)),
            ),
            (
                x.shifted(true, &y, width, gates).wrapped(width, is_signed),
                Box::new(move |a, b| is_distance(b).then(|| wrap(a << b))),
            ),
        ];
        for (index, (number, expected)) in cases.iter().enumerate() {
            for (a, b) in (0..=codings[0].last_code())
                .flat_map(|a| (0..=codings[1].last_code()).map(move |b| (a, b)))
            {
                let Some(expected) =
                    expected(ranges[0].0 + i128::from(a), ranges[1].0 + i128::from(b))
                else {
                    continue;
                };
                let found = evaluate(number, &[(&words[0], a), (&words[1], b)], gates);
                assert!(
                    found == expected && (number.low..=number.high).contains(&found),
                    "case {index} on {ranges:?}"
                );
            }
        }
    }
}

/// That a word of this width times another is 221, which is 13 × 17.
fn factoring(width: usize) -> (Gates, [Vec<Signal>; 2], Signal) {
    let mut gates = Gates::default();
    let words = ["x", "y"].map(|name| gates.word(name, width));
    let [x, y] = words.each_ref().map(|it| Number::unsigned(it, None));
    let is_product =
        x.apply(Arithmetic::Multiply, &y, &mut gates).is_equal(&Number::constant(221), &mut gates);
    (gates, words, is_product)
}

#[test]
fn a_diagram_hides_leaves_and_comes_back_as_a_circuit() {
    let (mut gates, [x, y], is_product) = factoring(6);
    let divides =
        Number::of_truth(eliminate(&[is_product], &y, &mut gates, &Budget::unlimited()).unwrap());
    assert_eq!(
        Vec::from_iter((0..64).filter(|&it| evaluate(&divides, &[(&x, it)], &mut gates) == 1)),
        [13, 17]
    );
}

#[test]
fn an_operation_that_outgrows_its_budget_says_so_and_gives_its_memory_back() {
    let (gates, words, is_product) = factoring(24);
    let machine = Machine { inputs: words.concat(), step: vec![is_product], ..Machine::default() };
    for (budget, resource) in [
        (Budget::unlimited().with_memory(1 << 20), Resource::Memory),
        (Budget::unlimited().with_work(200_000), Resource::Work),
    ] {
        let (room, space) = (budget.memory_left(), Space::new(&gates, &machine, &budget).unwrap());
        assert_eq!(space.diagram(&gates, &[is_product], &budget).err().unwrap().resource, resource);
        drop(space);
        assert_eq!(budget.memory_left(), room);
    }
}
