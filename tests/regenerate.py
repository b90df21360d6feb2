"""Rewrite what is generated: python -m tests.regenerate [--pictures]"""

import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support import ROOT
from xlslab.calling.declaration import example_arguments
from xlslab.functions import by_topic
from xlslab.hosts.libreoffice.installer import find_program, office_environment
from xlslab.hosts.sheet import WHY, catalogue
from xlslab.templates.library import TEMPLATES, generate

REFERENCE = ROOT / "docs" / "reference.md"
WORKBOOKS = {
    ROOT / "workbooks" / ("portable" if portable else "") / f"{name}.xlsx": (name, portable)
    for name, template in TEMPLATES.items()
    for portable in (False, True)
    if not (portable and template.not_portable_because)
}
PICTURED_PAGES = {
    "sweep": 1,
    "storage": 1,
    "insulated": 1,
    "simulation": 1,
    "calculator": 1,
    "wall": 1,
    "fire": 1,
    "charts": 2,
}


def reference():
    entries = {entry.name: entry for entry in catalogue(aliases=False)}
    lines = [
        "# Function reference",
        "",
        "<!-- Generated from the declarations by: python -m tests.regenerate -->",
        "",
        "[Conventions and errors](conventions.md) apply to all of these. Optional arguments are in",
        "[brackets]. Units are shown as SI, but any consistent set works, except for walls.",
    ]
    for topic, functions in by_topic().items():
        title, _, introduction = topic.strip().partition("\n\n")
        lines += ["", f"## {title}", "", introduction]
        uses = {}
        for function in functions:
            text = " ".join(function.body.__doc__.split())
            example = (
                f"`={function.name}({example_arguments(function)})` gives {function.gives:.6g}."
            )
            python = f"Python: `xlslab.{function.body.__name__}`."
            lines += ["", f"### {function.name}", "", f"`{entries[function.name].usage}`", ""]
            lines += [text, "", f"{example} {python}"]
            for argument in function.arguments:
                uses.setdefault(argument.kind.help, {})[f"`{argument.name}`"] = None
        lines += ["", "### Arguments", "", "| Argument | Meaning |", "|---|---|"]
        lines += [f"| {', '.join(names)} | {meaning} |" for meaning, names in uses.items()]
    lines += [
        "",
        "## Errors",
        "",
        f"### {WHY}",
        "",
        f"`{entries[WHY].usage}`",
        "",
        entries[WHY].summary,
    ]
    return "\n".join([*lines, ""])


def render_pictures():
    with tempfile.TemporaryDirectory() as folder:
        for name, page in PICTURED_PAGES.items():
            office = [find_program("soffice"), f"-env:UserInstallation={Path(folder).as_uri()}"]
            convert = ["--headless", "--convert-to", "pdf", "--outdir", folder]
            workbook = ROOT / "workbooks" / f"{name}.xlsx"
            subprocess.run([*office, *convert, workbook], env=office_environment(), check=True)
            options = ["-png", "-singlefile", "-r", "100", "-f", str(page), "-l", str(page)]
            picture = ROOT / "docs" / "images" / name
            subprocess.run(["pdftoppm", *options, f"{folder}/{name}.pdf", picture], check=True)


if __name__ == "__main__":
    REFERENCE.write_text(reference(), encoding="utf-8", newline="\n")
    for path, (name, portable) in WORKBOOKS.items():
        path.write_bytes(generate(name, portable=portable).saved())
    if "--pictures" in sys.argv:
        render_pictures()
