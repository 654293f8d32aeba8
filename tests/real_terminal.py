"""The program as a process on a pseudo-terminal, read through a terminal emulator."""

import os
import sys
import time

import pyte
import pytest

needs_pty = pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX pseudo-terminal")

_SEQUENCES = {
    "<Enter>": "\r",
    "<Up>": "\x1b[A",
    "<Down>": "\x1b[B",
    "<Right>": "\x1b[C",
    "<Left>": "\x1b[D",
    "<Space>": " ",
}


def as_bytes(script):
    keys = "".join(line for line in script.splitlines() if not line.startswith("#"))
    for name, sequence in _SEQUENCES.items():
        keys = keys.replace(name, sequence)
    return keys.encode()


class RealTerminal:
    def __init__(self, drive, *arguments, **environment):
        import pexpect

        self.output = b""
        self.screen = pyte.Screen(80, 24)
        self._stream = pyte.ByteStream(self.screen)
        self.process = pexpect.spawn(
            sys.executable,
            ["-m", "pandem", "--drive", str(drive), *map(str, arguments)],
            env={**os.environ, "TERM": "xterm-256color", "PYTHONUTF8": "1", **environment},
            dimensions=(24, 80),
        )

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.process.close(force=True)

    @property
    def text(self):
        return "\n".join(self.screen.display)

    def type(self, script):
        self.process.send(as_bytes(script))

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        self.process.setwinsize(rows, columns)

    def wait_for(self, wanted):
        deadline = time.monotonic() + 60
        while not (wanted() if callable(wanted) else wanted in self.text):
            assert self._read() and time.monotonic() < deadline, self.text

    def wait_for_exit(self):
        deadline = time.monotonic() + 60
        while self._read():
            assert time.monotonic() < deadline, self.text
        return self.process.wait()

    def _read(self):
        import pexpect

        try:
            chunk = self.process.read_nonblocking(1 << 16, timeout=0.2)
        except pexpect.TIMEOUT:
            return True
        except pexpect.EOF:
            return False
        self.output += chunk
        self._stream.feed(chunk)
        return True
