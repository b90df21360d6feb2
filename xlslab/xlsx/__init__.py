"""The .xlsx file format: its package, sheets, addresses, tables and formula text."""
