"""The node as a process, and waiting for things."""

import signal
import subprocess
import threading
import time
from contextlib import suppress
from pathlib import Path

HERE = Path(__file__).parents[1]
COVER = HERE.parents[1] / "cover"

# Only a failing test waits this long.
PATIENCE = 60


def until(condition, what="a condition"):
    """Polls until the condition gives something true, and returns that."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.01)
    return value


def result_of(future):
    until(future.done, "an answer")
    return future.result()


class NodeProcess:
    def __init__(self, *arguments, env=None):
        self.process = subprocess.Popen(
            [COVER, "node", *map(str, arguments)],
            stderr=subprocess.PIPE,
            text=True,
            env=env,
            # A shell's background jobs inherit an ignored SIGINT.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        self.log = ""
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self):
        for line in self.process.stderr:
            self.log += line
            print(line, end="")

    def wait_for_log(self, text):
        until(lambda: text in self.log or not self._reader.is_alive(), f"'{text}' in the log")
        assert text in self.log

    def thread(self, name):
        """The kernel's id of the thread with that name."""
        for task in Path(f"/proc/{self.process.pid}/task").iterdir():
            # Other threads come and go.
            with suppress(OSError):
                if (task / "comm").read_text().strip() == name:
                    return int(task.name)
        raise AssertionError(f"the node has no thread called {name}")

    def wait(self):
        try:
            status = self.process.wait(PATIENCE)
        finally:
            self.process.kill()
        self._reader.join()
        self.process.stderr.close()
        return status

    def interrupt(self):
        self.process.send_signal(signal.SIGINT)
        return self.wait()
