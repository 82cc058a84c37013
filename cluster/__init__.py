"""Runs any function on many inputs, on Ray, and submits jobs. Nothing here is public."""
