"""The .xlam file, which is built without Excel."""

import importlib.metadata
import tempfile
from pathlib import Path

from pyopenvba import ExcelFile

from xlslab.hosts import diagnosis
from xlslab.hosts.excel import modules
from xlslab.xlsx.package import Package

FILE_NAME = "xlslab.xlam"  # workbooks that call the add-in are linked to this name
_PROPERTIES = "docProps/core.xml"


def build(interpreter: str) -> bytes:
    record = diagnosis.build_record() | {"interpreter": interpreter, "xlwings": xlwings_version()}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, FILE_NAME)
        with ExcelFile.create_new(path) as file:
            project, present = file.vba_project(), file.module_names()
            for name, source in modules.sources(record).items():
                add = file.set_module if name in present else project.add_module
                add(name, source.replace("\n", "\r\n"))
            project.delete_module("Module1")
            file.save()
        package = Package.open(path)
    properties = package.xml(_PROPERTIES)
    for author in properties.iter("{*}creator", "{*}lastModifiedBy"):
        author.text = "xlslab"  # not the author of the library's blank file
    package.replace({_PROPERTIES: properties})
    return package.zipped()


def read_record(path: Path) -> dict[str, str]:
    """How an add-in was built; empty for one that Excel built from xlwings' own modules."""
    with ExcelFile(path) as file:
        is_ours = modules.SETUP in file.module_names()
        return modules.read_record(file.get_module(modules.SETUP)) if is_ours else {}


def xlwings_version() -> str:
    return importlib.metadata.version("xlwings")
