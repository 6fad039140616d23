//! The parameter of an `agent` item.

use crate::model::{Atom, Formula, FormulaKind, Identity, Item, Name, Predicate, PredicateKind, Term, VariableId};
use crate::resolve::Resolver;
use crate::resolve::variable::Binding;
use crate::source::Span;

impl<'a> Resolver<'a> {
    pub(in crate::resolve) fn identity(&mut self) {
        let Some(parameter) = self.program.role().and_then(|it| it.parameter.clone()) else { return };
        let predicate = self.program.predicates.push(Predicate {
            item: Item { name: parameter.name.clone(), span: parameter.name.span, ..Item::default() },
            kind: PredicateKind::Identity,
            arguments: vec![parameter.of],
            labels: vec![None],
            one: true,
            input: None,
        });
        let in_starts = self.new_variable(parameter.name, parameter.of);
        let identity = Identity { predicate, in_starts, variables: [in_starts].into() };
        self.program.member.iter_mut().for_each(|member| member.identity = Some(identity.clone()));
    }

    pub(in crate::resolve) fn identity_name(&self) -> Option<&'a str> {
        Some(&self.team.agent?.parameters.first()?.name.text)
    }

    /// A variable for the parameter, in no scope yet.
    pub(in crate::resolve) fn new_identity(&mut self) -> Option<VariableId> {
        let in_starts = self.program.identity()?.in_starts;
        let variable = self.program.variables.push(self.program.variables[in_starts].clone());
        self.program.member.as_mut()?.identity.as_mut()?.variables.insert(variable);
        Some(variable)
    }

    /// Brings the parameter into scope, if the item at `span` may name it.
    pub(in crate::resolve) fn bind_identity(&mut self, span: Span) -> Option<VariableId> {
        let name = self.identity_name().filter(|name| self.sources.find_word(span, name).is_some())?;
        let variable = self.new_identity()?;
        self.current.scope.push(Binding { name, variable: Some(variable) });
        Some(variable)
    }

    pub(in crate::resolve) fn bind_identity_in_start(&mut self) {
        let (name, variable) = (self.identity_name(), self.program.identity().map(|it| it.in_starts));
        self.current.scope.extend(name.map(|name| Binding { name, variable }));
    }

    /// `condition`, where `variable` has the parameter's value.
    pub(in crate::resolve) fn with_identity(&self, variable: Option<VariableId>, condition: Formula) -> Formula {
        let Some((variable, identity)) = variable.zip(self.program.identity()) else { return condition };
        let declared = &self.program.variables[variable];
        let atom =
            Atom { predicate: identity.predicate, arguments: vec![Term::variable(declared.domain.sort, variable)] };
        let is_own = Formula { kind: FormulaKind::Atom(atom), span: declared.name.span };
        Formula { span: condition.span, kind: FormulaKind::And(vec![is_own, condition]) }
    }

    pub(in crate::resolve) fn refuse_identity(&mut self, Name { text, span }: &Name) {
        let help = "it serves rules, the conditions and bodies of methods, `start`, actions, events and messages: let one of \
                    those pass it on as an argument";
        self.error(*span, format!("the agent's parameter `{text}` cannot stand here"), help);
    }
}
