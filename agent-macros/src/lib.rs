//! The macros of `dribble-agent`. Depend on that crate, which re-exports them.

use proc_macro::TokenStream;

/// Compiles the agent program written within it to a module.
#[proc_macro]
pub fn agent(program: TokenStream) -> TokenStream {
    dribble_agent_compiler::expand_agent(program.into()).into()
}

/// Compiles the agent program in a file to a module.
///
/// The path starts at the folder of the crate's `Cargo.toml`. A change to the file builds the crate again.
#[proc_macro]
pub fn include_agent(path: TokenStream) -> TokenStream {
    dribble_agent_compiler::expand_include(path.into()).into()
}
