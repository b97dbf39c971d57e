import json
import subprocess
import sys
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(PROJECT / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def project():
    return PROJECT


@pytest.fixture
def command():
    """Runs the command line, and returns what it prints."""
    def run(*words, **options):
        return subprocess.run([sys.executable, "-m", "jitshop", *map(str, words)], check=True,
                              capture_output=True, text=True, **options).stdout
    return run


@pytest.fixture
def rows(command):
    return lambda *words: json.loads(command(*words, "--format", "json"))["policies"]
