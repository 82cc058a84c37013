"""Computes the tables of docs/reference/validation.md.

The line `<!-- reducer.paper -->` above a table says that `paper()` in reducer.py gives its rows.
"""
