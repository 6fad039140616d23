//! Installs the crates as a user would: packaged, and from a git URL (which sees HEAD, not uncommitted work).

use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use xshell::{Shell, cmd};

/// The package that users name.
const FRONT: &str = "dribble-agent";
const RUST_VERSION: &str = env!("CARGO_PKG_RUST_VERSION");
const RUN: &str = "rule brighten(Hall)\nexecute light(Hall)\nrule brighten(Kitchen)\nexecute light(Kitchen)";

struct Package {
    name: String,
    version: String,
    metadata: Value,
}

impl Package {
    fn folder(&self) -> String {
        format!("{}-{}", self.name, self.version)
    }
}

pub fn run(sh: &Shell) -> Result<()> {
    let (checkout, scratch) = (sh.current_dir(), sh.create_temp_dir()?);
    let scratch = scratch.path();
    // Not the checkout's own: cargo would take what it built of an earlier package with this version for fresh.
    sh.set_var("CARGO_TARGET_DIR", scratch.join("target"));
    sh.set_var("CARGO_PROFILE_DEV_DEBUG", "false");
    sh.set_var("CARGO_INCREMENTAL", "0");

    let mut published = packages(sh, "--no-deps")?;
    published.retain(|it| !it.metadata["publish"].as_array().is_some_and(Vec::is_empty));
    pack(sh, &published, scratch)?;
    against_the_packages(sh, &published, &checkout, &scratch.join("packaged"))?;
    against_a_git_url(sh, &checkout, &scratch.join("cloned"))
}

fn packages(sh: &Shell, option: &str) -> Result<Vec<Package>> {
    let all: Value = serde_json::from_str(&cmd!(sh, "cargo metadata --format-version 1 {option}").read()?)?;
    let package = |it: &Value| {
        Some(Package {
            name: it["name"].as_str()?.into(),
            version: it["version"].as_str()?.into(),
            metadata: it.clone(),
        })
    };
    all["packages"].as_array().and_then(|it| it.iter().map(package).collect()).context("unexpected `cargo metadata`")
}

/// Packages each crate, and unpacks it in the scratch folder.
fn pack(sh: &Shell, published: &[Package], scratch: &Path) -> Result<()> {
    for Package { name, metadata, .. } in published {
        for field in ["/description", "/license", "/readme", "/rust_version", "/keywords/0", "/categories/0"] {
            ensure!(metadata.pointer(field).is_some_and(Value::is_string), "the metadata of {name} lacks {field}");
        }
    }
    let names = published.iter().flat_map(|it| ["-p", &it.name]);
    // cargo would verify against what it unpacked of an earlier package with this version. The tarballs are built below.
    cmd!(sh, "cargo package --allow-dirty --no-verify --quiet {names...}").run()?;
    for folder in published.iter().map(Package::folder) {
        cmd!(sh, "tar -xzf {scratch}/target/package/{folder}.crate -C {scratch}").run()?;
        for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
            let packed = sh.read_file(scratch.join(&folder).join(licence)).ok();
            ensure!(packed == Some(sh.read_file(licence)?), "{folder} lacks {licence}");
        }
    }
    Ok(())
}

fn against_the_packages(sh: &Shell, published: &[Package], checkout: &Path, folder: &Path) -> Result<()> {
    let front = published.iter().find(|it| it.name == FRONT).context("dribble-agent is not published")?;
    let features = front.metadata["features"].as_object().context("dribble-agent has no features")?;
    let features: Vec<_> = features.keys().filter(|it| *it != "default").collect();
    let forwards: String = features.iter().map(|it| format!("{it} = [\"{FRONT}/{it}\"]\n")).collect();
    let patch = |it: &Package| format!("{} = {{ path = \"../{}\" }}\n", it.name, it.folder());
    let (patches, version) = (String::from_iter(published.iter().map(patch)), &front.version);
    let manifest = format!(
        r#"[features]
{forwards}default = ["{FRONT}/default"]

[dependencies]
{FRONT} = {{ version = "{version}", default-features = false }}

[patch.crates-io]
{patches}"#
    );
    run_new_crate(sh, checkout, folder, &manifest)?;

    for feature in features {
        cmd!(sh, "cargo check --quiet --no-default-features --features {feature}").run()?;
    }
    // With no feature: `no_std`, and no allocator.
    sh.copy_file("src/bare.rs", "src/lib.rs")?;
    cmd!(sh, "cargo rustc --quiet --lib --crate-type staticlib --no-default-features").run()?;

    for Package { name, metadata, .. } in packages(sh, "--all-features")? {
        let needed = metadata["rust_version"].as_str().unwrap_or(RUST_VERSION);
        ensure!(minor(needed)? <= minor(RUST_VERSION)?, "{name} needs Rust {needed}, past the stated {RUST_VERSION}");
    }
    Ok(())
}

fn minor(version: &str) -> Result<Vec<u32>> {
    Ok(version.split('.').take(2).map(str::parse).collect::<Result<_, _>>()?)
}

fn against_a_git_url(sh: &Shell, checkout: &Path, folder: &Path) -> Result<()> {
    let head = cmd!(sh, "git -C {checkout} rev-parse HEAD").read()?;
    let source = format!(r#"{{ git = "file://{}", rev = "{head}" }}"#, checkout.display());
    run_new_crate(sh, checkout, folder, &format!("[dependencies]\n{FRONT} = {source}\n"))
}

/// Makes a crate outside the checkout, enters it, and runs its agent.
fn run_new_crate(sh: &Shell, checkout: &Path, folder: &Path, rest_of_manifest: &str) -> Result<()> {
    sh.create_dir(folder.join("src"))?;
    sh.change_dir(folder);
    for (from, to) in [("run.rs", "src/main.rs"), ("lamp.rs", "src/lamp.rs"), ("bare.rs", "src/bare.rs")] {
        sh.copy_file(checkout.join("tests/install").join(from), to)?;
    }
    let name = folder.file_name().context("a crate's folder has a name")?.display();
    let manifest = format!(
        r#"[package]
name = "{name}"
edition = "2024"
rust-version = "{RUST_VERSION}"

[profile.dev]
panic = "abort"

{rest_of_manifest}"#
    );
    sh.write_file("Cargo.toml", manifest)?;
    let printed = cmd!(sh, "cargo run --quiet").read()?;
    ensure!(printed == RUN, "the agent of the {name} crate printed\n{printed}\nand not\n{RUN}");
    Ok(())
}
