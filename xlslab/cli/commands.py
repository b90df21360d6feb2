"""The xlslab command. Each subcommand imports what it needs, so that the others start quickly."""

import argparse
import gc
import importlib
import importlib.metadata
import os
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NoReturn

from xlslab.cli import console
from xlslab.files import lock_file, write_atomically
from xlslab.problems import Problem

SUCCESS, FOUND_ERRORS, REFUSED, INTERRUPTED = 0, 1, 2, 130

_OBJECTS_PER_COLLECTION = 100_000  # a workbook is millions of small objects, and none is a cycle
_HOSTS = ("excel", "libreoffice")


def main(arguments: Sequence[str] | None = None) -> int:
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    console.spell_out_what_cannot_be_encoded()
    try:
        options = _parser().parse_args(arguments)
        status = options.run(options)
        sys.stdout.flush()
    except Problem as problem:
        return _refuse(str(problem))
    except KeyboardInterrupt:
        if arguments is None:
            os._exit(INTERRUPTED)  # Python would wait for, or crash on, a call in the engine
        return INTERRUPTED
    except Exception as error:
        if console.is_closed_pipe(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return SUCCESS
        return _refuse(f"unexpected {type(error).__name__}: {error}")
    return status


def _new(options: argparse.Namespace) -> int:
    from xlslab.cli import reports
    from xlslab.templates.library import TEMPLATES, generate, load, sample_in_force

    if options.list:
        print("\n".join(f"{name:<11} {template.purpose}" for name, template in TEMPLATES.items()))
        return SUCCESS
    path = options.output or Path(f"{options.template}.xlsx")
    if path.suffix.lower() != ".xlsx":
        raise Problem(f"{path} must end in .xlsx, or Excel will not open it")
    if os.path.lexists(path) and not options.force:
        raise Problem(f"{path} already exists; add --force to overwrite it, or choose -o FILE")
    if options.columns and not options.data:
        raise Problem("--columns chooses from the file that --data names")
    loaded = None
    if options.data:
        if path.exists() and options.data.exists() and path.samefile(options.data):
            raise Problem(f"{path} holds the readings, which would be lost; choose another -o FILE")
        columns = options.columns.split(",") if options.columns else []
        loaded = load(options.template, options.data, columns, options.set)
        print(*loaded.remarks, sep="\n")
    build = loaded.build if loaded else None
    inputs = [*(loaded.settings if loaded else ()), *options.set]
    calculation = generate(options.template, inputs, portable=options.portable, build=build)
    write_atomically(path, calculation.saved())
    _warn(calculation.warnings)
    if options.set or options.data:
        _warn(sample_in_force(options.template, calculation, loaded))
    print(f"Wrote {path}")
    if refusal := reports.refusal(calculation):
        return _list_errors([refusal])
    print(reports.fill_in(TEMPLATES[options.template].report, calculation).rstrip())
    return _list_errors(reports.failures(calculation))


def _calc(options: argparse.Namespace) -> int:
    from xlslab.cli import reports
    from xlslab.hosts.headless.calculation import Calculation
    from xlslab.hosts.headless.values_copy import with_values
    from xlslab.hosts.portable.conversion import made_portable
    from xlslab.templates.implied import with_implied
    from xlslab.xlsx.book import Book
    from xlslab.xlsx.inputs import set_inputs

    if (options.portable or options.values) and not options.output:
        flag = "--portable" if options.portable else "--values"
        raise Problem(f"{flag} writes a copy, so it needs -o OUT")
    book = Book.open(options.file)
    if options.values and options.output.exists() and options.output.samefile(options.file):
        raise Problem(f"{options.file} would lose its formulas; choose another -o OUT")
    if options.output and options.output.suffix.lower() != book.suffix:
        raise Problem(f"{options.output} must end in {book.suffix}, or Excel will not open it")
    if options.portable:
        book = made_portable(book)
    set_inputs(book, with_implied(book, options.set))
    calculation = Calculation(book, take_new=options.take_new)
    warnings, errors = calculation.warnings, reports.failures(calculation)
    report = (reports.as_json if options.json else reports.named_results)(calculation)
    if options.output:
        content = with_values(calculation) if options.values else calculation.saved()
        write_atomically(options.output, content)
    if lock_file(options.file):
        _warn([f"{options.file} is locked by a spreadsheet program; unsaved changes are not seen"])
    _warn(warnings)
    print(report)
    if options.json:
        return FOUND_ERRORS if errors else SUCCESS
    return _list_errors(errors)


def _functions(options: argparse.Namespace) -> int:
    from xlslab.cli import manual

    print(manual.explanation(options.name) if options.name else manual.listing())
    return SUCCESS


def _materials(options: argparse.Namespace) -> int:
    from xlslab.cli import manual

    print(manual.materials(" ".join(options.word)))
    return SUCCESS


def _words(options: argparse.Namespace) -> int:
    from xlslab.cli import words

    print(words.listing(" ".join(options.word)))
    return SUCCESS


def _eval(options: argparse.Namespace) -> int:
    from xlslab.calling.errors import CellError
    from xlslab.hosts.headless.single import evaluate
    from xlslab.xlsx.cells import show

    formula, *loose = options.formula
    if loose:
        raise Problem(f"the formula came in {len(options.formula)} pieces; {console.QUOTES_HINT}")
    rows, warnings = evaluate(formula := console.with_double_quotes(formula))
    errors = [cell for row in rows for cell in row if isinstance(cell, CellError)]
    if '"' not in formula and any(error.code == "#NAME?" for error in errors):
        warnings.append(f"eval: {console.QUOTES_HINT}")
    _warn(warning.partition(": ")[2] for warning in warnings)
    print("\n".join("\t".join(map(show, row)) for row in rows))
    return FOUND_ERRORS if errors else SUCCESS


def _manage(options: argparse.Namespace) -> int:
    installer = importlib.import_module(f"xlslab.hosts.{options.host}.installer")
    output, interpreter = getattr(options, "output", None), getattr(options, "python", None)
    if (output and options.host != "excel") or (interpreter and not output):
        raise Problem("-o is for excel, and --python goes with -o")
    print(
        installer.export(output, interpreter) if output else getattr(installer, options.command)()
    )
    if options.command == "install":
        _compile()
    return SUCCESS


def _compile() -> None:
    """Run all of the compiled code, so that no cell will wait for it."""
    import xlslab

    ice = {"thickness": 0.01, "k": 2.2, "rho": 917, "cp": 2000, "latent": 334e3, "melt": 0}
    xlslab.wall_temperature([ice], "back", 60, -5, (20, 100))
    xlslab.how_hot(60, "beef", "ball 50 mm", 5, 20, "room")


def _doctor(_: argparse.Namespace) -> int:
    from xlslab.hosts import diagnosis

    findings = {"Python": diagnosis.examine_python()} | {
        installer.TITLE: installer.examine()
        for installer in (importlib.import_module(f"xlslab.hosts.{h}.installer") for h in _HOSTS)
    }
    for title, lines in findings.items():
        print(title, *lines, sep="\n  ")
    return FOUND_ERRORS if any(f.is_fault for fs in findings.values() for f in fs) else SUCCESS


def _list_errors(lines: list[str]) -> int:
    for line in lines:
        print(line)
    return FOUND_ERRORS if lines else SUCCESS


def _warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"xlslab: warning: {warning}", file=sys.stderr)


def _refuse(message: str) -> int:
    print("xlslab:", " ".join(message.splitlines()), file=sys.stderr)
    return REFUSED


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise Problem(f"{message}; see {self.prog} --help")


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (name.strip() and equals):
        raise argparse.ArgumentTypeError(f'"{text}" is not NAME=VALUE')
    return name.strip(), value


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="xlslab",
        description="Transient heat conduction as spreadsheet formulas.",
        epilog="Exit status: 0 for success, 1 if cells are reported, 2 for a wrong call or file.",
    )
    parser.add_argument("--version", action="version", version=importlib.metadata.version("xlslab"))
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, run: object, purpose: str) -> argparse.ArgumentParser:
        # An abbreviated flag would stop working when a similar flag is added.
        subparser = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        subparser.set_defaults(run=run)
        return subparser

    new = command("new", _new, "write a template workbook and print its answers")
    new.add_argument(
        "template", nargs="?", default="sweep", metavar="TEMPLATE", help="default: sweep"
    )
    new.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: TEMPLATE.xlsx")
    new.add_argument("--force", action="store_true", help="overwrite an existing file")
    new.add_argument("--portable", action="store_true", help="put the functions inside, as LAMBDAs")
    new.add_argument(
        "--data", type=Path, metavar="FILE", help="a logger's file, for howlong, fit or wall"
    )
    new.add_argument(
        "--columns",
        metavar="TIME,TEMPERATURE[,AMBIENT]",
        help='which of its columns, by heading or number; "2 (°F)" also gives the unit. '
        "For wall: the time, the outside air and any other curves",
    )
    new.add_argument("--list", action="store_true", help="list the templates")

    calc = command("calc", _calc, "calculate a workbook and print its named results and errors")
    calc.add_argument("file", type=Path, metavar="FILE", help="an .xlsx or .xlsm file")
    calc.add_argument("-o", "--output", type=Path, metavar="OUT", help="write a recalculated copy")
    calc.add_argument("--json", action="store_true", help="print every name and result as JSON")
    copies = calc.add_mutually_exclusive_group()
    copies.add_argument("--portable", action="store_true", help="put the functions inside the copy")
    copies.add_argument(
        "--values", action="store_true", help="in the copy, replace xlslab's calls by their results"
    )
    calc.add_argument(
        "--take-new",
        action="store_true",
        help="take the new values even where they differ from those that Excel stored",
    )

    for subparser in (new, calc):
        subparser.add_argument(
            "--set",
            action="append",
            default=[],
            type=_assignment,
            metavar="NAME=VALUE",
            help='change a named cell, "thickness of 2" or Sheet1!B2; may be repeated',
        )
    evaluate = command("eval", _eval, "print the value of one formula")
    evaluate.add_argument("formula", nargs="+", metavar="FORMULA", help="such as '=THETA(30, 0.2)'")
    functions = command("functions", _functions, "list the functions, or explain one")
    functions.add_argument("name", nargs="?", metavar="NAME", help="such as SLABWIDTH")
    materials = command("materials", _materials, "list the materials, with values and sources")
    materials.add_argument("word", nargs="*", metavar="WORD", help="such as steel")
    words = command(
        "words", _words, "list the words for things, places and wraps, as each is taken"
    )
    words.add_argument("word", nargs="*", metavar="WORD", help="such as bottle, or places")
    install = command("install", _manage, "add the functions to a spreadsheet program")
    uninstall = command("uninstall", _manage, "remove them from a spreadsheet program")
    for subparser in (install, uninstall):
        subparser.add_argument("host", choices=_HOSTS)
    install.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="only write Excel's add-in, as this .xlam"
    )
    install.add_argument("--python", metavar="PATH", help="the python.exe that this file will run")
    command("doctor", _doctor, "say what is installed, what is wrong and how to mend it")
    return parser
