"""rust-analyzer, driven through the language server protocol."""

import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]

# The server is still catching up with a change.
TRY_AGAIN = {-32801, -32802}


@dataclass(frozen=True, order=True)
class Place:
    """Both count from 0."""

    line: int
    character: int

    @staticmethod
    def start_of(located: Json) -> "Place":
        return Place(**located["range"]["start"])


class Server:
    """Has one file of a crate open. $RUST_ANALYZER names the program, if it is not on the path."""

    def __init__(self, crate: Path, file: Path) -> None:
        program = os.environ.get("RUST_ANALYZER", "rust-analyzer")
        self.process = subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=crate)
        self.document = {"uri": file.as_uri()}
        self.requests = 0
        self.text = file.read_text()
        capabilities = {
            "experimental": {"serverStatusNotification": True},
            "textDocument": {"hover": {"contentFormat": ["markdown"]}, "diagnostic": {}},
        }
        options = {"checkOnSave": False, "cachePriming": {"enable": False}, "cargo": {"allTargets": False}}
        self.request("initialize", rootUri=crate.as_uri(), capabilities=capabilities, initializationOptions=options)
        self.send(method="initialized", params={})
        opened = {**self.document, "languageId": "rust", "version": 0, "text": self.text}
        self.send(method="textDocument/didOpen", params={"textDocument": opened})
        while not (status := self.receive().get("params", {})).get("quiescent"):
            pass
        if status["health"] == "error":
            raise RuntimeError(status["message"])

    def close(self) -> None:
        self.request("shutdown")
        self.send(method="exit")
        self.process.communicate(timeout=30)

    def send(self, **message: Any) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self) -> Json:
        assert self.process.stdout
        header = self.process.stdout.readline()
        if not header:
            raise RuntimeError("rust-analyzer has quit")
        self.process.stdout.readline()
        message: Json = json.loads(self.process.stdout.read(int(header.split(b":")[1])))
        if "id" in message and "method" in message:
            self.send(id=message["id"], result=None)
        return message

    def request(self, method: str, **params: Any) -> Any:
        self.requests += 1
        self.send(id=self.requests, method=method, params=params or None)
        while "method" in (answer := self.receive()) or answer["id"] != self.requests:
            pass
        if "error" not in answer:
            return answer.get("result")
        if answer["error"]["code"] not in TRY_AGAIN:
            raise RuntimeError(answer["error"]["message"])
        time.sleep(0.1)
        return self.request(method, **params)

    def edit(self, text: str) -> None:
        self.text = text
        self.requests += 1
        changed = {"textDocument": {**self.document, "version": self.requests}, "contentChanges": [{"text": text}]}
        self.send(method="textDocument/didChange", params=changed)

    def place(self, marked: str) -> Place:
        """Where the `^` is, in a piece of text that stands once in the file without it."""
        plain = marked.replace("^", "")
        assert self.text.count(plain) == 1, f"{plain!r} stands {self.text.count(plain)} times"
        before = self.text[: self.text.index(plain) + marked.index("^")].split("\n")
        return Place(len(before) - 1, len(before[-1]))

    def ask(self, feature: str, marked: str, **params: Any) -> Any:
        position = vars(self.place(marked))
        return self.request(f"textDocument/{feature}", textDocument=self.document, position=position, **params)

    def definitions(self, marked: str) -> set[Place]:
        return {Place.start_of(it) for it in self.ask("definition", marked) or []}

    def references(self, marked: str) -> set[Place]:
        found = self.ask("references", marked, context={"includeDeclaration": False})
        return {Place.start_of(it) for it in found or []}

    def hover(self, marked: str) -> str:
        answer = self.ask("hover", marked)
        return str(answer["contents"]["value"]) if answer else ""

    def completions(self, marked: str) -> set[str]:
        answer = self.ask("completion", marked) or {"items": []}
        return {it.get("filterText", it["label"]).removeprefix("r#") for it in answer["items"]}

    def renamed(self, marked: str, name: str) -> str:
        """The text of the file after a rename."""
        lines = self.text.split("\n")
        (changed,) = self.ask("rename", marked, newName=name)["documentChanges"]
        for edit in sorted(changed["edits"], key=Place.start_of, reverse=True):
            start, end = Place.start_of(edit), Place(**edit["range"]["end"])
            line = lines[start.line]
            lines[start.line] = line[: start.character] + edit["newText"] + line[end.character :]
        return "\n".join(lines)

    def diagnostics(self) -> list[str]:
        return [it["message"] for it in self.request("textDocument/diagnostic", textDocument=self.document)["items"]]
