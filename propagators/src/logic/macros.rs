//! The two macros, which hand `$crate` to their implementations.

/// Compiles Horn clauses, with equations in them, to a [`Program`](crate::logic::Program).
///
/// ```
/// use propagators::{query, rules};
///
/// let program = rules! {
///     mortgage(P, T, I, B, M) :- T == 1, B == P*(1 + I) - M;
///     mortgage(P, T, I, B, M) :- T > 1, mortgage(P*(1 + I) - M, T - 1, I, B, M);
/// };
///
/// let answer = query!(program, mortgage(P, 120, 0.01, B, M)).next().unwrap()?;
/// assert_eq!(answer.to_string(), "P == 0.302994779686*B + 69.7005220314*M");
/// # Ok::<(), propagators::Error>(())
/// ```
///
/// | Form | Meaning |
/// |---|---|
/// | `head;` `head :- a, b;` | A fact, and a rule |
/// | `:- dynamic edge/2;` | A predicate that may have no clauses |
/// | `#[cfg(..)]`, `#[cfg_attr(..)]` | As in Rust, before a clause or a goal |
/// | `X` `_` `red` `1.5` `"text"` `f(X, Y)` `[H \| T]` `(A, B)` | Terms. A variable starts with a capital or `_` |
/// | `{ rust }` | A Rust value, through `Into<Term>` |
/// | `+ - * / % ^`, `sqrt(X)` and the other functions | Arithmetic, anywhere in a term |
/// | `==` `!=` `<` `<=` `>` `>=`, `X in 0..=9` | Constraints. `==` also unifies |
/// | `(a \|\| b)`, `if a { b } else { c }`, `!`, `not(a)`, `once(a)` | Control |
/// | `call(G, ..)`, `findall(X, a, Xs)`, `asserta(C)`, `assertz(C)`, `retract(C)` | Goals and clauses as data |
/// | `var(X)`, `nonvar(X)`, `number(X)`, `atom(X)`, `string(X)` | Tests of a term |
///
/// A call of a predicate that does not exist is a compile error, and a variable that is used only
/// once is a warning.
#[macro_export]
macro_rules! rules {
    ($($clauses:tt)*) => {
        $crate::__private::logic::rules! { $crate; $($clauses)* }
    };
}

/// Asks a [`Program`](crate::logic::Program) for the [`Answers`](crate::logic::Answers) to goals,
/// which are written as in the body of a clause of [`rules!`].
///
/// ```
/// use propagators::{query, rules};
///
/// let program = rules! {
///     append([], Ys, Ys);
///     append([X | Xs], Ys, [X | Zs]) :- append(Xs, Ys, Zs);
/// };
///
/// let path = vec!["usr", "local", "bin"];
/// let answer = query!(program, append(Parent, [_], {&path})).next().unwrap()?;
/// assert_eq!(answer.get::<Vec<String>>("Parent")?, ["usr", "local"]);
/// # Ok::<(), propagators::Error>(())
/// ```
#[macro_export]
macro_rules! query {
    ($program:expr, $($goals:tt)*) => {
        $crate::logic::Program::query(&$program, $crate::__private::logic::goal! { $crate; $($goals)* })
    };
}
