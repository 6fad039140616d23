//! The chip does what the desktop does.

use anyhow::{Result, bail, ensure};
use xshell::{Shell, cmd};

use super::{Tally, Toolchain};
use crate::tools;

/// What one run printed on each side.
struct Logs {
    desktop: String,
    chip: String,
}

pub fn check(sh: &Shell, toolchain: &Toolchain, tally: &mut Tally) -> Result<()> {
    let (examples, binaries, folder) = (&toolchain.desktop, &toolchain.chip, tools::target(sh)?.join("logs"));
    let logs = |name: &str, example: &str, chip: Vec<u8>| -> Result<Logs> {
        let desktop = String::from_utf8(cmd!(sh, "{examples}/{example}").output()?.stdout)?;
        sh.write_file(folder.join(format!("{name}.desktop")), &desktop)?;
        sh.write_file(folder.join(format!("{name}.chip")), &chip)?;
        Ok(Logs { desktop, chip: String::from_utf8(chip)? })
    };

    let controller = logs("controller", "desktop", toolchain.boot("firmware", 6)?)?;
    let shown = ["react shelter", "failed within", "execute lamp_off", "finish watered"];
    tally.expect("the controller moves as on the desktop", controller.agree(&shown));

    let futures = logs("async", "tokio", toolchain.boot("embassy", 6)?)?;
    tally.expect("embassy runs the async agent as tokio does", futures.agree(&["motor off: water", "failed within"]));
    tally.expect("a cancelled action's future is dropped", drops_cancelled_action(&futures.chip));

    let decode = cmd!(sh, "{examples}/compare {binaries}/replay").stdin(toolchain.boot("replay", 6)?);
    let replay = logs("replay", "compare", decode.output()?.stdout)?;
    let shown = [
        "rule go(",
        "Err(Inconsistent)",
        "method carry(* for deliver",
        "execute while",
        "lanes: [*: [",
        "next_deadline: ",
        "member: bidder(2), ",
    ];
    let what = "open predicates, typed goals and the rest replay as on the desktop, logged with defmt";
    tally.expect(what, replay.agree(&shown));
    Ok(())
}

impl Logs {
    /// Both logs are the same, and show what the run is there to show. In a pattern, `*` is any text.
    fn agree(&self, patterns: &[&str]) -> Result<()> {
        let pairs = self.desktop.lines().zip(self.chip.lines());
        if let Some(((desktop, chip), line)) = pairs.zip(1..).find(|((desktop, chip), _)| desktop != chip) {
            bail!("line {line} is `{desktop}` on the desktop, and `{chip}` on the chip");
        }
        ensure!(self.desktop == self.chip, "one log ends before the other");
        for pattern in patterns {
            let matches = |line| pattern.split('*').try_fold(line, |rest: &str, it| Some(rest.split_once(it)?.1));
            ensure!(self.chip.lines().any(|line| matches(line).is_some()), "no line matches `{pattern}`");
        }
        Ok(())
    }
}

/// The action's future is dropped as soon as the storm is perceived.
fn drops_cancelled_action(log: &str) -> Result<()> {
    let lines: Vec<_> = log.lines().collect();
    let is_drop =
        |it: &[&str]| it[0] == "percept: storm" && it[1].ends_with("off: open_vent") && it[2].starts_with("react");
    ensure!(lines.windows(3).any(is_drop), "the vent's motor does not stop between the storm and the reaction");
    Ok(())
}
