//! GOAL's shopping agent (de Boer, Hindriks, van der Hoek and Meyer: "Agent Programming with Declarative Goals",
//! section 3). It has no plans: each rule picks one action, from its beliefs and goals.

use dribble_agent::{Outcome, Stop, agent};
use shopper::{Action, Agent};

agent! {
    /// Buys two books online.
    mod shopper {
        #![select(fair)]

        type Book = Novel | Atlas;
        type Page = Home | Shop | Cart | Book;

        pred page(one Page), in_cart(Book), bought(Book);

        believe page(Home);
        goal bought(Novel) && bought(Atlas);

        action goto(p: Page) { +page(p); }
        action search(b: Book) if page(Shop) { +page(b); }
        action put_in_cart(b: Book) if page(b) && !bought(b) { +in_cart(b); +page(Cart); }
        action pay if in_cart(_) && page(Cart) {
            for b: Book { if in_cart(b) { -in_cart(b); +bought(b); } }
            +page(Shop);
        }

        // The paper's rule lacks `!in_cart(b)`, and may leave the cart for good with both books in it.
        // Take it out, and the proofs `pays_for_..` below fail with that move.
        rule visit(b: Book): (page(Home) || page(Cart)) && !in_cart(b) && G(bought(b)) => do goto(Shop);
        rule find: page(Shop) && !in_cart(b) && G(bought(b)) => do search(b);
        rule take(b: Book): page(b) && G(bought(b)) => do put_in_cart(b);
        rule check_out: in_cart(b) && G(bought(b)) => do pay;

        #[any(fair)]
        check buys_both: eventually (bought(Novel) && bought(Atlas));

        prove paying_buys: { in_cart(Novel) && page(Cart) } pay { bought(Novel) };
        prove never_twice: invariant forall b: Book { !(in_cart(b) && bought(b)) };
        prove keeps_wanting: invariant forall b: Book { bought(b) || G(bought(b)) };

        // The paper's proof of correctness (section 5): each step is the work of one rule, whichever book comes first.
        def missing(b: Book) = !in_cart(b) && !bought(b);
        def empty_handed = missing(Novel) && missing(Atlas);
        def halfway(at: Page, next: Book) = page(at) && missing(next) && !empty_handed;
        def at_the_till(b: Book) = page(Cart) && in_cart(b) && !missing(Novel) && !missing(Atlas);

        prove enters: page(Home) && empty_handed ensures page(Shop) && empty_handed;
        prove searches: page(Shop) && empty_handed ensures (page(Novel) || page(Atlas)) && empty_handed;

        prove takes_novel: page(Novel) && empty_handed ensures halfway(Cart, Atlas);
        prove returns_for_atlas: halfway(Cart, Atlas) ensures halfway(Shop, Atlas);
        prove finds_atlas: halfway(Shop, Atlas) ensures halfway(Atlas, Atlas);
        prove adds_atlas: halfway(Atlas, Atlas) ensures at_the_till(Atlas);
        prove pays_for_atlas: at_the_till(Atlas) ensures bought(Novel) && bought(Atlas);

        prove takes_atlas: page(Atlas) && empty_handed ensures halfway(Cart, Novel);
        prove returns_for_novel: halfway(Cart, Novel) ensures halfway(Shop, Novel);
        prove finds_novel: halfway(Shop, Novel) ensures halfway(Novel, Novel);
        prove adds_novel: halfway(Novel, Novel) ensures at_the_till(Novel);
        prove pays_for_novel: at_the_till(Novel) ensures bought(Novel) && bought(Atlas);

        prove correct: page(Home) && empty_handed leadsto bought(Novel) && bought(Atlas);
    }
}

/// Hands each action to `browser`, and says why the agent stopped.
fn shop(mut browser: impl FnMut(Action)) -> Stop {
    let mut host = |action| {
        browser(action);
        Outcome::Done
    };
    Agent::new().run(&mut host, 100).stop
}

fn main() {
    let stop = shop(|action| println!("{action}"));
    println!("{stop}");
}

#[test]
fn each_book_is_found_and_paid_for() {
    let mut actions = Vec::new();
    assert_eq!(shop(|action| actions.push(action.to_string())), Stop::Done);
    let expected =
        ["goto(Shop)", "search(Novel)", "put_in_cart(Novel)", "pay", "search(Atlas)", "put_in_cart(Atlas)", "pay"];
    assert_eq!(actions, expected);
}
