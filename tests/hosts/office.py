"""A real, headless LibreOffice in a scratch profile."""

import json
import os
import secrets
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

from xlslab.hosts.libreoffice.installer import find_program, office_environment
from xlslab.xlsx.addresses import Place

SYSTEM_PYTHON = "/usr/bin/python3"

SETTINGS = "profile/user/registrymodifications.xcu"
ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>"""


def why_unavailable():
    if not find_program("soffice"):
        return "LibreOffice is not installed"
    probe = [SYSTEM_PYTHON, "-c", "import uno"]
    if not Path(SYSTEM_PYTHON).exists() or subprocess.run(probe, capture_output=True).returncode:
        return "python3-uno is not installed"
    return ""


class Profile:
    def __init__(self, folder):
        self.folder = Path(folder)
        for name in ("profile/user", "shared"):
            (self.folder / name).mkdir(parents=True)
        (self.folder / SETTINGS).write_text(ALWAYS_RECALCULATE)
        # LibreOffice reads these from the environment, so root's shared install is scratch too.
        self.settings = {
            "UserInstallation": (self.folder / "profile").as_uri(),
            "UNO_SHARED_PACKAGES_CACHE": (self.folder / "shared").as_uri(),
            "HOME": str(self.folder),
        }

    def xlslab(self, *arguments):
        command = [sys.executable, "-m", "xlslab", *arguments]
        return subprocess.run(
            command, env=os.environ | self.settings, capture_output=True, text=True
        )

    @contextmanager
    def calc(self, **variables):
        pipe, environment = secrets.token_hex(8), office_environment() | self.settings | variables
        office = subprocess.Popen(
            [
                find_program("soffice"),
                "--headless",
                "--norestore",
                f"--accept=pipe,name={pipe};urp",
            ],
            env=environment,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        command = [SYSTEM_PYTHON, Path(__file__).with_name("calc_driver.py"), pipe]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        try:
            with subprocess.Popen(command, env=environment, **pipes) as driver:
                calc = Calc(driver, office.pid)
                yield calc
                calc.ask("quit")
            office.wait(30)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(office.pid, signal.SIGKILL)
            office.wait()


class Calc:
    def __init__(self, driver, session):
        self.driver, self.session = driver, session

    def ask(self, *request):
        print(json.dumps(request, default=str), file=self.driver.stdin, flush=True)
        return json.loads(self.driver.stdout.readline())

    def results(self):
        return {Place(*place): value for *place, value in self.ask("results")}

    def workers(self):
        """The process ids of this Calc's own xlslab children."""
        found = []
        for process in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                is_worker = b"libreoffice.worker" in (process / "cmdline").read_bytes()
                if is_worker and os.getsid(int(process.name)) == self.session:
                    found.append(int(process.name))
        return found
