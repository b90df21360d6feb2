"""When Numba is loaded, where its cache lies, and that Ctrl-C gets through."""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import xlslab
from tests.support import ROOT, slow

KERNEL = """
from xlslab.conduction.compiling import compiled
from xlslab.conduction.exchange import ZERO_CELSIUS

@compiled
def kelvin(T):
    return T + ZERO_CELSIUS
"""
USE_KERNEL = (
    "from xlslab.conduction.kernel import kelvin as k; print(k(0.0), len(k.stats.cache_hits))"
)


def python(code, *options, **settings):
    command = [sys.executable, *options, "-c", code]
    done = subprocess.run(command, capture_output=True, text=True, **settings)
    assert done.returncode == 0, done.stderr
    return done


@pytest.fixture
def copy(tmp_path):
    """A copy of the package, with a small compiled function that draws on another file."""
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(xlslab.__file__).parent, tmp_path / "xlslab", ignore=ignored)
    (tmp_path / "xlslab/conduction/kernel.py").write_text(KERNEL)
    return tmp_path


def test_only_a_nonlinear_wall_loads_numba(tmp_path):
    code = """
import sys, xlslab, xlslab.cli
xlslab.cli.main(["new"])
xlslab.wall_time(30, [(0.1, 1, 2000, 900)], "back", 20, (50, 10))
print("numba" in sys.modules)
xlslab.wall_temperature([(0.01, 1, 2000, 900)], 0, 600, 20, (500, 0, 0, 1))
print("numba" in sys.modules)
"""
    assert python(code, cwd=tmp_path).stdout.split()[-2:] == ["False", "True"]


def test_installing_compiles_all_that_any_wall_needs(tmp_path):
    code = """
import xlslab, xlslab.cli
from xlslab.conduction.layered.nonlinear import profiles, stepping
from tests.conduction.walls import random_nonlinear_wall

def count():
    kernels = stepping.advance, stepping.revisit, profiles.interpolate, profiles.find_phases
    print(*(len(kernel.signatures) for kernel in kernels))

xlslab.cli.main(["install", "excel", "-o", sys.argv[1]])
count()
for seed in range(14):
    wall, t, _ = random_nonlinear_wall(seed)
    for function in (xlslab.wall_temperature, xlslab.wall_flux, xlslab.wall_heat):
        function(place=[[0], [1e-3]], t=[t / 2, t], **wall)
xlslab.wall_depth(0, [dict(thickness=9, k=2, rho=9, cp=2, latent=300, melt=0)], 6, 1, (-9, 1e3))
count()
""".replace("sys.argv[1]", repr(str(tmp_path / "xlslab.xlam")))
    assert python(code, cwd=ROOT).stdout.splitlines()[-2:] == ["1 1 1 1"] * 2


@pytest.mark.slow
def test_a_change_in_another_file_is_never_met_by_stale_code(copy):
    assert [python(USE_KERNEL, cwd=copy).stdout for _ in range(2)] == ["273.15 0\n", "273.15 1\n"]
    other = copy / "xlslab/conduction/exchange.py"
    other.write_bytes(other.read_bytes().replace(b"= 273.15", b"= 300.125"))
    assert python(USE_KERNEL, cwd=copy).stdout == "300.125 0\n"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the user's cache folder is set as on Linux")
@pytest.mark.parametrize(("users_folder", "hits"), [("cache", 1), ("file/cache", 0)])
def test_an_installation_that_cannot_be_written_to(copy, users_folder, hits):
    # A file in the way stops even root, as permissions would not.
    for name in ("file", "xlslab/conduction/__pycache__"):
        (copy / name).touch()
    settings = {"cwd": copy, "env": os.environ | {"XDG_CACHE_HOME": str(copy / users_folder)}}
    printed = [python(USE_KERNEL, **settings).stdout for _ in range(2)]
    assert printed == ["273.15 0\n", f"273.15 {hits}\n"]


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["nbc", "nbi"])
def test_a_damaged_cache_heals(copy, ending):
    python(USE_KERNEL, cwd=copy)
    (path,) = (copy / "xlslab/conduction/__pycache__").glob(f"kernel*.{ending}")
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    assert [python(USE_KERNEL, cwd=copy).stdout for _ in range(2)] == ["273.15 0\n", "273.15 1\n"]


@pytest.mark.parametrize("start", [200, slow(600), slow(1500)])
def test_a_cache_with_a_block_of_zeros_heals(copy, start):
    python(USE_KERNEL, cwd=copy)
    (path,) = (copy / "xlslab/conduction/__pycache__").glob("kernel*.nbc")
    data = bytearray(path.read_bytes())
    # Within the machine code, which leaves the pickle round it whole.
    start += data.index(b"\x7fELF") if b"\x7fELF" in data else 0
    data[start : start + 512] = bytes(512)
    path.write_bytes(data)
    assert [python(USE_KERNEL, cwd=copy).stdout for _ in range(2)] == ["273.15 0\n", "273.15 1\n"]


@pytest.mark.slow
def test_a_cache_whose_files_cannot_be_written(copy):
    python(USE_KERNEL, cwd=copy)
    for path in (copy / "xlslab/conduction/__pycache__").glob("kernel*.nb?"):
        path.unlink()
        path.mkdir()
    assert python(USE_KERNEL, cwd=copy).stdout == "273.15 0\n"


@pytest.mark.slow
def test_only_a_terminal_is_told_of_compiling(copy):
    on_terminal = f"import sys; sys.stderr.isatty = lambda: True\n{USE_KERNEL}"
    fresh = os.environ | {"NUMBA_CACHE_DIR": str(copy / "other")}
    assert not python(USE_KERNEL, cwd=copy, env=fresh).stderr
    assert "compiling" in python(on_terminal, cwd=copy).stderr
    assert not python(on_terminal, cwd=copy).stderr


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process")
def test_ctrl_c_ends_a_long_solve():
    code = """
import signal, numpy as np, xlslab
signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores it
ice = dict(thickness=0.05, k=0.6, rho=1000, cp=4200, latent=3e4, melt=0)
xlslab.wall_temperature([ice], 0, 60, 5, (-20, 25))
time = 1e5 * np.arange(150_000)
curves = {"time": time, "air": np.resize([20, -20], time.size)}
print(flush=True)
xlslab.wall_temperature([ice], 0, time[-1], 5, ("air", 25), curves=curves)
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", code], **pipes) as child:
        child.stdout.readline()
        time.sleep(1)
        child.send_signal(signal.SIGINT)
        assert "march.py" in (errors := child.communicate(timeout=30)[1])
    assert errors.endswith("KeyboardInterrupt\n")
