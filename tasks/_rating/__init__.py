"""The formulas of the rating standards, as functions of numbers or arrays."""
