//! `Explanation`, `Step` and `Conflict`. The parts of a step need no checks, and derive their own.

use std::borrow::Cow;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::model::explain::{Basis, Conflict, Explanation, Relation, Step};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Step")]
struct StoredStep<'a> {
    cell: Option<Cow<'a, str>>,
    content: Option<Cow<'a, str>>,
    basis: Cow<'a, Basis>,
    premises: Cow<'a, [String]>,
    grounds: Cow<'a, [usize]>,
}

impl Serialize for Step {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = StoredStep {
            cell: self.cell().map(Cow::Borrowed),
            content: self.content().map(Cow::Borrowed),
            basis: Cow::Borrowed(self.basis()),
            premises: self.premises().into(),
            grounds: self.grounds().into(),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Step {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredStep::deserialize(deserializer)?;
        if stored.cell.is_some() != stored.content.is_some() {
            return Err(D::Error::custom("a step needs both a cell and a content, or neither"));
        }
        Ok(Self {
            subject: stored.cell.map(Cow::into_owned).zip(stored.content.map(Cow::into_owned)),
            basis: stored.basis.into_owned(),
            premises: stored.premises.into_owned(),
            grounds: stored.grounds.into_owned(),
        })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Explanation")]
struct StoredExplanation<'a> {
    headline: Option<Cow<'a, str>>,
    premises: Cow<'a, [String]>,
    inputs: Cow<'a, [String]>,
    relations: Cow<'a, [Relation]>,
    is_minimal: bool,
    conclusions: usize,
    steps: Cow<'a, [Step]>,
}

/// Premises and inputs are stored by name: a handle means nothing outside its network.
impl Serialize for Explanation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = StoredExplanation {
            headline: self.headline().map(Cow::Borrowed),
            premises: self.premise_names().into(),
            inputs: self.input_names().into(),
            relations: self.relations().into(),
            is_minimal: self.is_minimal(),
            conclusions: self.conclusions().len(),
            steps: self.steps().into(),
        };
        stored.serialize(serializer)
    }
}

/// The result has no handles: its `premises` and `inputs` are empty, and its `premise_names` and
/// `input_names` say what they were.
impl<'de> Deserialize<'de> for Explanation {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredExplanation::deserialize(deserializer)?;
        check_derivation(&stored.steps, stored.conclusions).map_err(D::Error::custom)?;
        let mut explanation = Self::saying(stored.headline.map(Cow::into_owned));
        explanation.premise_names = stored.premises.into_owned();
        explanation.input_names = stored.inputs.into_owned();
        explanation.relations = stored.relations.into_owned();
        explanation.is_minimal = stored.is_minimal;
        explanation.roots = stored.conclusions;
        explanation.steps = stored.steps.into_owned();
        Ok(explanation)
    }
}

/// As its [`Explanation`], which is also what it is read back as.
impl Serialize for Conflict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.explanation().serialize(serializer)
    }
}

/// Whoever follows the grounds of these steps stays among them, and comes to an end.
fn check_derivation(steps: &[Step], conclusions: usize) -> Result<(), String> {
    let len = steps.len();
    if conclusions > len {
        return Err(format!("there are {conclusions} conclusions, but only {len} steps"));
    }
    let mut uses = vec![0_usize; len];
    for (index, step) in steps.iter().enumerate() {
        for &ground in step.grounds() {
            *uses.get_mut(ground).ok_or_else(|| {
                format!("step {index} rests on step {ground}, but there are only {len} steps")
            })? += 1;
        }
    }
    // Taking away the steps that nothing uses leaves the cycles, and what they rest on.
    let mut unused: Vec<usize> = (0..len).filter(|&index| uses[index] == 0).collect();
    while let Some(index) = unused.pop() {
        for &ground in steps[index].grounds() {
            uses[ground] -= 1;
            if uses[ground] == 0 {
                unused.push(ground);
            }
        }
    }
    match uses.iter().position(|&count| count > 0) {
        Some(index) => Err(format!("the steps that lead to step {index} form a cycle")),
        None => Ok(()),
    }
}
