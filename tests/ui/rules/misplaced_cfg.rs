use propagators::rules;

fn main() {
    rules! {
        small(X) :- X == 1 || #[cfg(any())] X == 2;
    };
}
