"""Headless Chromium, driven through a pipe with its DevTools protocol."""

import base64
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

Json = dict[str, Any]

FLAGS = [
    "--no-sandbox",  # CI runs as root, where the sandbox does not start.
    "--disable-gpu",
    "--disable-background-networking",
    "--remote-debugging-pipe",
    "--window-size=1340,640",
]


class Browser:
    def __init__(self) -> None:
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        # Chromium reads commands from descriptor 3, and answers on 4.
        script = 'exec chromium-headless-shell "$@" 3<&0 4>&1 < /dev/null > /dev/null'
        command = ["sh", "-c", script, "sh", *FLAGS, f"--user-data-dir={self.profile.name}"]
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0
        )
        self.unread = b""
        self.events: list[Json] = []
        self.session: Json = {}
        self.commands = 0
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", **target, flatten=True)
        for domain in ["Page", "Runtime", "Log", "Network"]:
            self.call(f"{domain}.enable")

    def close(self) -> None:
        """Chromium quits when its pipe closes."""
        self.process.communicate(timeout=30)
        self.profile.cleanup()

    def receive(self) -> Json:
        assert self.process.stdout
        while b"\0" not in self.unread:
            chunk = self.process.stdout.read(1 << 16)
            if not chunk:
                raise RuntimeError("Chromium has quit")
            self.unread += chunk
        text, self.unread = self.unread.split(b"\0", 1)
        message: Json = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method: str, **params: Any) -> Json:
        assert self.process.stdin
        self.commands += 1
        command = {"id": self.commands, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(command).encode() + b"\0")
        while (answer := self.receive()).get("id") != self.commands:
            pass
        if "error" in answer:
            raise RuntimeError(answer["error"])
        result: Json = answer["result"]
        return result

    def seen(self, method: str) -> list[Json]:
        """The events of one kind since the page was opened."""
        return [event["params"] for event in self.events if event["method"] == method]

    def open(self, url: str) -> None:
        self.events.clear()
        self.call("Page.navigate", url=url)
        while (
            not self.seen("Page.loadEventFired")
            or self.evaluate("location.href + document.readyState") != f"{url}complete"
        ):
            self.receive()

    def evaluate(self, expression: str) -> Any:
        return self.call("Runtime.evaluate", expression=expression, returnByValue=True)["result"].get("value")

    def texts(self, selector: str) -> list[str]:
        return list(self.evaluate(f"[...document.querySelectorAll({json.dumps(selector)})].map(it => it.textContent)"))

    def press(self, *keys: str) -> None:
        for key in keys:
            self.call("Input.dispatchKeyEvent", type="keyDown", key=key, text=key if len(key) == 1 else "")
            self.call("Input.dispatchKeyEvent", type="keyUp", key=key)

    def click(self, selector: str) -> None:
        """With the mouse, in the middle of the first match."""
        box = self.evaluate(f"document.querySelector({json.dumps(selector)}).getBoundingClientRect().toJSON()")
        middle = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
        for kind in ["mousePressed", "mouseReleased"]:
            self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1, **middle)

    def screenshot(self, path: Path) -> None:
        path.write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))
