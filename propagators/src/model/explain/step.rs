//! A derivation as data.

use std::borrow::Cow;
use std::fmt;
use std::panic::Location;

use crate::kernel::Statement;

/// A line of the user's program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Site {
    file: Cow<'static, str>,
    line: u32,
}

impl Site {
    pub(super) fn new(location: &'static Location<'static>) -> Self {
        Self { file: location.file().into(), line: location.line() }
    }

    /// The file, as the compiler was given it.
    #[must_use]
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from 1.
    #[must_use]
    pub fn line(&self) -> u32 {
        self.line
    }
}

impl fmt::Display for Site {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.file, self.line)
    }
}

/// A relation as the user wrote it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Relation {
    text: Cow<'static, str>,
    label: Option<Cow<'static, str>>,
    network: Option<Cow<'static, str>>,
    site: Site,
}

impl Relation {
    pub(crate) fn new(statement: &Statement) -> Self {
        Self {
            text: statement.text.clone(),
            label: statement.label.clone(),
            network: statement.network.map(Cow::Borrowed),
            site: Site::new(statement.at),
        }
    }

    /// Its source text.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The label that it was given.
    #[must_use]
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// The named network in which it stands.
    #[must_use]
    pub fn network(&self) -> Option<&str> {
        self.network.as_deref()
    }

    /// Where it was written.
    #[must_use]
    pub fn site(&self) -> &Site {
        &self.site
    }

    /// The label with the text, or the text alone.
    pub(super) fn title(&self) -> String {
        match &self.label {
            Some(label) => format!("{label} ({})", self.text),
            None => self.text.to_string(),
        }
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.title())?;
        if let Some(network) = &self.network {
            write!(formatter, " in {network}")?;
        }
        write!(formatter, " at {}", self.site)
    }
}

/// How a [`Step`] came about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Basis {
    /// It is the cell's input.
    Set(Site),
    /// It was told, for good.
    Told(Site),
    /// It was assumed, under the step's premise.
    Assumed(Site),
    /// It follows from earlier steps by these relations: several, if they share a subexpression,
    /// one is a branch's condition, or they were solved together.
    Derived(Vec<Relation>),
}

/// One line of a derivation: what became known of a cell, and how.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// The cell's name and its content.
    pub(crate) subject: Option<(String, String)>,
    pub(crate) basis: Basis,
    pub(crate) premises: Vec<String>,
    pub(crate) grounds: Vec<usize>,
}

impl Step {
    /// The name of the cell; `None` if the step is a relation that failed as a whole. Cells of one
    /// explanation that share a name are numbered, oldest first: `current#1`, `current#2`.
    #[must_use]
    pub fn cell(&self) -> Option<&str> {
        self.subject.as_ref().map(|(name, _)| name.as_str())
    }

    /// The cell's content after this step, as [`Merge::describe`](crate::Merge::describe) has it.
    #[must_use]
    pub fn content(&self) -> Option<&str> {
        self.subject.as_ref().map(|(_, content)| content.as_str())
    }

    /// How it came about.
    #[must_use]
    pub fn basis(&self) -> &Basis {
        &self.basis
    }

    /// The names of the premises under which this step itself stands.
    #[must_use]
    pub fn premises(&self) -> &[String] {
        &self.premises
    }

    /// The steps that it uses, as indices into [`Explanation::steps`](crate::Explanation::steps).
    #[must_use]
    pub fn grounds(&self) -> &[usize] {
        &self.grounds
    }
}
