//! The compiler's errors and warnings, and its composure, tested without a run of rustc.

mod coverage;
mod files;
mod independence;
mod limits;
mod links;
mod mutation;
mod soundness;
mod warnings;

use proc_macro2::{TokenStream, TokenTree};

/// rustc runs a macro on a stack of 8 MiB. Half of that is left for rustc itself.
const STACK_BYTES: usize = 4 << 20;

/// The messages in an expansion.
#[derive(Debug, Default)]
struct Said {
    errors: Vec<String>,
    warnings: Vec<String>,
}

impl Said {
    fn about(program: &str) -> Self {
        std::thread::scope(|scope| {
            let compile = || Self::within(dribble_agent_compiler::expand_text(program));
            let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, compile).unwrap();
            thread.join().unwrap_or_else(|_| panic!("the compiler panicked on:\n{program:.4000}"))
        })
    }

    fn about_items(items: &str) -> Self {
        Self::about(&format!("mod m {{\n{items}\n}}"))
    }

    fn within(expansion: TokenStream) -> Self {
        let (mut said, trees) = (Self::default(), expansion.into_iter().collect::<Vec<_>>());
        for pair in trees.windows(2) {
            let [TokenTree::Punct(before), TokenTree::Group(group)] = pair else { continue };
            match before.as_char() {
                '!' if group.delimiter() == proc_macro2::Delimiter::Brace => {
                    said.errors.extend(first_string(group.stream()))
                }
                '=' if group.to_string().contains("deprecated") => said.warnings.extend(first_string(group.stream())),
                _ => {}
            }
        }
        said
    }
}

fn first_string(tokens: TokenStream) -> Option<String> {
    tokens.into_iter().find_map(|tree| match tree {
        TokenTree::Group(group) => first_string(group.stream()),
        other => syn::parse2::<syn::LitStr>(other.into()).ok().map(|string| string.value()),
    })
}

/// The text that a message marks in the line that it quotes first.
fn marked(message: &str) -> String {
    let lines: Vec<&str> = message.lines().collect();
    lines[3].chars().zip(lines[4].chars()).filter(|(_, mark)| *mark == '^').map(|(character, _)| character).collect()
}

/// The text of each program in a folder of the repository.
fn programs_in(folder: &str) -> Vec<String> {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder);
    let mut paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension() == Some("agent".as_ref()));
    paths.sort();
    assert!(!paths.is_empty());
    paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect()
}
