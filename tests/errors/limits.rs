//! Programs past a limit. The limits that take thousands of lines to pass are in `large.rs`.

dribble_agent::agent! {
    mod sizes {
        type Cell = 0..1024;
        type Bit = 0..2;
        pred cube(Cell, Cell, Cell);
        pred lit, square(Cell, Cell);
        pred wide(
            Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit,
            Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit, Bit
        );
        law forall
            x0: Bit, x1: Bit, x2: Bit, x3: Bit, x4: Bit, x5: Bit, x6: Bit, x7: Bit, x8: Bit, x9: Bit,
            x10: Bit, x11: Bit, x12: Bit, x13: Bit, x14: Bit, x15: Bit, x16: Bit, x17: Bit, x18: Bit, x19: Bit,
            x20: Bit, x21: Bit, x22: Bit, x23: Bit, x24: Bit, x25: Bit, x26: Bit, x27: Bit, x28: Bit, x29: Bit,
            x30: Bit, x31: Bit, x32: Bit, x33: Bit, x34: Bit, x35: Bit, x36: Bit, x37: Bit, x38: Bit, x39: Bit,
            x40: Bit, x41: Bit, x42: Bit, x43: Bit, x44: Bit, x45: Bit, x46: Bit, x47: Bit, x48: Bit, x49: Bit,
            x50: Bit, x51: Bit, x52: Bit, x53: Bit, x54: Bit, x55: Bit, x56: Bit, x57: Bit, x58: Bit, x59: Bit,
            x60: Bit, x61: Bit, x62: Bit, x63: Bit, x64: Bit
        { lit };
    }
}

dribble_agent::agent! {
    mod nesting {
        pred lit;
        goal !!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!
            !!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!lit;
        def deep = !!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!lit;
        goal !!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!deep;
    }
}

dribble_agent::agent! {
    mod proof {
        type Number = 0..65536;
        type O = 0..1;
        pred wide(O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O);
        #[allow(host_only_predicate)]
        prove endless: invariant forall x: Number, y: Number {
            !wide(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0) || x < y
        };
    }
}

fn main() {}
