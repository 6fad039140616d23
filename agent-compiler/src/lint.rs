//! The kinds of warning, and the names that `#[allow(..)]` takes.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    ImpossibleCondition,
    ShadowedRule,
    UnrevisedPlan,
    EndlessRevision,
    ImpossibleGoal,
    UnreachableGoal,
    UnservedGoal,
    IdleMethod,
    UnusedAction,
    UnusedPredicate,
    UnusedDef,
    ImpossibleRecovery,
    HostOnlyPredicate,
    InstantActions,
    UnfairSelect,
    LargeAgent,
    ZeroDivisor,
    UnusedMessage,
}

impl Lint {
    const ALL: [Self; 18] = [
        Self::ImpossibleCondition,
        Self::ShadowedRule,
        Self::UnrevisedPlan,
        Self::EndlessRevision,
        Self::ImpossibleGoal,
        Self::UnreachableGoal,
        Self::UnservedGoal,
        Self::IdleMethod,
        Self::UnusedAction,
        Self::UnusedPredicate,
        Self::UnusedDef,
        Self::ImpossibleRecovery,
        Self::HostOnlyPredicate,
        Self::InstantActions,
        Self::UnfairSelect,
        Self::LargeAgent,
        Self::ZeroDivisor,
        Self::UnusedMessage,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::ImpossibleCondition => "impossible_condition",
            Self::ShadowedRule => "shadowed_rule",
            Self::UnrevisedPlan => "unrevised_plan",
            Self::EndlessRevision => "endless_revision",
            Self::ImpossibleGoal => "impossible_goal",
            Self::UnreachableGoal => "unreachable_goal",
            Self::UnservedGoal => "unserved_goal",
            Self::IdleMethod => "idle_method",
            Self::UnusedAction => "unused_action",
            Self::UnusedPredicate => "unused_predicate",
            Self::UnusedDef => "unused_def",
            Self::ImpossibleRecovery => "impossible_recovery",
            Self::HostOnlyPredicate => "host_only_predicate",
            Self::InstantActions => "instant_actions",
            Self::UnfairSelect => "unfair_select",
            Self::LargeAgent => "large_agent",
            Self::ZeroDivisor => "zero_divisor",
            Self::UnusedMessage => "unused_message",
        }
    }

    /// The name of each warning, and of each group of them.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::ALL.into_iter().map(Self::name).chain(["unused", "warnings"])
    }

    pub fn is_name(text: &str) -> bool {
        Self::names().any(|name| name == text)
    }

    pub fn is_silenced_by(self, allowed: &str) -> bool {
        allowed == self.name() || allowed == "warnings" || allowed == "unused" && self.name().starts_with("unused_")
    }
}
