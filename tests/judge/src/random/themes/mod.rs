//! Programs on a theme, for the indexes that free writing seldom earns: the compiler keeps one only where it pays.

mod goals;
mod inference;
mod levels;
mod views;

use super::Writer;

pub(super) const THEMES: [fn(&mut Writer); 8] = [
    Writer::views,
    Writer::levels,
    Writer::errands,
    Writer::families,
    Writer::views,
    Writer::circuits,
    Writer::graphs,
    Writer::short_errands,
];

impl Writer {
    fn say(&mut self, item: impl Into<String>) {
        self.items.push(item.into());
    }

    /// Declares a type of numbers with one of these sizes, and returns its values.
    fn numbers(&mut self, name: &str, sizes: &[i64]) -> std::ops::Range<i64> {
        let (low, size) = (self.pick(&[0, 0, 0, 1, -1]), self.pick(sizes));
        self.say(format!("type {name} = {low}..{};", low + size));
        low..low + size
    }

    fn any_selection(&mut self) {
        let select = self.pick(&["first", "first", "fair", "random"]);
        self.say(format!("#![select({select})]"));
    }

    /// Some of `items`, in any order.
    fn some_of(&mut self, count: std::ops::RangeInclusive<usize>, items: &[&str]) -> Vec<String> {
        let mut items: Vec<_> = items.iter().map(|&item| item.to_owned()).collect();
        self.rng.shuffle(&mut items);
        items.truncate(self.rng.usize(count));
        items
    }

    /// Rules with fresh names, from what follows the name.
    fn say_each(&mut self, word: &str, rests: Vec<String>) {
        for rest in rests {
            let name = self.fresh("r");
            self.say(format!("{word} {name}{rest}"));
        }
    }
}
