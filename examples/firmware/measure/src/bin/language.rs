//! The rest of the language, to search for panics and formatting.
#![no_std]
#![no_main]

measure::probe!(goal_shopping, logic_derived, logic_entailment, logic_sentences, types_courier, wanderer);
