//! Text that is not what its place expects.

dribble_agent::agent! {
    mod declarations {
        type Room;
        type Door = "front";
        const LOW 20;
        pred 3;
        def dark(r: Room);
    }
}

dribble_agent::agent! {
    mod formulas {
        type Level = 0..=9;
        pred lit, warm, at(Level, Level);
        action beep;

        law lit && ;
        law (lit warm);
        law lit warm;
        law lit :- warm;
        law at(1 2);
        law at(1, 2 ^ 2);
        law at(1, (2, 3));
        law at(1, =);
        rule a: lit => { adopt lit }
        method b: lit beep => { beep }
        check c: enabled beep;
    }
}

dribble_agent::agent! {
    mod unfinished
}

dribble_agent::agent! {
    mod nameless {
        type = Hall;
        const = 3;
        def = true;
        rule if: true => { fail }
        action beep {},
        action hum <- beep;
    }
}

dribble_agent::agent! {
    mod {}
}

dribble_agent::agent! {
    mod half_typed {
        pred lit;
        action
        rule light: !lit => { +lit }
    }
}

fn main() {}
