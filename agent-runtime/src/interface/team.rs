//! A team, and what its members gain. These expand in the team's private module, where no name is the user's.

/// `Team` and `Transition`. Each role is its module, a name for its variants, its members' numbers and its mailbox.
#[doc(hidden)]
#[macro_export]
macro_rules! __team_interface {
    (
        count: $count:literal, set: $set:ty, time: [$($time:tt)?],
        roles: [$($module:ident $variant:ident ($first:literal + $len:literal) $capacity:literal),*]
    ) => {
        $(pub type $variant = super::$module::machine::Beliefs;)*

        #[derive(Clone, PartialEq, Eq, Hash)]
        pub struct Members {
            $($module: [super::$module::Agent; $len],)*
        }

        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub struct Mailboxes {
            $($module: [Mailbox<super::$module::Event, $capacity>; $len],)*
        }

        impl Blank for Mailboxes {
            const BLANK: Self = Self { $($module: Blank::BLANK,)* };
        }

        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Made {
            $($variant(MemberMove<$variant>),)*
        }

        impl Made {
            #[inline(always)]
            fn traced(self) -> Self {
                match self { $(Self::$variant(it) => Self::$variant(traced_in_team(it)),)* }
            }
        }

        /// All members of the team and their mailboxes, in one value of fixed size.
        #[derive(Clone, PartialEq, Eq, Hash)]
        pub struct Team {
            crew: Crew<Members>,
        }

        /// What one member did in a step of its team.
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub struct Transition {
            made: Made,
        }

        impl Cast for Members {
            type Member = super::Member;
            type Message = super::Message;
            type Belief = super::Belief;
            type Action = super::Action;
            type Event = super::Event;
            type Made = Made;
            type Mailboxes = Mailboxes;
            type Set = $set;
            type Rests = [Rest; $count];

            const COUNT: usize = $count;

            #[inline(always)]
            fn try_member(crew: &mut Crew<Self>, member: usize, host: &mut (impl Host<super::Action> + ?Sized)) -> Result<Made, Stop> {
                $(if member < $first + $len { return crew.try_member::<$variant>(member.wrapping_sub($first), host); })*
                Err(Stop::Done)
            }

            #[inline(always)]
            fn post(office: &mut Office<Self>, message: super::Message) -> bool {
                $(if let Some(has_room) = office.deliver::<$variant>(message) { return has_room; })*
                true
            }
        }

        impl Team {
            /// Every member with its first beliefs, goals and plan, and no mail.
            #[inline]
            #[must_use]
            pub fn new() -> Self {
                Self::with_seed(0)
            }

            /// As [`Self::new`], with a seed from which each member gets its own for `select(random)`.
            #[inline]
            #[must_use]
            pub fn with_seed(seed: u64) -> Self {
                let members = Members {
                    $($module: ::core::array::from_fn(|position| {
                        let mut agent = super::$module::Agent::with_seed(Crew::<Members>::seed_of($first + position, seed));
                        agent.machine.take_position(position);
                        agent
                    }),)*
                };
                Self { crew: Crew::new(members) }
            }

            /// Lets one member take its oldest message, or else make a transition. The host hears of no `send`.
            ///
            /// # Errors
            /// Says why no member has a move.
            #[inline(always)]
            pub fn step(&mut self, host: &mut (impl Host<super::Action> + ?Sized)) -> Result<Transition, Stop> {
                self.crew.step(host).map(|made| Transition { made: made.traced() })
            }

            /// Steps until the team stops, or `max_steps` times.
            #[inline]
            pub fn run(&mut self, host: &mut (impl Host<super::Action> + ?Sized), max_steps: u64) -> Run {
                let mut failures = 0;
                for steps in 0..max_steps {
                    match self.crew.step(host).map(Made::traced) {
                        $(Ok(Made::$variant(made)) => failures += u64::from(made.is_uncaught(&self.crew)),)*
                        Err(stop) => return Run::__new(steps, stop, failures),
                    }
                }
                Run::__new(max_steps, Stop::Limit, failures)
            }

            /// Reports an event to its member, and applies its effects. It passes by the mailbox.
            ///
            /// # Errors
            /// Refuses an event that is not enabled.
            #[inline(always)]
            pub fn observe(&mut self, event: super::Event) -> Result<(), Refused> {
                $(if let Some(answer) = self.crew.observe::<$variant>(event) { return answer; })*
                Ok(())
            }

            /// Has the members believe all the literals at once.
            ///
            /// # Errors
            /// Refuses them all if any member refuses its own.
            #[inline]
            pub fn update(&mut self, literals: impl IntoIterator<Item = impl Into<Literal<super::Belief>>>) -> Result<(), Refused> {
                struct AllDrafts { $($module: Drafts<$variant, $len>,)* }
                let mut drafts = AllDrafts { $($module: Drafts::NONE,)* };
                for literal in literals.into_iter().map(Into::into) {
                    $(drafts.$module.add(&self.crew, literal);)*
                }
                $(drafts.$module.settle(&self.crew)?;)*
                $(drafts.$module.commit(&mut self.crew);)*
                Ok(())
            }

            /// Has a member believe `belief` if `value` is true, else its negation.
            ///
            /// # Errors
            /// Refuses if the result is inconsistent.
            #[inline(always)]
            pub fn set(&mut self, belief: super::Belief, value: bool) -> Result<(), Refused> {
                $(if let Some(answer) = self.crew.set::<$variant>(belief, value) { return answer; })*
                Ok(())
            }

            /// Whether its member believes the literal.
            #[inline]
            #[must_use]
            pub fn believes(&self, literal: impl Into<Literal<super::Belief>>) -> bool {
                let literal = literal.into();
                $(self.crew.believes::<$variant>(literal))||*
            }

            /// The beliefs of each member in turn.
            #[inline]
            pub fn beliefs(&self) -> impl Iterator<Item = Literal<super::Belief>> + '_ {
                ::core::iter::empty()$(.chain(self.crew.beliefs::<$variant>()))*
            }

            /// The messages that wait for a member, oldest first.
            #[inline]
            pub fn mail_of(&self, member: super::Member) -> impl Iterator<Item = super::Message> + '_ {
                let number = Symbol::number(member) as usize;
                ::core::iter::empty()$(.chain({
                    let position = number.wrapping_sub($first);
                    self.crew.mail::<$variant>(position).filter_map(move |event| <$variant as Role>::message_of(position, event))
                }))*
            }

            #[inline(always)]
            fn __advance(&mut self, ticks: u32) {
                $(self.crew.advance::<$variant>(ticks);)*
            }

            #[inline]
            fn __next_deadline(&self) -> Option<u32> {
                [$(self.crew.next_deadline::<$variant>()),*].into_iter().flatten().min()
            }
        }

        $(impl Team {
            /// Lets ticks pass for all members.
            #[inline(always)]
            pub fn advance(&mut self, ticks: $time) {
                self.__advance(ticks);
            }

            /// The fewest ticks after which anything of any member lapses or runs out.
            #[inline]
            #[must_use]
            pub fn next_deadline(&self) -> Option<u32> {
                self.__next_deadline()
            }
        })?

        impl Default for Team {
            #[inline]
            fn default() -> Self {
                Self::new()
            }
        }

        impl $crate::NewBoxed for Team {}

        impl ::core::fmt::Debug for Team {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                let mail = Mail(|map: &mut ::core::fmt::DebugMap<'_, '_>| { $(self.crew.list_mail::<$variant>(map);)* });
                let mut team = f.debug_struct("Team");
                $(match &self.crew.members.$module[..] {
                    [only] => team.field(<$variant as Role>::NAME, only),
                    all => team.field(<$variant as Role>::NAME, &all),
                };)*
                team.field("mail", &mail).finish_non_exhaustive()
            }
        }

        impl Transition {
            /// The member that made it.
            #[inline]
            #[must_use]
            pub fn member(&self) -> super::Member {
                match self.made { $(Made::$variant(it) => super::$module::Agent::__member_at(it.position()),)* }
            }

            /// The word that follows the member in print: `receive`, `refuse`, `rule`, `execute` and so on.
            #[inline]
            #[must_use]
            pub fn kind(&self) -> &'static str {
                match self.made { $(Made::$variant(it) => it.kind(),)* }
            }

            /// The name of its rule or method.
            #[inline]
            #[must_use]
            pub fn rule(&self) -> Option<&'static str> {
                match self.made { $(Made::$variant(it) => it.rule(),)* }
            }

            /// The action of an `execute` or `failed` transition.
            #[inline]
            #[must_use]
            pub fn action(&self) -> Option<super::Action> {
                match self.made { $(Made::$variant(it) => it.action(),)* }
            }

            /// The message of a `receive`, `refuse` or `execute send`.
            #[inline]
            #[must_use]
            pub fn message(&self) -> Option<super::Message> {
                match self.made { $(Made::$variant(it) => it.message(),)* }
            }
        }

        impl $crate::HasActions for Transition {
            type Action = super::Action;

            #[inline]
            fn actions(&self) -> impl Iterator<Item = super::Action> {
                let own = self.made;
                ::core::iter::empty()$(.chain({
                    let own = if let Made::$variant(it) = own { Some(it) } else { None };
                    own.into_iter().flat_map(MemberMove::actions)
                }))*
            }
        }

        impl ::core::fmt::Display for Made {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                match self { $(Self::$variant(it) => ::core::fmt::Display::fmt(it, f),)* }
            }
        }

        $crate::__print_field!(Display, Transition, made);
        $crate::__print_field!(Debug, Transition, made);
        $crate::__defmt_format!(Transition, |this, f| match this.made { $(Made::$variant(it) => defmt::Format::format(&it, f),)* });

        impl ::core::ops::Not for super::Belief {
            type Output = Literal<Self>;

            #[inline]
            fn not(self) -> Literal<Self> {
                Literal::new(self, false)
            }
        }

        impl super::Message {
            /// The members that it is for: one, or all of a name.
            #[inline]
            pub fn receivers(self) -> impl Iterator<Item = super::Member> {
                Addressed::receiver_numbers(self).filter_map(|number| Symbol::from_number(number as u32))
            }

            /// The event that it is to each of its receivers.
            #[inline]
            pub fn events(self) -> impl Iterator<Item = super::Event> {
                Addressed::receiver_numbers(self).filter_map(move |number| {
                    $(if let Some(event) = <$variant as Role>::event_of(self) { return Some(Wraps::wrap(number.wrapping_sub($first), event)); })*
                    None
                })
            }
        }

        $crate::__with_serde! { $crate::__team_snapshot_interface!($($variant)*); }
    };
}

/// What the `Agent` of an `agent` item gains, and the parts of its `Role` that only find its places.
#[doc(hidden)]
#[macro_export]
macro_rules! __member_interface {
    (impl $module:ident $variant:ident) => {
        impl super::$module::Agent {
            /// Which member of the team this is.
            #[inline]
            #[must_use]
            pub fn member(&self) -> super::Member {
                Self::__member_at(Program::position(self.machine.beliefs()))
            }

            /// Takes a message that another member has sent, as `observe` takes its event.
            ///
            /// # Errors
            /// Refuses a message that is for another member, or whose event is not enabled.
            #[inline]
            pub fn receive(&mut self, message: super::Message) -> Result<(), Refused> {
                let number = <$variant as Role>::MEMBERS.start + Program::position(self.machine.beliefs());
                let event = <$variant as Role>::event_of(message)
                    .filter(|_| Addressed::receiver_numbers(message).contains(&number));
                self.observe(event.ok_or(Refused::ForAnother)?)
            }
        }

        impl TryFrom<super::Message> for super::$module::Event {
            type Error = Refused;

            #[inline]
            fn try_from(message: super::Message) -> Result<Self, Refused> {
                <$variant as Role>::event_of(message).ok_or(Refused::ForAnother)
            }
        }
    };
    (places $module:ident $variant:ident $capacity:literal) => {
        type Cast = Members;
        type Mailbox = Mailbox<super::$module::Event, $capacity>;

        #[inline(always)]
        fn machine(cast: &Members, position: usize) -> Option<&Machine<Self>> {
            cast.$module.get(position).map(|agent| &agent.machine)
        }

        #[inline(always)]
        fn machine_mut(cast: &mut Members, position: usize) -> Option<&mut Machine<Self>> {
            cast.$module.get_mut(position).map(|agent| &mut agent.machine)
        }

        #[inline(always)]
        fn mailboxes(all: &Mailboxes) -> &[Self::Mailbox] {
            &all.$module
        }

        #[inline(always)]
        fn mailboxes_mut(all: &mut Mailboxes) -> &mut [Self::Mailbox] {
            &mut all.$module
        }

        #[inline(always)]
        fn made(made: MemberMove<Self>) -> Made {
            Made::$variant(made)
        }
    };
}

/// What a team's `Belief`, `Action` and `Event` can do.
#[doc(hidden)]
#[macro_export]
macro_rules! __dotted_interface {
    ($name:ident [$($module:ident $variant:ident),*]) => {
        impl super::$name {
            /// Every value: by member, and then as that one's own.
            #[inline]
            pub fn all() -> impl Iterator<Item = Self> {
                ::core::iter::empty()$(.chain((0..<$variant as Role>::MEMBERS.len()).flat_map(|position| {
                    super::$module::$name::all().map(move |own| Wraps::wrap(position, own))
                })))*
            }
        }

        impl ::core::fmt::Display for super::$name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $(if let Some(Placed { own, .. }) = Wraps::<super::$module::$name>::unwrap(*self) {
                    return pad(f, |out| ::core::write!(out, "{}.{own}", self.member()));
                })*
                Ok(())
            }
        }

        impl ::core::str::FromStr for super::$name {
            type Err = ParseError;

            #[inline]
            fn from_str(text: &str) -> Result<Self, ParseError> {
                let (member, own) = parse_dotted::<super::Member>(text)?;
                let number = Symbol::number(member) as usize;
                $(if <$variant as Role>::MEMBERS.contains(&number) {
                    return own.parse::<super::$module::$name>().map(|own| Wraps::wrap(number - <$variant as Role>::MEMBERS.start, own));
                })*
                Err(ParseError::__undotted(text))
            }
        }

        $crate::__with_serde! { $crate::__serde_by!(super::$name, serialize_text, deserialize_text); }
        $crate::__defmt_format!(super::$name, |this, f| {
            $(if let Some(Placed { own, .. }) = Wraps::<super::$module::$name>::unwrap(*this) { log_dotted(this.member(), own, f); })*
        });
    };
}
