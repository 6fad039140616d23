//! Following links from a word of atoms: the loop that searches, deletion and derivation share.

use super::Generator;
use crate::analyse::{OnDemand, padded_words};
use crate::generate::tokens::{count, joined};
use crate::layout::Width;
use crate::layout::flood::{Cursor, Fan, Link, Shift};
use crate::layout::query::Search;
use crate::logic::atoms::Block;
use crate::logic::facts::tuple_count;
use crate::logic::variables::{number, term_of, terms_of};
use crate::model::{Domain, Optimize, Term};
use proc_macro2::TokenStream;
use quote::quote;

/// A set of more words gets a summary of those that are not zero.
const MOST_SCANNED_WORDS: u64 = 4;
/// Padding short rows to words may make a search's two sets this large: 8 KiB of stack.
const MOST_PADDED_WORDS: u64 = 512;

/// A block whose rows start at words.
pub(super) fn padded(domains: Vec<Domain>, first: u64) -> Block {
    Block { stride: domains.last().map_or(1, Domain::size).next_multiple_of(64), first, domains }
}

/// The generic arguments of an `AtomSet` or a `Frontier` for the atoms below `end`.
pub(super) fn set_size(end: u64) -> TokenStream {
    let words = end / 64;
    let (summary, words) = (count(if words > MOST_SCANNED_WORDS { words.div_ceil(64) } else { 0 }), count(words));
    quote!(<#words, #summary>)
}

/// The set that a link's atoms go into, and their place in it.
#[derive(Clone)]
pub(super) struct Target {
    pub set: TokenStream,
    pub block: Block,
}

/// The planned links from one word of atoms.
#[derive(Default)]
pub(super) struct Links {
    /// Those that stay in the word's own row.
    local: Vec<(Shift, Target)>,
    shifts: Vec<(Shift, Target)>,
    fans: Vec<(Fan, Target)>,
}

impl Links {
    pub fn has_shifts(&self) -> bool {
        !self.local.is_empty() || !self.shifts.is_empty()
    }

    pub fn uses_words(&self) -> bool {
        self.has_shifts() || self.fans.iter().any(|(fan, _)| fan.row.is_some())
    }
}

/// Statements that follow links from the atoms in `from`.
pub(super) struct Follow {
    /// Adds to `from` all that can be reached without leaving the word.
    pub saturate: TokenStream,
    pub of_word: TokenStream,
    /// Needs the cursor's last variable too.
    pub of_atom: TokenStream,
}

impl Generator<'_> {
    /// `is_recursive` tells whether the target is of the cursor's own predicate and set.
    pub(super) fn plan_link(&mut self, links: &mut Links, at: &Cursor, link: &Link, to: Target, is_recursive: bool) {
        let Some(shift) = self.planner.shift(at, link) else { return links.fans.push((self.planner.fan(link), to)) };
        let is_unconditional = matches!(&shift.search, Search(Some(stages)) if stages.is_empty());
        let is_local = is_recursive && is_unconditional && shift.outer == terms_of(&at.outer) && shift.by.abs() < 64;
        if is_local { links.local.push((shift, to)) } else { links.shifts.push((shift, to)) }
    }

    pub(super) fn follow(&mut self, at: &Cursor, links: &Links) -> Follow {
        let mut steps = Vec::new();
        for (Shift { row, by, .. }, _) in &links.local {
            let (row, distance) = (self.row(row, Width::U64), count(by.abs()));
            steps.push(if *by > 0 { quote!((from & #row) << #distance) } else { quote!((from & #row) >> #distance) });
        }
        let saturate = (!steps.is_empty()).then(|| joined(steps, &quote!(|)));
        let saturate = saturate.map(|next| quote!(while let more @ 1.. = (#next) & !from { from |= more; }));
        let leaving = links.local.iter().filter(|_| at.chunk.is_some()).chain(&links.shifts);
        let of_word = leaving.map(|(shift, to)| {
            let (row, first) = (self.row(&shift.row, Width::U64), at.base.clone().plus(1, &number(shift.by)));
            let merge = self.merge(to, &shift.outer, &first, &quote!(from & #row));
            let search = self.search(&shift.search, merge);
            quote!({ #search })
        });
        let of_word = of_word.collect();
        let of_atom = links.fans.iter().map(|(fan, to)| self.fan(fan, to)).collect();
        Follow { saturate: saturate.unwrap_or_default(), of_word, of_atom }
    }

    /// Statements that put the atoms that a link finds into a set.
    pub(super) fn put_found(&mut self, link: &Link, to: &Target) -> TokenStream {
        let fan = self.planner.fan(link);
        self.fan(&fan, to)
    }

    fn fan(&mut self, fan: &Fan, to: &Target) -> TokenStream {
        let put = if let (Some((row, word)), Some((first, outer))) = (&fan.row, fan.target.split_last()) {
            let row = self.row(row, *word);
            self.merge(to, outer, first, &quote!(<#word>::widen(#row)))
        } else {
            let (set, atom) = (&to.set, self.index_in(&to.block, &fan.target));
            quote!(#set.insert(#atom);)
        };
        let search = self.search(&fan.search, put);
        quote!({ #search })
    }

    /// The lowest of `bits` stands for the value `first`, which may lie before the row if that bit is not set.
    fn merge(&mut self, to: &Target, outer: &[Term], first: &Term, bits: &TokenStream) -> TokenStream {
        let offset = first.clone().plus(-1, &number(to.block.domains[outer.len()].low()));
        let (set, start, offset) = (&to.set, self.index_in(&to.block, outer), self.term(&offset));
        quote!(let found = #bits; #set.merge(usize::wrapping_add(#start, #offset as usize), found);)
    }

    /// Gives the cursor's variables, but for the last, the values of the word numbered `word`.
    pub(super) fn let_cursor(&mut self, at: &Cursor, block: &Block) -> TokenStream {
        let outer = self.let_tuple(&at.outer, block, quote!((word * 64)));
        let (first, chunks) = (count(block.first / 64), count(block.stride / 64));
        let chunk = at.chunk.map(|it| self.local(it)).map(|it| quote!(let #it = ((word - #first) % #chunks) as Int;));
        quote!(#outer #chunk)
    }

    /// Runs `body` for each atom in `from`.
    pub(super) fn each_atom(&mut self, at: &Cursor, body: &TokenStream) -> Option<TokenStream> {
        // The sum below is the variable, so its range counts.
        let (last, base) = (self.term(&term_of(at.last)), self.term(&at.base));
        (!body.is_empty()).then(|| quote!(for bit in Ones(from) { let #last = #base + bit as Int; #body }))
    }

    /// Where a search keeps its atoms, if it may work by words.
    pub(super) fn frontier(&self, search: &OnDemand) -> Option<Target> {
        let domains = self.planner.variables.domains(&search.moving);
        let fits = padded_words(&domains)? <= MOST_PADDED_WORDS.max(tuple_count(&domains) / 32);
        (fits && self.program.options.optimize != Optimize::Size)
            .then(|| Target { set: quote!(frontier), block: padded(domains, 0) })
    }

    /// From the present atom to those that it rests on.
    pub(super) fn backward_links(&mut self, search: &OnDemand, at: &Cursor, to: &Target) -> Links {
        let mut links = Links::default();
        for call in &search.calls {
            let link = Link {
                variables: call.variables.clone(),
                context: call.context.clone(),
                target: search.moved_by(call),
            };
            self.plan_link(&mut links, at, &link, to.clone(), true);
        }
        links
    }

    /// A flood fill from the atoms that `start` puts into the frontier. `visit` sees each word that it reaches.
    pub(super) fn flood(
        &mut self,
        at: &Cursor,
        to: &Target,
        links: &Links,
        start: &TokenStream,
        visit: &TokenStream,
    ) -> TokenStream {
        let Follow { saturate, of_word, of_atom } = self.follow(at, links);
        let (size, bind, of_atoms) =
            (set_size(to.block.end()), self.let_cursor(at, &to.block), self.each_atom(at, &of_atom));
        let saturate = (!saturate.is_empty()).then(|| quote!(#saturate frontier.see(word, from);));
        quote! {
            let mut frontier = Frontier::#size::EMPTY;
            #start
            while let Some((word, mut from)) = frontier.pop_word() {
                #bind #saturate #visit #of_word #of_atoms
            }
        }
    }

    /// A search's body. `None` if no link gains from words.
    pub(super) fn explore_by_words(&mut self, search: &OnDemand) -> Option<TokenStream> {
        let (to, at) = (self.frontier(search)?, self.planner.cursor(&search.moving)?);
        let links = Some(self.backward_links(search, &at, &to)).filter(Links::uses_words)?;
        let visit = match self.planner.row_at(&at, &search.outright) {
            Some(row) => {
                let row = self.row(&row, Width::U64);
                quote!(if from & #row != 0 { return true; })
            }
            None => {
                let outright = self.cond(&search.outright);
                self.each_atom(&at, &quote!(if #outright { return true; }))?
            }
        };
        let first = self.index_in(&to.block, &terms_of(&search.moving));
        let flood = self.flood(&at, &to, &links, &quote!(frontier.insert(#first);), &visit);
        Some(quote!(#flood false))
    }
}
