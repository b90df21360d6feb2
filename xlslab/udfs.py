"""The module that xlwings imports into Excel: one user-defined function for each declaration."""

from xlslab.hosts.catalogue import catalogue
from xlslab.hosts.excel.wrappers import udf

# Without the alias C1: Excel takes it for a cell address, and it could abort the whole import.
globals().update({entry.name: udf(entry) for entry in catalogue(aliases=False)})
