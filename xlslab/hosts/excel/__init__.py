"""Excel for Windows: an add-in of our own on xlwings' DLL, and functions for xlwings to import.

`vba` is the VBA that is written by hand, and `modules` generates the wrappers and help.
tests/hosts/vba.py runs the built file in pyOpenVBA's interpreter, which has no `WithEvents`,
against a stand-in for the DLL. tests/windows uses the real DLL. The design rests on these facts:

- The DLL starts its command with `CreateProcessA`, after expanding `$(CLSID)`. It keeps one server
  for each command, polls for two minutes unless the process exits, and ends it with Excel. It
  passes the environment as 8-bit text, which `start` mends.
- A starting Python's stderr goes nowhere. So `start` keeps the reason for a failure in the
  registry, where VBA's `GetSetting` and the doctor read it.
- Importing xlwings sets it to kill, at exit, any Excel with no window. So no test outside
  tests/windows may import it.
- pywin32 gives an error value or an omitted argument as an integer, and cannot return an error. It
  returns a list of lists as an array counted from 0, and a Python `int` as a `Long`.
- `serve` looks up `XLPython` when a client connects, so `server` can put its own class there.
- Excel cuts help at 255 characters.
- `xlwings.pro` and `xlwings.server` need a licence, so nothing of theirs is used.
"""

CATEGORY = "xlslab"


def in_vba(parameter: str) -> str:
    """A parameter's name, which must not be one of VBA's keywords."""
    return {"property": "property_name", "name": "func_name"}.get(parameter, parameter)
