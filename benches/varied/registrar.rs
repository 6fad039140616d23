//! Joins with static facts, under `forall` and negation. A tick is one event, and the agent runs until it rests.

use registrar::{Action, Agent, Course, Event, Student};
use timing::{Bits, ones};

dribble_agent::include_agent!("varied/registrar.agent");

const STUDENTS: usize = 100;
const COURSES: usize = 24;
const WORDS: usize = STUDENTS.div_ceil(64);

#[derive(Clone, Copy)]
enum News {
    Ask(u8, u8),
    Pass(u8, u8),
    Graduate(u8),
}

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Decline(u8, u8),
    Enrol(u8, u8),
}

/// Masks of courses.
#[derive(Clone, Copy, Default)]
struct Record {
    wants: u32,
    takes: u32,
    passed: u32,
    /// Those at the same hour as one that is taken.
    busy: u32,
    /// Those whose queue the student is in.
    queued: u32,
}

impl Record {
    #[inline]
    fn unqualified(&self) -> u32 {
        self.wants & !0xfff & !(self.passed << 12 & self.passed << 7)
    }
}

#[inline]
fn same_hour(course: u8) -> u32 {
    0x01_0101 << (course % 8)
}

/// Judges a student whenever their record changes.
struct Registrar {
    records: [Record; STUDENTS],
    seats: [u8; COURSES],
    full: u32,
    to_decline: Bits<WORDS>,
    /// For each course, the students who want it and have the time.
    queues: [u128; COURSES],
    /// The courses whose queue is not empty.
    wanted: u32,
}

impl Registrar {
    fn new() -> Self {
        let records = [Record::default(); STUDENTS];
        Self { records, seats: [12; COURSES], full: 0, to_decline: Bits::EMPTY, queues: [0; COURSES], wanted: 0 }
    }

    #[inline]
    fn judge(&mut self, student: usize) {
        let record = &mut self.records[student];
        self.to_decline.put(student, record.unqualified() != 0);
        let queued = record.wants & !record.busy;
        for course in ones((queued ^ record.queued).into()) {
            self.queues[course] ^= 1 << student;
            self.wanted = self.wanted & !(1 << course) | u32::from(self.queues[course] != 0) << course;
        }
        record.queued = queued;
    }

    #[inline]
    fn hear(&mut self, news: News) {
        let (News::Ask(student, _) | News::Pass(student, _) | News::Graduate(student)) = news;
        let record = &mut self.records[usize::from(student)];
        match news {
            News::Ask(_, course) => record.wants |= 1 << course,
            News::Pass(_, course) if record.takes >> course & 1 == 0 => return,
            News::Pass(_, course) => {
                record.takes &= !(1 << course);
                record.passed |= 1 << course;
                record.busy &= !same_hour(course);
                self.seats[usize::from(course)] += 1;
                self.full &= !(1 << course);
            }
            News::Graduate(_) => (record.passed, record.wants) = (0, 0),
        }
        self.judge(student.into());
    }

    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        if let Some(student) = self.to_decline.first() {
            let course = self.records[student].unqualified().trailing_zeros();
            act(Act::Decline(student as u8, course as u8));
            self.records[student].wants &= !(1 << course);
            self.judge(student);
            return true;
        }
        let open = self.wanted & !self.full;
        if open == 0 {
            return false;
        }
        let student = ones(open.into()).fold(0, |all, course| all | self.queues[course]).trailing_zeros() as usize;
        let course = (self.records[student].queued & open).trailing_zeros() as u8;
        act(Act::Enrol(student as u8, course));
        let record = &mut self.records[student];
        record.wants &= !(1 << course);
        record.takes |= 1 << course;
        record.busy |= same_hour(course);
        self.seats[usize::from(course)] -= 1;
        self.full |= u32::from(self.seats[usize::from(course)] == 0) << course;
        self.judge(student);
        true
    }
}

fn by_hand(ticks: &[News], mut act: impl FnMut(Act)) -> u64 {
    let (mut registrar, mut steps) = (Registrar::new(), 0);
    for &news in ticks {
        registrar.hear(news);
        while registrar.step(&mut act) {
            steps += 1;
        }
    }
    steps
}

fn agent(ticks: &[News], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    let (s, c) = (|it: u8| Student::new(it.into()).unwrap(), |it: u8| Course::new(it.into()).unwrap());
    for &news in ticks {
        let event = match news {
            News::Ask(student, course) => Event::Ask(s(student), c(course)),
            News::Pass(student, course) => Event::Pass(s(student), c(course)),
            News::Graduate(student) => Event::Graduate(s(student)),
        };
        agent.observe(event).unwrap();
        steps += agent.run(&mut host, 1000).steps;
    }
    steps
}

fn main() {
    // Students pass only the courses that they take.
    let mut registrar = Registrar::new();
    let ticks = timing::input(1 << 15, |rng| {
        let student = rng.below(STUDENTS);
        let taken: Vec<_> = ones(registrar.records[student].takes.into()).collect();
        let news = match rng.below(64) {
            0 => News::Graduate(student as u8),
            1..28 if !taken.is_empty() => News::Pass(student as u8, taken[rng.below(taken.len())] as u8),
            _ => News::Ask(student as u8, rng.below(COURSES) as u8),
        };
        registrar.hear(news);
        while registrar.step(&mut |_| {}) {}
        news
    });
    timing::compare!(&ticks[..], agent, by_hand, Agent, Registrar);
}
