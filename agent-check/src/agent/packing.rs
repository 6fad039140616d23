//! An agent's state in few bits. Parts whose length varies come last, where their zeros are not stored.

use super::{Checkable, Field, ticks};
use crate::bits::{Packer, Unpacker};
use dribble_agent_runtime::private::{
    Agenda, Aside, AtomLiteral, BitSet, Bits, Blank, Candidate, Entry, Fair, First, FormulaOf, GoalSlots, Goals,
    Instance, InstanceOf, Lanes, Literals, Machine, MaskedPending, Mind, Plan, Program, Random, Selector, SparseBits,
    Tuple, Word,
};

/// A container that is stored word for word.
pub trait Pack {
    /// Writes it.
    fn pack(&self, packer: &mut Packer);
    /// Reads it.
    fn unpack(unpacker: &mut Unpacker) -> Self;
}

impl<W: Word, const N: usize> Pack for [W; N] {
    #[inline(always)]
    fn pack(&self, packer: &mut Packer) {
        self.pack_field(W::BITS as u32, packer);
    }

    #[inline(always)]
    fn unpack(unpacker: &mut Unpacker) -> Self {
        Self::unpack_field(W::BITS as u32, unpacker)
    }
}

impl<W: Word, const N: usize> Pack for Bits<W, N> {
    #[inline(always)]
    fn pack(&self, packer: &mut Packer) {
        self.0.pack(packer);
    }

    #[inline(always)]
    fn unpack(unpacker: &mut Unpacker) -> Self {
        Self(Pack::unpack(unpacker))
    }
}

impl<const N: usize, const SUMMARY: usize> Pack for SparseBits<N, SUMMARY> {
    fn pack(&self, packer: &mut Packer) {
        Bits::pack(self, packer);
    }

    fn unpack(unpacker: &mut Unpacker) -> Self {
        Self::new(Pack::unpack(unpacker))
    }
}

impl<Mask: BitSet, W: Word, const RULES: usize> Pack for MaskedPending<Mask, W, RULES> {
    fn pack(&self, packer: &mut Packer) {
        self.marks.pack(packer);
    }

    fn unpack(unpacker: &mut Unpacker) -> Self {
        Self::new(Pack::unpack(unpacker))
    }
}

/// The part of a state that `select` keeps.
pub trait Selection<P> {
    /// As in `Agent::new()`.
    const INITIAL: Self;
    /// Any candidate may be picked, and the selector is no part of a state.
    const IS_RANDOM: bool = false;

    /// A generator whose next number is this one.
    fn about_to_draw(_number: u64) -> Self
    where
        Self: Sized,
    {
        Self::INITIAL
    }

    /// Writes it.
    #[inline(always)]
    fn pack(&self, _packer: &mut Packer) {}

    /// Reads it.
    #[inline(always)]
    fn unpack(_unpacker: &mut Unpacker) -> Self
    where
        Self: Sized,
    {
        Self::INITIAL
    }
}

impl<P> Selection<P> for First {
    const INITIAL: Self = Self;
}

impl<P> Selection<P> for Random {
    const INITIAL: Self = Self(0);
    const IS_RANDOM: bool = true;

    fn about_to_draw(number: u64) -> Self {
        Self::before(number)
    }
}

impl<P: Program, Values: Tuple> Selection<P> for Fair<P::Index, Values> {
    const INITIAL: Self = Self::FIRST;

    fn pack(&self, packer: &mut Packer) {
        match self.last() {
            None => packer.put(0, 2),
            Some(Candidate::Goal(goal)) => {
                packer.put(1, 2);
                pack_tuple(&goal, packer);
            }
            Some(Candidate::Rule(instance)) => {
                packer.put(2, 2);
                pack_instance::<P>(instance, packer);
            }
        }
    }

    fn unpack(unpacker: &mut Unpacker) -> Self {
        match unpacker.take(2) {
            0 => Self::FIRST,
            1 => Self::after(Candidate::<_, Values>::Goal(unpack_tuple(unpacker))),
            _ => Self::after(Candidate::Rule(unpack_instance::<P>(unpacker))),
        }
    }
}

pub(crate) const fn bits_for(count: usize) -> u32 {
    count.next_power_of_two().trailing_zeros()
}

fn item_bits<T: Tuple>() -> u32 {
    (8 * size_of::<T>() / T::LEN) as u32
}

#[inline(always)]
fn pack_tuple<T: Tuple>(tuple: &T, packer: &mut Packer) {
    if T::LEN > 0 {
        (0..T::LEN).for_each(|at| packer.put(tuple.item(at), item_bits::<T>()));
    }
}

#[inline(always)]
fn unpack_tuple<T: Tuple>(unpacker: &mut Unpacker) -> T {
    let mut tuple = T::BLANK;
    if T::LEN > 0 {
        (0..T::LEN).for_each(|at| tuple.set_item(at, unpacker.take(item_bits::<T>())));
    }
    tuple
}

fn pack_instance<P: Program>(instance: InstanceOf<P>, packer: &mut Packer) {
    packer.put(instance.rule.into(), const { bits_for(P::SCHEMA.rules.len()) });
    pack_tuple(&instance.values, packer);
}

fn unpack_instance<P: Program>(unpacker: &mut Unpacker) -> InstanceOf<P> {
    Instance { rule: unpacker.take(const { bits_for(P::SCHEMA.rules.len()) }) as u16, values: unpack_tuple(unpacker) }
}

fn pack_agenda<P: Checkable>(agenda: &Agenda<P>, packer: &mut Packer) {
    agenda.tried.pack(packer);
    for entry in agenda.entries.as_ref() {
        match *entry {
            Entry::Absent => packer.put(0, 2),
            Entry::Owner => packer.put(1, 2),
            Entry::Finished => packer.put(2, 2),
            Entry::Waiting(method) => {
                packer.put(3, 2);
                pack_instance::<P>(method, packer);
            }
        }
    }
}

fn unpack_agenda<P: Checkable>(unpacker: &mut Unpacker) -> Agenda<P> {
    let mut agenda = Agenda::<P> { tried: Pack::unpack(unpacker), ..Agenda::BLANK };
    for (index, entry) in agenda.entries.as_mut().iter_mut().enumerate() {
        *entry = match unpacker.take(2) {
            0 => Entry::Absent,
            1 => {
                agenda.owner = Machine::<P>::index(index + 1);
                Entry::Owner
            }
            2 => Entry::Finished,
            _ => Entry::Waiting(unpack_instance::<P>(unpacker)),
        };
    }
    agenda.rebuild_indexes();
    agenda
}

/// Each goal and each of its atoms follows a one; a zero ends either list.
fn pack_adopted<P: Program>(adopted: &P::Adopted, packer: &mut Packer) {
    for goal in adopted.in_order() {
        packer.put(1, 1);
        pack_tuple(&goal.class, packer);
        for positive in [true, false] {
            for atom in goal.literals.atoms(positive, 0) {
                packer.put(u64::from(atom) << 1 | 1, const { bits_for(P::GOAL_ATOMS) + 1 });
            }
            packer.put(0, 1);
        }
    }
    packer.put(0, 1);
}

fn unpack_adopted<P: Program>(goals: &mut Goals<P>, unpacker: &mut Unpacker) {
    while unpacker.take(1) == 1 {
        let mut goal = FormulaOf::<P>::empty();
        goal.class = unpack_tuple(unpacker);
        for positive in [true, false] {
            while unpacker.take(1) == 1 {
                let atom = unpacker.take(const { bits_for(P::GOAL_ATOMS) }) as u32;
                goal.literals.insert(AtomLiteral::new(atom, positive));
            }
        }
        goals.hold(&goal);
    }
}

/// Last step first, which is the order that rebuilds a stack.
fn pack_plan<P: Checkable>(plan: &P::Plan, packer: &mut Packer) {
    let mut depth = plan.len();
    while depth > 0 {
        depth -= 1;
        if let Some(step) = plan.get(depth) {
            packer.put(1, 1);
            P::pack_step(step, packer);
        }
    }
}

fn unpack_plan<P: Checkable>(unpacker: &mut Unpacker) -> P::Plan {
    let mut plan = P::Plan::BLANK;
    while unpacker.take(1) == 1 {
        assert!(plan.replace(0, &[P::unpack_step(unpacker)]), "a plan that was packed fits");
    }
    plan
}

#[inline(always)]
pub(crate) fn pack<P: Checkable>(machine: &Machine<P>, packer: &mut Packer) {
    let Mind { beliefs, goals } = &machine.mind;
    beliefs.pack(packer);
    goals.items.pack(packer);
    machine.selector.pack(packer);
    machine.pending.pack(packer);
    if P::Index::LEN > 0 {
        goals.active.pack(packer);
        pack_agenda(&machine.agenda, packer);
    }
    if P::HAS_ADOPT_STEPS {
        pack_adopted::<P>(&goals.adopted, packer);
    }
    if const { Machine::<P>::HAS_TIME } {
        ticks::pack(machine, packer);
    }
    if const { P::HAS_LANES } {
        pack_lanes(machine, packer);
    }
    if machine.plan.len() > 0 {
        pack_plan::<P>(&machine.plan, packer);
        if let Some(witness) = &machine.running {
            // The zero that ends the plan, and a one.
            packer.put(0b10, 2);
            pack_tuple(witness, packer);
        }
    }
}

#[inline(always)]
pub(crate) fn unpack<P: Checkable>(unpacker: &mut Unpacker) -> Machine<P> {
    let beliefs = P::unpack(unpacker);
    let mut goals = Goals::<P> { items: Pack::unpack(unpacker), ..Goals::INITIAL };
    let (selector, pending, mut agenda) = (Selection::unpack(unpacker), Pack::unpack(unpacker), Agenda::BLANK);
    if P::Index::LEN > 0 {
        goals.active = Pack::unpack(unpacker);
        agenda = unpack_agenda(unpacker);
    }
    if P::HAS_ADOPT_STEPS {
        unpack_adopted(&mut goals, unpacker);
    }
    let (timers, lanes, caught) = (Blank::BLANK, <P::Lanes as Lanes<P>>::INITIAL, Aside(Blank::BLANK));
    let (mind, plan) = (Mind { beliefs, goals }, Blank::BLANK);
    let mut machine = Machine { mind, plan, pending, running: None, agenda, selector, timers, lanes, caught };
    if const { Machine::<P>::HAS_TIME } {
        ticks::unpack(&mut machine, unpacker);
    }
    if const { P::HAS_LANES } {
        unpack_lanes(&mut machine, unpacker);
        machine.in_lane(0, |main| unpack_work(main, unpacker));
    } else {
        unpack_work(&mut machine, unpacker);
    }
    machine
}

/// The plan of the lane in focus, and its running action.
#[inline(always)]
fn unpack_work<P: Checkable>(machine: &mut Machine<P>, unpacker: &mut Unpacker) {
    machine.plan = unpack_plan::<P>(unpacker);
    if machine.plan.len() > 0 && unpacker.take(1) == 1 {
        machine.running = Some(unpack_tuple(unpacker));
    }
}

fn pack_lanes<P: Checkable>(machine: &Machine<P>, packer: &mut Packer) {
    packer.put(machine.lanes.turn() as u64, bits_for(P::Lanes::COUNT));
    pack_tuple(&machine.agenda.owner, packer);
    for track in (1..P::Lanes::COUNT).filter_map(|lane| machine.lanes.track(lane)) {
        let mut selector = machine.selector;
        selector.swap_position(&mut { track.position });
        selector.pack(packer);
        track.pending.pack(packer);
        pack_tuple(&track.owner, packer);
        pack_plan::<P>(&track.plan, packer);
        packer.put(u64::from(track.running.is_some()) << 1, 1 + u32::from(track.plan.len() > 0));
        track.running.iter().for_each(|witness| pack_tuple(witness, packer));
    }
}

fn unpack_lanes<P: Checkable>(machine: &mut Machine<P>, unpacker: &mut Unpacker) {
    machine.lanes.set_turn(unpacker.take(bits_for(P::Lanes::COUNT)) as usize);
    machine.agenda.owner = unpack_tuple(unpacker);
    for lane in 1..P::Lanes::COUNT {
        machine.in_lane(lane, |lane| {
            (lane.selector, lane.pending) = (Selection::unpack(unpacker), Pack::unpack(unpacker));
            lane.agenda.owner = unpack_tuple(unpacker);
            unpack_work(lane, unpacker);
        });
    }
}
