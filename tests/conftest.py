import os
import subprocess
import sys

import pytest


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    """No test reads or writes the user's cache."""
    monkeypatch.setenv("INTREL_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.delenv("INTREL_CACHE", raising=False)


@pytest.fixture
def run(tmp_path):
    """Runs the command line in a scratch folder."""

    def run_intrel(*arguments, stdin=None, **environment):
        return subprocess.run(
            [sys.executable, "-m", "intrel", *map(str, arguments)],
            input=stdin,
            capture_output=True,
            text=True,
            cwd=tmp_path,
            env=os.environ | environment,
            timeout=300,
            check=False,
        )

    return run_intrel


@pytest.fixture(scope="session")
def pari():
    import cypari2

    return cypari2.Pari(size=10**8, sizemax=10**9)
