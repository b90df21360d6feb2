"""Imports the real xlwings as Windows would, with only the Windows libraries stubbed."""

import ctypes
import datetime
import importlib
import sys
from types import SimpleNamespace
from unittest import mock

_RANGE_INTERFACE = "{00020846-0000-0000-C000-000000000046}"
_WINDOWS_MODULES = """
    pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com
    win32com.client win32com.server win32com.server.dispatcher win32com.server.policy
    win32com.server.util xlwings._win32patch
"""


class ComRange:
    """A Range as COM passes it: one value, or a tuple of rows."""

    _oleobj_ = mock.Mock()
    _oleobj_.GetTypeInfo().GetTypeAttr().iid = _RANGE_INTERFACE

    def __init__(self, value, number_format="General"):
        self.Value, self.NumberFormat = value, number_format
        rows = value if isinstance(value, tuple) else ((value,),)
        self.Rows, self.Columns = (
            SimpleNamespace(Count=len(rows)),
            SimpleNamespace(Count=len(rows[0])),
        )
        self.Row = self.Column = 1
        self.Worksheet = mock.MagicMock()


class ComError(Exception):
    pass


class ComTime(datetime.datetime):
    pass


def import_xlwings():
    stubs = {name: mock.MagicMock(name=name) for name in _WINDOWS_MODULES.split()}
    for name, stub in stubs.items():
        parent, _, child = name.rpartition(".")
        if parent in stubs:
            setattr(stubs[parent], child, stub)
    stubs["pywintypes"].configure_mock(com_error=ComError, IID=str, TimeType=ComTime)
    stubs["win32com.client"].Dispatch = lambda com_object: com_object
    stubs["pythoncom"].__file__ = "pythoncom.dll"

    # A first import loads the libraries that must see the true platform.
    importlib.import_module("xlwings")
    importlib.import_module("asyncio")
    for name in [name for name in sys.modules if name.partition(".")[0] == "xlwings"]:
        del sys.modules[name]
    sys.modules.update(stubs)
    libraries = {name: mock.MagicMock() for name in ("oledll", "windll", "PyDLL")}
    with (
        mock.patch.object(sys, "platform", "win32"),
        mock.patch.multiple(ctypes, create=True, **libraries),
    ):
        return importlib.import_module("xlwings")
