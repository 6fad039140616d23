//! Three relations of a few hundred rows, joined under a negation. In a tick one row comes or goes, most often a
//! session, and the agent runs until it rests.

use access::{Action, Agent, Belief, Resource, Role, User};
use timing::{Bits, Rng, ones};

dribble_agent::include_agent!("cliffs/access.agent");

const USERS: usize = 120;
const ROLES: usize = 40;
const RESOURCES: usize = 60;
const WORDS: usize = USERS.div_ceil(64);
/// About as many as each relation holds.
const ROWS: usize = 300;

#[derive(Clone, Copy)]
enum Row {
    Member { user: u8, role: u8 },
    Grants { role: u8, resource: u8 },
    Session { user: u8, resource: u8 },
}

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Close(u8, u8),
}

/// Mends `allowed` and `offenders` after each change.
#[derive(Clone)]
struct Access {
    roles: [u64; USERS],
    members: [Bits<WORDS>; ROLES],
    grants: [u64; ROLES],
    sessions: [u64; USERS],
    allowed: [u64; USERS],
    /// The users with a session that is not allowed.
    offenders: Bits<WORDS>,
}

impl Access {
    #[inline]
    fn put(&mut self, row: Row, value: bool) {
        let put = |word: &mut u64, bit: u8| *word = *word & !(1 << bit) | u64::from(value) << bit;
        match row {
            Row::Member { user, role } => {
                put(&mut self.roles[usize::from(user)], role);
                self.members[usize::from(role)].put(user.into(), value);
                self.mend(user.into());
            }
            Row::Grants { role, resource } => {
                put(&mut self.grants[usize::from(role)], resource);
                for (at, word) in self.members[usize::from(role)].0.into_iter().enumerate() {
                    ones(word).for_each(|bit| self.mend(at * 64 + bit));
                }
            }
            Row::Session { user, resource } => {
                put(&mut self.sessions[usize::from(user)], resource);
                self.judge(user.into());
            }
        }
    }

    #[inline]
    fn mend(&mut self, user: usize) {
        self.allowed[user] = ones(self.roles[user]).fold(0, |all, role| all | self.grants[role]);
        self.judge(user);
    }

    #[inline]
    fn judge(&mut self, user: usize) {
        self.offenders.put(user, self.sessions[user] & !self.allowed[user] != 0);
    }

    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        let Some(user) = self.offenders.first() else { return false };
        let resource = (self.sessions[user] & !self.allowed[user]).trailing_zeros();
        act(Act::Close(user as u8, resource as u8));
        self.sessions[user] &= !(1 << resource);
        self.judge(user);
        true
    }
}

struct Input {
    agent: Agent,
    access: Access,
    changes: Vec<(Row, bool)>,
}

fn by_hand(input: &Input, mut act: impl FnMut(Act)) -> u64 {
    let (mut access, mut steps) = (input.access.clone(), 0);
    for &(row, value) in &input.changes {
        access.put(row, value);
        while access.step(&mut act) {
            steps += 1;
        }
    }
    steps
}

#[inline]
fn tell(agent: &mut Agent, row: Row, value: bool) {
    let (u, r) = (|it: u8| User::new(it.into()).unwrap(), |it: u8| Role::new(it.into()).unwrap());
    let x = |it: u8| Resource::new(it.into()).unwrap();
    match row {
        Row::Member { user, role } => agent.set(Belief::Member(u(user), r(role)), value).unwrap(),
        Row::Grants { role, resource } => agent.set(Belief::Grants(r(role), x(resource)), value).unwrap(),
        Row::Session { user, resource } => agent.set(Belief::Session(u(user), x(resource)), value).unwrap(),
    }
}

fn agent(input: &Input, act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (input.agent.clone(), timing::host(act), 0);
    for &(row, value) in &input.changes {
        tell(&mut agent, row, value);
        steps += agent.run(&mut host, 1000).steps;
    }
    steps
}

/// Adds a row to one of the relations, or takes one from it if it has its fill. Most new sessions are allowed.
fn change(rng: &mut Rng, relation: usize, held: &mut [Vec<Row>; 3], access: &mut Access) -> (Row, bool) {
    let (rows, user, role) = (&mut held[relation], rng.below(USERS) as u8, rng.below(ROLES) as u8);
    let is_new = rows.len() < ROWS - 8 + rng.below(16);
    let allowed: Vec<_> = ones(access.allowed[usize::from(user)]).collect();
    let row = match relation {
        _ if !is_new => rows.swap_remove(rng.below(rows.len())),
        0 => Row::Member { user, role },
        1 => Row::Grants { role, resource: rng.below(RESOURCES) as u8 },
        _ if allowed.is_empty() || rng.one_in(4) => Row::Session { user, resource: rng.below(RESOURCES) as u8 },
        _ => Row::Session { user, resource: allowed[rng.below(allowed.len())] as u8 },
    };
    rows.extend(is_new.then_some(row));
    access.put(row, is_new);
    (row, is_new)
}

fn main() {
    let mut access = Access {
        roles: [0; USERS],
        members: [Bits::EMPTY; ROLES],
        grants: [0; ROLES],
        sessions: [0; USERS],
        allowed: [0; USERS],
        offenders: Bits::EMPTY,
    };
    let (mut start, mut held, mut rng) = (Agent::new(), [const { Vec::new() }; 3], Rng(1));
    for index in 0..3 * ROWS {
        let (row, value) = change(&mut rng, index / ROWS, &mut held, &mut access);
        tell(&mut start, row, value);
    }
    let mut ahead = access.clone();
    let changes = timing::input(1 << 15, |rng| {
        let relation = rng.below(8).min(2);
        change(rng, relation, &mut held, &mut ahead)
    });
    timing::compare!(&Input { agent: start, access, changes }, agent, by_hand, Agent, Access);
}
