//! The order of the variables, on which the size of every diagram hangs.
//!
//! Leaves come in *groups*, whose bits are interleaved: a word with its namesakes, and wide words
//! that meet in arithmetic. Groups that steer many others go first. The rest are put in a line on
//! which those that meet in a gate lie close together.

use crate::base::{Budget, Budgeted, set_of};
use crate::circuit::{Gate, Gates, Machine, Signal, WordId};
use rustc_hash::FxHashMap;
use std::{cmp::Reverse, rc::Rc};

const STEP: &str = "ordering the bits of the states";
/// A gate that reads more groups says little about any two of them.
const MOST_GROUPS_READ: usize = 8;
const ROUNDS: usize = 6;

/// For each group, how strongly it is drawn to each other one.
type Attraction = Vec<Vec<(usize, f64)>>;

pub fn ordered_leaves(gates: &Gates, machine: &Machine, budget: &Budget) -> Budgeted<Vec<Signal>> {
    let groups = groups(gates, &machine.leaves());
    let mut group_of = FxHashMap::default();
    for (group, leaves) in groups.iter().enumerate() {
        group_of.extend(leaves.iter().map(|&leaf| (leaf, group)));
    }
    let mut is_input = vec![true; groups.len()];
    machine.latches.iter().for_each(|latch| is_input[group_of[&latch.now]] = false);
    let degrees = Vec::from_iter(
        attraction(gates, machine, &group_of, groups.len(), budget)?.iter().map(Vec::len),
    );
    let mut sorted = degrees.clone();
    sorted.sort_unstable();
    let steers = |&group: &usize| {
        let usual = if is_input[group] { 0 } else { sorted[sorted.len() / 2] };
        degrees[group] >= (groups.len() / 3).max(2 * usual).max(3)
    };
    let (mut line, rest): (Vec<_>, Vec<_>) = (0..groups.len()).partition(steers);
    group_of.retain(|_, group| !steers(group));
    line.extend(arranged(
        rest,
        &attraction(gates, machine, &group_of, groups.len(), budget)?,
        budget,
    )?);
    Ok(line.into_iter().flat_map(|group| groups[group].clone()).collect())
}

/// In the order in which their words were declared, and each with its most significant bits first.
fn groups(gates: &Gates, leaves: &[Signal]) -> Vec<Vec<Signal>> {
    let place = |&leaf: &Signal| match gates.gate(leaf) {
        Gate::Leaf(word, significance) => (word, usize::from(significance)),
        _ => unreachable!("latches and inputs are leaves"),
    };
    let mut widths = FxHashMap::<WordId, usize>::default();
    for (word, significance) in leaves.iter().map(place) {
        widths
            .entry(word)
            .and_modify(|it| *it = (*it).max(significance + 1))
            .or_insert(significance + 1);
    }
    let mut leaders = FxHashMap::from_iter(widths.keys().map(|&word| (word, word)));
    let leader = |leaders: &FxHashMap<WordId, WordId>, mut word: WordId| {
        while leaders[&word] != word {
            word = leaders[&word];
        }
        word
    };
    let is_wide = |word: &WordId| widths.get(word).is_some_and(|&width| width > 2);
    for pair in gates.related_words().filter(|pair| pair.iter().all(is_wide)) {
        let [one, other] = pair.map(|word| leader(&leaders, word));
        leaders.insert(one.max(other), one.min(other));
    }
    // Interleaving n words can take 2ⁿ nodes, and keeping them apart about 4 to their width.
    let mut extents = FxHashMap::<WordId, (usize, usize)>::default();
    for (&word, &width) in &widths {
        let (words, widest) = extents.entry(leader(&leaders, word)).or_default();
        (*words, *widest) = (*words + 1, width.max(*widest));
    }
    let key = |leaf: &Signal| {
        let ((word, significance), shared) = (place(leaf), leader(&leaders, place(leaf).0));
        let (words, widest) = extents[&shared];
        (if words + 4 <= 2 * widest { shared } else { word }, Reverse(significance), word, *leaf)
    };
    let keys = set_of(leaves.iter().map(key));
    keys.chunk_by(|a, b| a.0 == b.0).map(|group| group.iter().map(|key| key.3).collect()).collect()
}

/// Two groups attract each other at each gate where they first meet, and a latch attracts what it reads.
fn attraction(
    gates: &Gates,
    machine: &Machine,
    group_of: &FxHashMap<Signal, usize>,
    groups: usize,
    budget: &Budget,
) -> Budgeted<Attraction> {
    let mut weights = FxHashMap::<[usize; 2], f64>::default();
    let mut meet = |left: &[usize], right: &[usize], weight: f64| {
        let share = weight / (left.len() * right.len()) as f64;
        for &one in left.iter().filter(|it| !right.contains(it)) {
            for &other in right.iter().filter(|it| !left.contains(it)) {
                *weights.entry([one.min(other), one.max(other)]).or_default() += share;
            }
        }
    };
    // Conditions are taken apart, since it is chance which of their parts meet.
    let Machine { start, step, fairness, .. } = machine;
    let conditions =
        gates.conjuncts(&[&start[..], step, fairness, &[machine.lasting, !machine.goal]].concat());
    let mut read = FxHashMap::<Signal, Rc<[usize]>>::default();
    for signal in gates.cone(&[conditions, machine.next_state()].concat()) {
        budget.charge(2);
        budget.tick(STEP, read.len(), 64 * read.len())?;
        let (left, right, weight) = match gates.gate(signal) {
            Gate::And(left, right) => (left, right, 1.0),
            Gate::Xor(left, right) => (left, right, 4.0),
            _ => {
                read.insert(signal, group_of.get(&signal).into_iter().copied().collect());
                continue;
            }
        };
        if let Some((left, right)) = read.get(&left.plain()).zip(read.get(&right.plain())) {
            meet(left, right, weight);
            let both = if left == right {
                left.clone()
            } else {
                set_of(left.iter().chain(&**right).copied()).into()
            };
            read.extend((both.len() <= MOST_GROUPS_READ).then_some((signal, both)));
        }
    }
    for latch in &machine.latches {
        if let Some((&own, read)) = group_of.get(&latch.now).zip(read.get(&latch.next.plain())) {
            meet(&[own], &Vec::from_iter(read.iter().copied().filter(|&it| it != own)), 4.0);
        }
    }
    let mut attraction = vec![Vec::new(); groups];
    for [one, other] in set_of(weights.keys().copied()) {
        attraction[one].push((other, weights[&[one, other]]));
        attraction[other].push((one, weights[&[one, other]]));
    }
    Ok(attraction)
}

/// The declared order is often a good one, so it stays unless another is clearly better.
fn arranged(
    declared: Vec<usize>,
    attraction: &Attraction,
    budget: &Budget,
) -> Budgeted<Vec<usize>> {
    let mut best = (0.8 * tension(&declared, attraction), declared.clone());
    for mut line in [centred(declared.clone(), attraction), declared] {
        for _ in 0..ROUNDS {
            let before = line.clone();
            for &group in &before {
                budget.charge(line.len() / 8);
                budget.tick(STEP, line.len(), 0)?;
                move_to_best_place(group, &mut line, attraction);
            }
            if line == before {
                break;
            }
        }
        if tension(&line, attraction) < best.0 {
            best = (tension(&line, attraction), line);
        }
    }
    Ok(best.1)
}

fn places(line: &[usize], groups: usize) -> Vec<f64> {
    let mut places = vec![0.0; groups];
    line.iter().enumerate().for_each(|(place, &group)| places[group] = place as f64);
    places
}

/// The sum of all distances, each weighted by its attraction.
fn tension(line: &[usize], attraction: &Attraction) -> f64 {
    let places = places(line, attraction.len());
    let pull = |group: usize| {
        attraction[group]
            .iter()
            .map(|&(other, weight)| weight * (places[group] - places[other]).abs())
            .sum::<f64>()
    };
    line.iter().map(|&group| pull(group)).sum()
}

/// Moves each group toward the centre of what attracts it, again and again (FORCE; Aloul, Markov
/// and Sakallah, 2003).
fn centred(mut line: Vec<usize>, attraction: &Attraction) -> Vec<usize> {
    for _ in 0..4 * ROUNDS {
        let places = places(&line, attraction.len());
        let centre = |(own, pulls): (&f64, &Vec<(usize, f64)>)| {
            let total: f64 = pulls.iter().map(|it| it.1).sum();
            own + pulls
                .iter()
                .map(|&(other, weight)| (places[other] - own) * weight / total * 0.75)
                .sum::<f64>()
        };
        let centres = Vec::from_iter(places.iter().zip(attraction).map(centre));
        line.sort_by(|&a, &b| centres[a].total_cmp(&centres[b]));
    }
    line
}

fn move_to_best_place(group: usize, line: &mut Vec<usize>, attraction: &Attraction) {
    let own_place = line.iter().position(|&it| it == group).unwrap_or(0);
    line.remove(own_place);
    let (places, mut pulls) = (places(line, attraction.len()), vec![0.0; attraction.len()]);
    attraction[group].iter().for_each(|&(other, weight)| pulls[other] = weight);
    // From the front, it passes each group in turn. That one then lies a place further forward.
    let (mut ahead, mut behind, mut tensions) = (pulls.iter().sum::<f64>(), 0.0, vec![0.0]);
    for &passed in line.iter() {
        let others = attraction[passed].iter().filter(|it| it.0 != group);
        let stretch: f64 = others
            .map(|&(other, weight)| if places[other] > places[passed] { weight } else { -weight })
            .sum();
        ahead -= pulls[passed];
        tensions.push(tensions[tensions.len() - 1] + behind - ahead + stretch);
        behind += pulls[passed];
    }
    let is_better = |best: usize, place: usize| {
        if tensions[place] < tensions[best] - 1e-9 { place } else { best }
    };
    line.insert((0..tensions.len()).fold(own_place, is_better), group);
}
