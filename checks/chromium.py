"""Drives headless Chromium through its DevTools pipe, with the standard library alone."""

import fcntl
import json
import os
import select
import signal
import subprocess
import time
from pathlib import Path

# Long enough for a slow machine under load. Nothing waits this long unless it is going to fail.
PATIENCE = 120

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
    "--mute-audio",
    "--remote-debugging-pipe",
]


def wait_for(what, probe):
    """Gives the first true value of `probe()`."""
    deadline = time.monotonic() + PATIENCE
    while not (value := probe()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {PATIENCE} s for {what}")
        time.sleep(0.03)
    return value


class Chromium:
    """One tab of a fresh browser, whose profile, log and downloads are in `folder`."""

    def __init__(self, folder: Path):
        self.downloads = folder / "downloads"
        self.downloads.mkdir(parents=True)
        self.faults = []
        self.requests = []
        self._unread, self._serial, self._session = b"", 0, None
        commands, self._commands = os.pipe()
        self._replies, replies = os.pipe()

        def place_pipes():
            # The browser reads descriptor 3 and writes 4.
            high = [fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, 10) for end in (commands, replies)]
            for number, end in enumerate(high, 3):
                os.dup2(end, number)

        sandbox = ["--no-sandbox"] if os.geteuid() == 0 else []
        with open(folder / "chromium.log", "w") as log:
            self._process = subprocess.Popen(
                ["chromium", *FLAGS, *sandbox, f"--user-data-dir={folder / 'profile'}", "about:blank"],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                preexec_fn=place_pipes,
                close_fds=False,
                start_new_session=True,
            )
        os.close(commands)
        os.close(replies)

    def __enter__(self):
        try:
            self.call("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(self.downloads))
            target = self.call("Target.createTarget", url="about:blank")["targetId"]
            self._session = self.call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]
            for domain in ("Runtime", "Log", "Network"):
                self.call(f"{domain}.enable")
            self.resize(1280, 800)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        # The browser quits when its pipe closes.
        os.close(self._commands)
        try:
            self._process.wait(20)
        except subprocess.TimeoutExpired:
            os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
        os.close(self._replies)

    def call(self, method, **params):
        self._serial += 1
        message = {"id": self._serial, "method": method, "params": params}
        if self._session:
            message["sessionId"] = self._session
        os.write(self._commands, json.dumps(message).encode() + b"\0")
        while (reply := self._receive()).get("id") != self._serial:
            self._note(reply.get("method"), reply.get("params"))
        if "error" in reply:
            raise RuntimeError(f"{method}: {reply['error']}")
        return reply["result"]

    def _receive(self):
        while b"\0" not in self._unread:
            ready, _, _ = select.select([self._replies], [], [], PATIENCE)
            more = os.read(self._replies, 1 << 20) if ready else b""
            if not more:
                raise RuntimeError("Chromium does not answer; see chromium.log")
            self._unread += more
        message, self._unread = self._unread.split(b"\0", 1)
        return json.loads(message)

    def _note(self, event, details):
        if event == "Runtime.exceptionThrown":
            self.faults.append(details["exceptionDetails"])
        elif event == "Log.entryAdded" and details["entry"]["source"] in ("security", "javascript"):
            self.faults.append(details["entry"])
        elif event == "Network.requestWillBeSent":
            self.requests.append(details["request"]["url"])

    def open(self, url):
        self.call("Page.navigate", url=url)

        def is_loaded():
            try:
                return self.evaluate(f"location.href === {json.dumps(url)} && document.readyState === 'complete'")
            except RuntimeError:
                # The question fell between the old page and the new.
                return False

        wait_for(url, is_loaded)

    def resize(self, width, height):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)

    def evaluate(self, script):
        reply = self.call("Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(f"{script}: {reply['exceptionDetails']}")
        return reply["result"].get("value")

    def until(self, script):
        return wait_for(script, lambda: self.evaluate(script))

    def click(self, selector, across=0.5):
        """Clicks with the mouse, `across` of the way along the element."""
        box = self.evaluate(f"document.querySelector({json.dumps(selector)}).getBoundingClientRect().toJSON()")
        point = {"x": box["x"] + across * box["width"], "y": box["y"] + box["height"] / 2}
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1, **point)

    def press(self, key):
        text = {"text": key} if len(key) == 1 else {}
        self.call("Input.dispatchKeyEvent", type="keyDown", key=key, **text)
        self.call("Input.dispatchKeyEvent", type="keyUp", key=key)

    def download(self, selector, name):
        """Clicks, and gives the bytes of the file `name` that the browser saves."""
        path = self.downloads / name
        self.click(selector)

        def is_saved():
            return path.exists() and path.stat().st_size and not any(self.downloads.glob("*.crdownload"))

        wait_for(f"the download of {name}", is_saved)
        content = path.read_bytes()
        path.unlink()
        return content
