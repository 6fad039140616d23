//! Inputs, their closures, and the comparisons that a check tells their values apart by.

use std::rc::Rc;

use super::scope::Scope;
use super::vocabulary::{Kind, Predicate, Type, TypeItem};
use super::{Shape, Writer, applied};

impl Writer {
    pub(super) fn inputs(&mut self) {
        if self.features.shape == Shape::Sensors {
            return self.gauges();
        }
        self.items.insert(0, "#![world(::agent_judge::World)]".to_owned());
        self.several(1..=3, |writer| {
            let most = writer.pick(&[1, 3, 4, 300]);
            let arguments = writer.signature(0..=2, most);
            let kind = if !arguments.is_empty() && writer.chance(60) { Kind::One } else { Kind::Closed };
            let has_closure = writer.chance(80);
            let input = writer.input(kind, arguments, has_closure);
            writer.predicates.push(input);
        });
    }

    fn input(&mut self, kind: Kind, arguments: Vec<Type>, has_closure: bool) -> Predicate {
        let input = Predicate { name: self.fresh("i"), kind, arguments, cost: 1, is_input: true };
        let keys = 0..input.arguments.len() - usize::from(kind == Kind::One);
        let parameters: String = keys.clone().map(|key| format!(", k{key}")).collect();
        let values = Vec::from_iter(keys.map(|key| format!("&k{key}"))).join(", ");
        let question = match input.arguments.last().filter(|_| kind == Kind::One) {
            Some(of) => format!("value::<{}>", of.name),
            None => "has".to_owned(),
        };
        let closure = format!(" = |world{parameters}| world.{question}({:?}, &[{values}])", input.name);
        self.items.push(format!("input pred {}{};", input.signature(), if has_closure { &closure } else { "" }));
        input
    }

    fn gauges(&mut self) {
        let count = self.pick(&[1, 1, 2]);
        let (name, size) = (self.fresh("Type"), self.pick(if count == 1 { &[6, 9, 12] } else { &[4, 4, 5] }));
        let values = self.range(&name, size);
        let favourites = self.several(2..=2, |writer| writer.pick(&values));
        let level = Rc::new(TypeItem { name, numeric: true, values, favourites });
        for _ in 0..count {
            let gauge = self.input(Kind::One, vec![level.clone()], false);
            // Then a reading can also be stored, passed on or compared with another, which its classes must allow for.
            if self.chance(20) {
                self.types = vec![level.clone()];
                self.predicates.push(gauge.clone());
            } else if self.chance(75) {
                let first = self.pick(&level.values);
                self.items.push(format!("believe {}({first});", gauge.name));
            }
            self.gauges.push(gauge);
        }
        if self.chance(40) {
            let switch = self.input(Kind::Closed, Vec::new(), false);
            self.predicates.push(switch);
        }
    }

    /// A condition on one gauge.
    pub(super) fn reading(&mut self) -> String {
        let gauge = self.pick(&self.gauges.clone());
        let (of, mut scope) = (gauge.arguments[0].clone(), Scope::new(1));
        if self.chance(15) {
            let value = if self.chance(30) { "_".to_owned() } else { self.constant(&of) };
            return applied(&gauge.name, &[value]);
        }
        let declaration = self.parameters(&mut scope, std::slice::from_ref(&of)).remove(0);
        let variable = scope.variables[0].name.clone();
        let comparisons = self.several(1..=2, |writer| {
            let (limit, relation) = (writer.constant(&of), writer.pick(&["<", "<=", ">", ">=", "==", "!="]));
            match writer.rng.u32(0..6) {
                0 => format!("{variable} + 1 {relation} {limit}"),
                1 => format!("{limit} - {variable} {relation} 2"),
                2 => format!("{limit} {relation} {variable}"),
                3 if writer.features.numbers => format!("abs({variable} - {limit}) {relation} 2"),
                _ => format!("{variable} {relation} {limit}"),
            }
        });
        let ((word, link), joint) = (self.pick(&[("exists", "&&"), ("forall", "->")]), self.pick(&[" && ", " || "]));
        format!("{word} {declaration} {{ {}({variable}) {link} ({}) }}", gauge.name, comparisons.join(joint))
    }

    /// A rule whose instance is a reading.
    pub(super) fn gauge_rule(&mut self) {
        let (gauge, name, variable) = (self.pick(&self.gauges.clone()), self.fresh("go"), self.fresh("x"));
        let (limit, relation) = (self.constant(&gauge.arguments[0]), self.pick(&["<", "<=", ">", ">=", "!="]));
        let (other, body) = (self.test(&Scope::new(20)), self.body(&Scope::new(1)));
        let condition = format!("{}({variable}) && {variable} {relation} {limit} && ({other})", gauge.name);
        self.items.push(format!("rule {name}: {condition} => {body}"));
    }
}
