"""The rules that Excel and VBA have for names. No engine that runs here enforces them."""

import re

from openpyxl.utils import column_index_from_string
from openpyxl.utils.formulas import FORMULAE

_VBA_RESERVED = """
    abs addressof and any array as attribute boolean byref byte byval call case cbool cbyte ccur
    cdate cdbl cdec cdecl cint circle clng clnglng clngptr close const csng cstr currency cvar cverr
    date debug decimal declare dim do doevents double each else elseif empty end endif enum eqv
    erase error event exit false fix for friend function get global gosub goto if imp implements in
    input inputb int integer is lbound len lenb let like line lock long longlong longptr loop lset
    me mod name new next not nothing null on open option optional or paramarray preserve print
    private property pset public put raiseevent redim rem resume return rset scale seek select set
    sgn shared single spc static stop string sub tab then time to true type typeof ubound unlock
    until variant wend while width with withevents write xor
"""
# What the generated wrappers themselves refer to.
_WRAPPER_WORDS = "app application activeworkbook thisworkbook xlpy err range caller argsarray"
_WRAPPER_WORDS += " answer others"


def is_cell_address(name):
    a1 = re.fullmatch(r"([A-Za-z]{1,3})(\d+)", name)
    in_grid = a1 and column_index_from_string(a1[1]) <= 16384 and 0 < int(a1[2]) <= 1048576
    return bool(in_grid or re.fullmatch(r"r\d*c\d*|[rc]\d*|[rc]\d+\w*", name, re.IGNORECASE))


def is_legal_defined_name(name):
    return bool(re.fullmatch(r"[A-Za-z_][\w.]{0,254}", name)) and not is_cell_address(name)


def is_legal_function_name(name):
    return is_legal_defined_name(name) and name.upper() not in FORMULAE


def is_legal_in_vba(name):
    taken = (_VBA_RESERVED + _WRAPPER_WORDS).split()
    return bool(re.fullmatch(r"[A-Za-z]\w{0,254}", name, re.ASCII)) and name.lower() not in taken
