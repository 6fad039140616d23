#!/usr/bin/env python3
"""Times a user's builds: the first one, then release builds of programs that grow in types and in rules."""

import random
import resource
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MAIN = """dribble_agent::include_agent!("program.agent");
fn main() {
    let mut agent = std::hint::black_box(MODULE::Agent::new());
    while let Ok(transition) = agent.step(&mut ()) {
        println!("{transition}");
    }
}
"""
NO_SHARING = "prove it: invariant forall x: Block, y: Block, z: Block { on(x, z) && on(y, z) -> x == y };"


def tower(blocks: int, more: str = "") -> str:
    names = " | ".join(f"B{block}" for block in range(blocks))
    return f"""mod program {{
        type Block = {names}; type Place = Block | Floor;
        pred on(Block, one Place);
        def clear(z: Place) = z == Floor || !on(_, z);
        believe forall x: Block {{ on(x, Floor) }};
        goal on(B0, B1) && on(B1, B2);
        action move(x: Block, y: Place, z: Place) if on(x, y) && clear(x) && clear(z) {{ +on(x, z); }}
        rule build: on(x, y) && G(on(x, z)) => {{ move(x, y, z) }}
        revise free: {{ move(x, y, z) }} if on(a, x) => {{ move(a, x, Floor); move(x, y, z) }}
        {more}
    }}"""


def visits(declaration: str) -> str:
    return f"""mod program {{
        type Spot = {declaration};
        pred at(one Spot), seen(Spot);
        action visit(s: Spot) if !seen(s) {{ +at(s); +seen(s); }}
        rule look(s: Spot): !at(s) => do visit(s);
    }}"""


def names(count: int) -> str:
    return " | ".join(f"S{index}" for index in range(count))


def rules(count: int, joins: bool) -> str:
    """Rules of fixed literals, or rules that each have a variable to search for."""
    draw = random.Random(1)
    lines = []
    for index in range(count):
        tests = [f"{draw.choice(['', '!'])}on({sensor})" for sensor in draw.sample(range(48), 8)]
        if joins:
            tests += [f"wired({index % 48}, s)", "on(s)"]
        body = f"{{ poke(s); reply({index}) }}" if joins else f"do reply({index});"
        lines.append(f"rule r{index}: {' && '.join(tests)} => {body}")
    head = f"type Sensor = 0..48; type Reply = 0..{count}; pred on(Sensor), wired(Sensor, Sensor);"
    actions = "action reply(r: Reply); action poke(s: Sensor);"
    return f"mod program {{ #![allow(warnings)] {head} {actions} {' '.join(lines)} }}"


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def build(crate: Path, label: str, program: str, module: str = "program", release: bool = True) -> None:
    (crate / "program.agent").write_text(program)
    (crate / "src/main.rs").write_text(MAIN.replace("MODULE", module))
    started, used = time.monotonic(), processor_seconds()
    command = ["cargo", "build", "--quiet", "--target-dir", "target", *(["--release"] if release else [])]
    subprocess.run(command, cwd=crate, check=True, timeout=600)
    print(
        f"{label:38} {time.monotonic() - started:6.1f} s, {processor_seconds() - used:6.1f} s of processor", flush=True
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        crate = Path(folder)
        (crate / "src").mkdir()
        (crate / "src/main.rs").touch()
        package = '[package]\nname = "user"\nedition = "2024"\n'
        (crate / "Cargo.toml").write_text(f'{package}[dependencies]\ndribble-agent = {{ path = "{ROOT}" }}\n')
        subprocess.run(["cargo", "fetch", "--quiet"], cwd=crate, check=True)
        build(crate, "first build, debug", tower(3), release=False)
        build(crate, "first build, release", tower(3))
        build(crate, "rules512", (ROOT / "benches/workloads/rules512.agent").read_text(), "rules512")
        for blocks in (30, 300):
            build(crate, f"tower of {blocks} blocks", tower(blocks))
        for blocks in (20, 27):
            build(crate, f"tower of {blocks} blocks, with a proof", tower(blocks, NO_SHARING))
        for count in (6_553, 65_536):
            build(crate, f"range of {count} numbers", visits(f"0..{count}"))
        for count in (655, 6_553, 65_536):
            build(crate, f"type of {count} names", visits(names(count)))
        for joins in (False, True):
            for count in (500, 5_000):
                build(crate, f"{count} rules {'with joins' if joins else 'of fixed literals'}", rules(count, joins))


if __name__ == "__main__":
    main()
