"""The route through xlwings' own add-in, and xlwings' COM server."""

import subprocess
import sys

from tests.support import ROOT


def test_xlwings_own_code_with_windows_stubbed():
    command = [sys.executable, "-m", "pytest", "-q", "-n0", "tests/hosts/windows_cases.py"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
