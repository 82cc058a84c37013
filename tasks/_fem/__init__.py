"""Finite elements that several tasks share."""
