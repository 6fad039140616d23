//! Programs, and parts of programs, in files.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::token::Origin;
use super::writer::TokenWriter;
use super::{Position, Sources, Span, encoding, inline, lexer};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileId(usize);

#[derive(Debug)]
pub struct File {
    /// What messages call it.
    pub name: String,
    /// Its canonical path, unless the text came from memory.
    pub path: Option<PathBuf>,
    /// The string that named it.
    pub named_at: Span,
    pub first_token: u32,
    /// Why its text could not be split into balanced tokens. Any other error would then be a guess.
    pub fault: Option<Diagnostic>,
    text: String,
    line_starts: Vec<usize>,
}

impl File {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn position(&self, offset: usize) -> Position {
        let line = self.line_starts.partition_point(|start| *start <= offset);
        let column = self.text[self.line_starts[line - 1]..offset].chars().count() + 1;
        Position { file: self.name.clone(), line, column }
    }

    pub(super) fn line(&self, line: usize) -> &str {
        self.text[self.line_starts[line - 1]..].lines().next().unwrap_or_default()
    }
}

impl Sources {
    pub fn file(&self, id: FileId) -> &File {
        &self.files[id.0]
    }

    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// Adds the contents of a file, in any of the usual encodings.
    pub fn add_bytes(&mut self, name: &str, bytes: &[u8], errors: &mut Vec<Diagnostic>) -> FileId {
        let (id, text) = (FileId(self.files.len()), encoding::decode(bytes));
        let (first_token, fault) = lexer::lex(&text, id, TokenWriter::new(self));
        errors.extend(fault.clone());
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).gather();
        let name = name.to_owned();
        self.files.push(File { name, path: None, named_at: Span::default(), first_token, fault, text, line_starts });
        id
    }

    /// Finds the file that the string at `named_at` names, and reads it unless it is here already.
    pub fn load(&mut self, named_at: Span, errors: &mut Vec<Diagnostic>) -> Result<FileId, Diagnostic> {
        let Some(written) = self.token(named_at.first).string() else {
            return Err(Diagnostic::error(named_at, "expected the path of a file, in quotes")
                .help("write it like `\"agents/tower.agent\"`, from the folder of the crate's `Cargo.toml`"));
        };
        let root = std::env::var_os("CARGO_MANIFEST_DIR").map_or_else(|| PathBuf::from("."), PathBuf::from);
        let unreadable = |error: io::Error| {
            let cause = match error.kind() {
                io::ErrorKind::NotFound => "there is no such file".to_owned(),
                _ => error.to_string(),
            };
            Diagnostic::error(named_at, format!("cannot read `{written}`: {cause}")).help(
                "a path starts at the folder of the crate's `Cargo.toml`, or at that of the file it is written in",
            )
        };
        let found = self.locate(&written, named_at, &root).map_err(unreadable)?;
        let path = found.canonicalize().map_err(unreadable)?;
        if let Some(known) = self.files.iter().position(|file| file.path.as_ref() == Some(&path)) {
            self.dependencies.insert(found);
            return Ok(FileId(known));
        }
        let bytes = read(&path).map_err(unreadable)?;
        if bytes.len() as u64 > limits::FILE_BYTES {
            let message = format!("`{written}` is larger than the limit of {} MiB", limits::FILE_BYTES >> 20);
            return Err(
                Diagnostic::error(named_at, message).help("check that the path names a program, and not other data")
            );
        }
        let within_crate = root.canonicalize().ok().and_then(|root| path.strip_prefix(root).ok());
        let name = within_crate.map_or(written.clone(), |relative| relative.display().to_string());
        let id = self.add_bytes(&name, &bytes, errors);
        self.dependencies.insert(found);
        self.files[id.0].path = Some(path);
        self.files[id.0].named_at = named_at;
        Ok(id)
    }

    fn locate(&self, written: &str, named_at: Span, root: &Path) -> io::Result<PathBuf> {
        let naming_file = match self.token(named_at.first).origin {
            Origin::Rust(span) => inline::local_file(span),
            Origin::File { file, .. } => self.file(file).path.clone(),
        };
        let folders = [Some(root), naming_file.as_deref().and_then(Path::parent)];
        let spellings = [written.to_owned(), written.replace('\\', "/")];
        let mut paths = folders.into_iter().flatten().flat_map(|folder| spellings.iter().map(|path| folder.join(path)));
        std::path::absolute(paths.find(|path| path.exists()).unwrap_or_else(|| root.join(written)))
    }
}

/// Reads no more than shows that it is too large.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    // Opening a pipe would wait for ever.
    if !path.is_file() {
        return Err(io::Error::other("it is not a file"));
    }
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
