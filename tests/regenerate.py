"""Rewrite what is generated: python -m tests.regenerate [--pictures] [--fluids]"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support import ROOT
from tests.things import reality
from xlslab.functions import by_topic
from xlslab.hosts.catalogue import ON_ANY_FUNCTION, catalogue
from xlslab.hosts.libreoffice.installer import find_program, office_environment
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
    "howlong": 1,
    "table": 1,
    "pipe": 1,
    "wall": 1,
    "fire": 1,
    "fit": 1,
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
            lines += section(entries[function.name], " ".join(function.body.__doc__.split()))
            for argument in function.arguments:
                uses.setdefault(argument.kind.help, {})[f"`{argument.name}`"] = None
        lines += ["", "### Arguments", "", "| Argument | Meaning |", "|---|---|"]
        lines += [f"| {', '.join(names)} | {meaning} |" for meaning, names in uses.items()]
    lines += ["", "## On any function", "", "See the guide, [solving.md](solving.md)."]
    for entry in ON_ANY_FUNCTION.values():
        lines += [*section(entry, entry.summary), ""]
        lines += [f"- `{parameter.name}`: {parameter.help}" for parameter in entry.parameters]
    return "\n".join([*lines, ""])


def section(entry, text):
    python = f" Python: `xlslab.{entry.python}`." * bool(entry.python)
    example = f"`{entry.example}` gives {entry.shown_result}.{python}"
    return ["", f"### {entry.name}", "", f"`{entry.usage}`", "", text, "", example]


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
    if "--fluids" in sys.argv:
        from tests.properties.coolprop import fitted_table

        (ROOT / "xlslab/properties/data/fluids.csv").write_text(fitted_table(), newline="\n")
    REFERENCE.write_text(reference(), encoding="utf-8", newline="\n")
    page = (REALITY := ROOT / "docs/reality.md").read_text(encoding="utf-8")
    headings = "|".join(reality.TABLES)
    page = re.sub(rf"(?m)^\| ({headings}) \|.*\n(\|.*\n)*", lambda x: reality.TABLES[x[1]](), page)
    REALITY.write_text(page, encoding="utf-8", newline="\n")
    for path, (name, portable) in WORKBOOKS.items():
        path.write_bytes(generate(name, portable=portable).saved())
    if "--pictures" in sys.argv:
        render_pictures()
