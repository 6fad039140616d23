//! Teams: what belongs to whom, and messages that cannot be sent.

dribble_agent::agent! {
    mod mail {
        type Bidder = 0..3;

        agent seller {
            type Own = Cash | Card;
            pred sold;
            event storm {}
            message bid(b: Bidder) { +sold; }
            message pay(how: Own) {}
            action send;
            rule to_nobody: sold => { send buyer.call }
            rule no_such: sold => { send bidder(0).shout }
            rule too_many: sold => { send bidder(0).call(1) }
            rule which: sold => { send bidder.call }
            rule out_of_range: sold => { send bidder(7).call }
            rule reads: bidder(0).won => { -sold }
            rule dotted: seller.sold => { -sold }
        }

        agent bidder(me: Bidder) {
            pred won;
            message call { +won; }
            rule only_one: won => { send seller(0).bid(me) }
            rule no_message: won => { send seller.storm }
            def mine = me == 1;
        }
    }
}

dribble_agent::agent! {
    mod syntax {
        agent seller {
            pred sold;
            agent inner {}
            rule bare: sold => { send call }
            rule writes: sold => { +bidder.won }
            rule acts: sold => { bidder.call }
        }
        agent bidder;
        agent quiet { start { send seller.; } }
        agent 7 {}
    }
}

dribble_agent::agent! {
    mod shared {
        type Member = Al | Bo;
        type Crowd = 0..5000;
        type Side = Left | Right;
        pred sold;
        action pay;
        message call {}

        agent seller { pred paid; message a_b {} type Left = 0..2; }
        def rich = seller.paid;
        agent seller_a { message b {} }
        agent step {}
        agent pair(x: Side, y: Side) {}
        agent fan(me: Crowd) {}
    }
}

dribble_agent::agent! {
    mod checks_of_teams {
        agent seller {
            pred sold;
            action sell { +sold; }
            #[lossy]
            check own: eventually sold;
        }

        check whose: eventually sold;
        check wish: always G(sold);
        check dynamic: can { sell } true;
    }
}

dribble_agent::agent! {
    mod alone {
        #![mailbox(2)]
        message call {}
        start { send other.call }
    }
}

dribble_agent::agent! {
    mod first_plans {
        type Floor = 0..3;
        agent lift(me: Floor) {
            action go(f: Floor);
            start { go(me + 1) }
        }
    }
}

dribble_agent::agent! {
    mod triples {
        type Floor = 0..3;
        agent lift(me: Floor) {
            pred at(one Floor);
            action go(f: Floor) { +at(f); }
            rule home: !at(me) => do go(me);
            prove arrives: { true } rule home { true };
        }
    }
}

#[deny(deprecated)]
mod warned {
    dribble_agent::agent! {
        mod silence {
            agent seller { pred sold; message bid { +sold; } rule rest: sold => { -sold } }
        }
    }
}

fn main() {}
