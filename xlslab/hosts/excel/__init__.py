"""Excel for Windows, through xlwings."""


def in_vba(parameter: str) -> str:
    """A parameter's name, which must not be one of VBA's keywords."""
    return {"property": "property_name"}.get(parameter, parameter)
