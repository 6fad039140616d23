/* auction.agent, as a user of SPIN would write it: straight-line processes, with `xr` and `xs` for its reduction. */
#define BIDDERS 19
#define TEN(f) f(0); f(1); f(2); f(3); f(4); f(5); f(6); f(7); f(8); f(9)
#define EACH(f) TEN(f); f(10); f(11); f(12); f(13); f(14); f(15); f(16); f(17); f(18)
#define OWN(b) chan own_##b = to_bidder[b]; xs own_##b
#define CALL(b) own_##b!call

mtype = { call, win };
chan to_seller = [BIDDERS] of { byte, byte };
chan to_bidder[BIDDERS] = [2] of { mtype };

active [BIDDERS] proctype bidder() {
    chan mail = to_bidder[_pid];
    xr mail;
    mail?call;
    to_seller!_pid, (_pid * 5 + 17) % 23;
end:
    mail?win;
    assert(_pid == 1)
}

active proctype seller() {
    byte offer[BIDDERS], heard, b, p;
    xr to_seller;
    EACH(OWN);
    EACH(CALL);
    do
    :: heard < BIDDERS -> to_seller?b, p; offer[b] = p + 1; heard++; b = 0; p = 0
    :: else -> break
    od;
    skip;
    d_step {
        for (heard : 0 .. BIDDERS - 1) {
            if
            :: offer[heard] > p -> p = offer[heard]; b = heard
            :: else
            fi
        }
        skip
    };
    to_bidder[b]!win
}
