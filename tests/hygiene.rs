//! Generated code beside a user's own names, lints and macros.
#![forbid(unsafe_code)]
#![deny(missing_docs, warnings, clippy::pedantic, clippy::nursery)]

extern crate dribble_agent as renamed;

/// Everything that an expansion might take for granted is something else here.
#[allow(dead_code, non_camel_case_types, unused_macros)]
#[no_implicit_prelude]
pub mod shadowed {
    struct Option;
    struct Result;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Iterator;
    struct Default;
    struct Clone;
    mod core {}
    mod std {}
    macro_rules! matches {
        () => {};
    }
    macro_rules! write {
        () => {};
    }

    ::dribble_agent::agent! {
        pub mod awkward {
            type Option = None | Some | Box | Ok | Err;
            type Result = Option | Iterator | Default | ALL | TYPE | LEAST;
            type Value = -2..3;
            type Int = Bits | Beliefs;
            type Literal = Host | Stop;
            type From = Into | Error;
            const NAMES = 1;
            const SCHEMA = 2;

            pred loop, type(Option), match(one Result), flags(Value), held(Int, Literal, From);
            open pred async, await;
            law async -> await;
            def fn(in: Value) = in == NAMES || (flags(in) && fn(in + 1));
            believe type(Box) && flags(0) && async;
            goal loop && match(Box);

            action move(ref: Option, mut: Value) if type(ref) && fn(mut) && mut < SCHEMA { +match(ref); }
            action return if !held(Bits, Host, Into) { +loop; }
            event yield(let: Result) { +match(let); }
            plan struct(Option);
            dormant achieve impl(dyn: Value): flags(dyn);
            method trait: flags(goal) => do +flags(goal);

            rule use: G(match(instance)) && type(instance) && B(await) => { struct(instance) }
            revise where: { struct(plan) } if flags(accept) => { move(plan, accept); return }

            #[allow(host_only_predicate)]
            check pub: always type(Box);
            #[allow(host_only_predicate)]
            check box: can { commit { return } } true;
        }
    }
}

macro_rules! counter {
    ($name:ident up to $limit:literal by $action:ident) => {
        dribble_agent::agent! {
            mod $name {
                type Count = 0..=$limit;
                pred count(one Count);
                believe count(0);
                action $action if count(n) { +count(n + 1); }
                rule more: true => do $action;
            }
        }
    };
}

counter!(three up to 3 by tick);

dribble_agent::agent! {
    mod elsewhere {
        #![crate(crate::renamed)]
        pred lit;
        action light { +lit; }
        rule start: !lit => do light;
    }
}

#[test]
fn keywords_and_prelude_names_are_fine_names() {
    use shadowed::awkward::{Agent, Belief, Option, Result};
    let mut agent = Agent::new();
    let story: Vec<_> = std::iter::from_fn(|| agent.step(&mut ()).ok()).map(|it| it.to_string()).collect();
    assert_eq!(story, ["rule use(Box)", "revise where(Box, 0)", "execute move(Box, 0)", "execute return"]);
    assert!(agent.believes(Belief::Match(Option::Box.into())));
    assert_eq!(Option::try_from(Result::None), Ok(Option::None));
    assert_eq!(Option::try_from(Result::ALL).unwrap_err().to_string(), "`ALL` is not a value of type `Option`");
}

#[test]
fn inside_another_macro() {
    assert_eq!(three::Agent::new().run(&mut (), 10).steps, 3);
}

#[test]
fn inside_a_function() {
    counter!(five up to 5 by tock);
    assert_eq!(five::Agent::new().run(&mut (), 10).steps, 5);
}

#[test]
fn with_the_crate_under_another_name() {
    assert_eq!(elsewhere::Agent::new().run(&mut (), 10).stop, renamed::Stop::Done);
}

#[test]
fn the_largest_belief_base_fits_the_stack_of_a_test() {
    dribble_agent::agent! {
        mod field {
            type Line = 0..1024;
            pred sown(Line, Line);
            action sow(x: Line, y: Line) { +sown(x, y); }
            rule next: !sown(x, y) => do sow(x, y);
        }
    }
    let mut agent = field::Agent::new();
    let corner = field::Line::new(0).unwrap();
    agent.set(field::Belief::Sown(corner, corner), true).unwrap();
    assert_eq!(agent.step(&mut ()).unwrap().to_string(), "rule next(0, 1)");
}
