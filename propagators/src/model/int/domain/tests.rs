use std::collections::BTreeSet;

use super::*;
use crate::model::int::random::Random;
use crate::{Change, IntoContent, Merge, Merged};

fn set_of(values: &BTreeSet<i64>) -> Option<Int> {
    Int::from_values(values.iter().copied().collect())
}

fn assert_holds(int: &Int, model: &BTreeSet<i64>, probe: i64) {
    assert!(int.values().eq(model.iter().copied()), "{int} is not {model:?}");
    assert!(int.ranges().flatten().eq(model.iter().copied()));
    assert_eq!((Some(&int.min()), Some(&int.max())), (model.first(), model.last()));
    assert_eq!(int.size(), model.len() as u64);
    assert_eq!(Some(int), set_of(model).as_ref());
    assert_eq!(int.contains(probe), model.contains(&probe));
    assert_eq!(int.at_or_above(probe), model.range(probe..).next().copied());
    assert_eq!(int.at_or_below(probe), model.range(..=probe).next_back().copied());
    let near = model.range(probe..).map(|value| value.abs_diff(probe)).filter(|&bit| bit < WINDOW);
    assert_eq!(int.bits_from(probe), near.map(|bit| 1 << bit).sum());
    assert!(int.width() >= WINDOW || matches!(int.holes, Holes::Near(_)));
}

fn expected_change(before: &BTreeSet<i64>, after: &BTreeSet<i64>) -> Change {
    let (min, max) = (after.first().unwrap(), after.last().unwrap());
    [
        (after.len() == 1, Change::VALUE),
        (min == max && [i64::MIN, i64::MAX].contains(min), Change::BOUNDS),
        (before.first() != Some(min), Change::LOWER),
        (before.last() != Some(max), Change::UPPER),
        (before.range(min..=max).count() > after.len(), Change::OTHER),
    ]
    .into_iter()
    .fold(Change::NONE, |change, (applies, kind)| if applies { change | kind } else { change })
}

#[test]
fn every_step_agrees_with_a_plain_set() {
    let mut random = Random::new(1);
    for _ in 0..150 {
        let width = random.pick(&[5, 63, 127, 128, 129, 300, 700]);
        let base = random.pick(&[-20, 0, i64::MIN, i64::MAX - width]);
        let mut model: BTreeSet<i64> = (base..=base + width).collect();
        let mut int = Int::between(base, base + width);
        for _ in 0..60 {
            let value = base + random.between(0, width);
            let end = value.saturating_add(random.between(0, 9));
            let (low, high) = (base + random.between(0, width / 9), value.max(base + width / 2));
            let others: BTreeSet<i64> =
                (low..=base + width).filter(|_| random.between(0, 20) > 0).collect();
            let (step, keep): (_, &dyn Fn(&i64) -> bool) = match random.between(0, 30) {
                0 => (int.clamp(low, high), &|member| (low..=high).contains(member)),
                1 if width < 10 => (int.fix(value), &|member| *member == value),
                2..=4 => (int.raise_min(low), &|member| *member >= low),
                5..=7 => (int.merge(&set_of(&others).unwrap()), &|member| others.contains(member)),
                8..=12 => (int.remove_range(value, end), &|member| !(value..=end).contains(member)),
                _ => (int.remove(value), &|member| *member != value),
            };
            let kept: BTreeSet<i64> = model.iter().copied().filter(keep).collect();
            match step {
                Err(_) => assert!(kept.is_empty()),
                Ok(Merged::Same) => assert_eq!(kept, model),
                Ok(Merged::Refined(fewer)) => {
                    assert_ne!(kept, model);
                    assert_holds(&fewer, &kept, base + random.between(0, width));
                    assert_eq!(fewer.change(&int), expected_change(&model, &kept));
                    assert_eq!(int.merge(&fewer), Ok(Merged::Refined(fewer.clone())));
                    assert_eq!(fewer.merge(&int), Ok(Merged::Same));
                    (int, model) = (fewer, kept);
                }
            }
        }
    }
}

#[test]
fn many_holes_in_a_huge_domain_make_a_shallow_tree() {
    let mut int = Int::nothing();
    for value in 0..20_000 {
        let hole = Int::nothing().remove(value * 1000).unwrap().or_keep(&int);
        int = int.merge(&hole).unwrap().or_keep(&int);
    }
    assert_eq!(int.size(), u64::MAX - 19_999);
    let Holes::Far(gaps) = &int.holes else { panic!("the holes are far apart") };
    assert!(gaps.bulk().0 <= 7);
}

#[test]
fn a_domain_is_five_words() {
    assert_eq!(size_of::<Int>(), 40);
}

#[test]
fn contents_are_shown_or_refused_with_the_cause() {
    fn shown(content: impl IntoContent<Int>) -> String {
        content.into_content().map_or_else(|cause| cause.to_string(), |int| int.to_string())
    }
    assert_eq!(shown(3.0), "3");
    assert_eq!(shown(0..8_usize), "0..=7");
    assert_eq!(shown(0..), "0..");
    assert_eq!(shown(..0), "..=-1");
    assert_eq!(shown(..), "unknown");
    assert_eq!(shown([7, 1, 3, 2, 7]), "{1..=3, 7}");
    assert_eq!(shown(2.5), "2.5 is not a whole number");
    assert_eq!(shown(f64::NAN), "NaN is not a number");
    assert_eq!(shown(f64::INFINITY), "inf does not fit in a 64-bit integer");
    assert_eq!(shown(u64::MAX), "18446744073709551615 does not fit in a 64-bit integer");
    assert_eq!(shown(RangeInclusive::new(3, 1)), "the range 3..=1 is reversed");
    assert_eq!(shown(4..4), "the range 4..4 is empty");
    assert_eq!(shown(Vec::<i64>::new()), "the list of values is empty");
    assert!(shown((0..99).map(|n| n * 2).collect::<Vec<_>>()).ends_with("30, and more up to 196}"));
}
