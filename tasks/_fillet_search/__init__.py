"""Searches for the fillet of least stress. Lengths are in modules, and stresses in units of F/(b m)."""
