import subprocess
import sys

import pytest

from tests.hosts import naming
from tests.support import ROOT
from xlslab.hosts.catalogue import catalogue
from xlslab.hosts.excel import in_vba


def test_xlwings_own_code_with_windows_stubbed():
    command = [sys.executable, "-m", "pytest", "-q", "-n0", "tests/hosts/windows_cases.py"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("entry", catalogue(aliases=False), ids=lambda entry: entry.name)
def test_names_and_help_obey_excel_and_vba(entry):
    assert naming.is_legal_function_name(entry.name)
    words = [entry.name, *(in_vba(parameter.name) for parameter in entry.parameters)]
    assert all(map(naming.is_legal_in_vba, words))
    assert len({word.lower() for word in words}) == len(words)
    assert all(
        0 < len(text) <= 255 for text in (entry.summary, *(p.help for p in entry.parameters))
    )


def test_the_rules_refuse_what_excel_refuses():
    assert not any(map(naming.is_legal_function_name, ["C1", "r", "R1C1", "XFD1", "SUM", "a b"]))
    assert not any(map(naming.is_legal_in_vba, ["Type", "to", "_x"]))
