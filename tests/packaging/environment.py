"""A virtual environment that holds only what a test puts in it."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from tests.conftest import Outcome, run_checked


class Environment:
    def __init__(self, folder: Path, *requirements):
        self.folder = folder
        self.prefix, self.home = folder / "venv", folder / "home"
        self.home.mkdir()
        run_checked(sys.executable, "-m", "venv", "--without-pip", self.prefix)
        self.pip("install", *requirements)

    def pip(self, *words):
        """The tests' own pip does the work, so that not even pip is installed here."""
        return run_checked(sys.executable, "-m", "pip", "--python", self.prefix / "bin/python", *words, cwd=self.home)

    def run(self, program, *words, cwd=None):
        """Run with nothing of the tests' variables, and no compiler on the path. By default, in the empty home."""
        variables = {"PATH": str(self.prefix / "bin"), "HOME": str(self.home), "TMPDIR": str(self.home)}
        command = [self.prefix / "bin" / program, *words]
        done = subprocess.run(command, env=variables, cwd=cwd or self.home, capture_output=True, text=True, check=False)
        return Outcome(done.returncode, done.stdout, done.stderr)

    def output(self, program, *words, cwd=None):
        outcome = self.run(program, *words, cwd=cwd)
        assert (outcome.status, outcome.err) == (0, ""), outcome.out + outcome.err
        return outcome.out

    @contextmanager
    def read_only(self):
        """Root ignores permissions, so this also fails if anything has been written by the end."""
        run_checked("chmod", "-R", "a-w", self.folder)
        before = self._state()
        try:
            yield
            assert self._state() == before
        finally:
            run_checked("chmod", "-R", "u+w", self.folder)

    def _state(self):
        return {path: os.lstat(path).st_ctime_ns for path in [self.folder, *self.folder.rglob("*")]}
