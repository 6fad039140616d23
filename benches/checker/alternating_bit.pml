/* alternating_bit.agent. A member may take its mail between deciding on a message and sending it. */
#define MAILBOX 16
#define NONE 2

chan data = [MAILBOX] of { bit, byte };
chan acks = [MAILBOX] of { bit };

active proctype sender() {
    byte turn, value;
    bit b, sending;
    xr acks;
    xs data;
    do
    :: acks?b -> turn = (turn % 2 == b -> (turn + 1) % 256 : turn); b = 0
    :: acks?_
    :: !sending -> sending = 1; value = turn
    :: sending && nfull(data) -> data!value % 2, value; sending = 0; value = 0
    od
}

active proctype receiver() {
    byte expected, value, owed = NONE, reply = NONE;
    bit b, sending;
    xr data;
    xs acks;
    do
    :: data?b, value ->
        assert(expected % 2 != b || value == expected);
        owed = b; expected = (expected % 2 == b -> (expected + 1) % 256 : expected); b = 0; value = 0
    :: data?_, _
    :: reply == NONE && owed != NONE -> reply = owed
    :: reply != NONE && !sending -> owed = (owed == reply -> NONE : owed); sending = 1
    :: sending && nfull(acks) -> acks!reply; reply = NONE; sending = 0
    od
}
