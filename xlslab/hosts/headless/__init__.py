"""Calculating a workbook with no spreadsheet program, on the formualizer engine.

`rewrite`, `built_in` and `mended` change each formula so that the engine follows Excel's rules, and
`limits` reports what they cannot mend. Prefer a report to a new mend. The engine runs in a thread,
as it turns an exception in a Python call, Ctrl-C included, into #VALUE!.
"""
