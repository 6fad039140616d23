/* ring.agent. A node may take its mail between deciding on a message and sending it. */
#define NODES 10

chan to_node[NODES] = [NODES] of { byte };

active [NODES] proctype node() {
    chan mail = to_node[_pid], next = to_node[(_pid + NODES - 1) % NODES];
    byte best = _pid, told = _pid, id;
    bit sending = 1;
    xr mail;
    xs next;
end:
    do
    :: mail?id -> assert(id != _pid || _pid == NODES - 1); best = (id > best -> id : best); id = 0
    :: !sending && best != told -> told = best; sending = 1
    :: sending -> next!told; sending = 0
    od
}
