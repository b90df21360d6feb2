"""Excel for Windows: an add-in of our own on xlwings' DLL, and functions for xlwings to import."""

CATEGORY = "xlslab"


def in_vba(parameter: str) -> str:
    """A parameter's name, which must not be one of VBA's keywords."""
    return {"property": "property_name", "name": "func_name"}.get(parameter, parameter)
