use std::borrow::Cow;
use std::fmt::{self, Display};

/// No value fits: the failure of a merge or of a propagator.
///
/// The network adds the cell, both contents and their derivations, so [`Contradiction::new`] is
/// enough, and allocates nothing. A compound lattice adds the part that clashed.
///
/// ```
/// use propagators::Contradiction;
///
/// let clash = Contradiction::between(1010, 8010).in_field("zip").in_field("address");
/// assert_eq!(clash.to_string(), "address.zip cannot be both 1010 and 8010");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Contradiction(Repr);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
enum Repr {
    #[default]
    Bare,
    Cause(&'static str),
    Detailed(Box<Detail>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Detail {
    cause: Option<Cow<'static, str>>,
    values: Option<[String; 2]>,
    /// Innermost first, the order in which nested merges add to it.
    path: Vec<PathSegment>,
    is_limit: bool,
}

/// One step from a compound content down to a part of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PathSegment {
    /// A field or a variant, shown as `.name`.
    Field(&'static str),
    /// A position in an array, shown as `[3]`.
    Index(usize),
    /// The text of a key in a map, shown as `[key]`.
    Key(String),
}

impl Contradiction {
    /// A contradiction that the two contents explain by themselves.
    #[must_use]
    #[inline]
    pub const fn new() -> Self {
        Self(Repr::Bare)
    }

    /// A contradiction with a cause, such as `"division by zero"`.
    #[must_use]
    pub fn because(cause: impl Into<Cow<'static, str>>) -> Self {
        match cause.into() {
            Cow::Borrowed(cause) => Self(Repr::Cause(cause)),
            owned @ Cow::Owned(_) => Self::new().amend(|detail| detail.cause = Some(owned)),
        }
    }

    /// A contradiction between what was known and what was learnt.
    #[must_use]
    pub fn between(known: impl Display, learnt: impl Display) -> Self {
        Self::new().amend(|detail| detail.values = Some([known.to_string(), learnt.to_string()]))
    }

    /// Giving up: a value may exist, but it is too large to hold.
    ///
    /// The network reports a limit, never a conflict, and a search does not take it for a dead end.
    #[must_use]
    pub fn limit(cause: impl Into<Cow<'static, str>>) -> Self {
        Self::because(cause).amend(|detail| detail.is_limit = true)
    }

    /// Says that the clash so far lies inside the field `name`.
    #[must_use]
    pub fn in_field(self, name: &'static str) -> Self {
        self.inside(PathSegment::Field(name))
    }

    /// Says that the clash so far lies inside `part`.
    #[must_use]
    pub fn inside(self, part: PathSegment) -> Self {
        self.amend(|detail| detail.path.push(part))
    }

    /// The cause, if one was given.
    #[must_use]
    pub fn cause(&self) -> Option<&str> {
        match &self.0 {
            Repr::Bare => None,
            Repr::Cause(cause) => Some(cause),
            Repr::Detailed(detail) => detail.cause.as_deref(),
        }
    }

    /// The text of what was known and of what was learnt, if they were given.
    #[must_use]
    pub fn values(&self) -> Option<(&str, &str)> {
        let [known, learnt] = self.detail()?.values.as_ref()?;
        Some((known, learnt))
    }

    /// The way down to the part that clashed, outermost first.
    pub fn path(&self) -> impl Iterator<Item = &PathSegment> {
        self.detail().into_iter().flat_map(|detail| detail.path.iter().rev())
    }

    /// Whether this was made by [`Contradiction::limit`].
    #[must_use]
    pub fn is_limit(&self) -> bool {
        self.detail().is_some_and(|detail| detail.is_limit)
    }

    /// Fills in the two values, unless a merge further down already has.
    #[must_use]
    pub fn or_between(self, known: impl Display, learnt: impl Display) -> Self {
        if self.values().is_some() || self.is_limit() || self.path().next().is_some() {
            return self;
        }
        self.amend(|detail| detail.values = Some([known.to_string(), learnt.to_string()]))
    }

    /// The sentence for this contradiction in a cell called `subject`, which may be empty.
    pub(crate) fn about(&self, subject: &str) -> String {
        let mut place = subject.to_owned();
        place.extend(self.path().map(ToString::to_string));
        let place = if subject.is_empty() { place.trim_start_matches('.') } else { &place };
        let noun = if place.is_empty() { "a value" } else { place };
        match (self.values(), self.cause()) {
            (Some((known, learnt)), None) => format!("{noun} cannot be both {known} and {learnt}"),
            (Some((known, learnt)), Some(cause)) => {
                format!("{noun} cannot be both {known} and {learnt}: {cause}")
            }
            (None, Some(cause)) if place.is_empty() => cause.to_owned(),
            (None, Some(cause)) => format!("{place}: {cause}"),
            (None, None) if place.is_empty() => "no value is possible".to_owned(),
            (None, None) => format!("{place} has no possible value"),
        }
    }

    fn detail(&self) -> Option<&Detail> {
        match &self.0 {
            Repr::Detailed(detail) => Some(detail),
            Repr::Bare | Repr::Cause(_) => None,
        }
    }

    fn amend(self, edit: impl FnOnce(&mut Detail)) -> Self {
        let mut detail = match self.0 {
            Repr::Bare => Box::default(),
            Repr::Cause(cause) => {
                Box::new(Detail { cause: Some(cause.into()), ..Detail::default() })
            }
            Repr::Detailed(detail) => detail,
        };
        edit(&mut detail);
        Self(Repr::Detailed(detail))
    }
}

impl Display for Contradiction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.about(""))
    }
}

impl std::error::Error for Contradiction {}

impl Display for PathSegment {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            PathSegment::Field(name) => write!(formatter, ".{name}"),
            PathSegment::Index(index) => write!(formatter, "[{index}]"),
            PathSegment::Key(key) => write!(formatter, "[{key}]"),
        }
    }
}
