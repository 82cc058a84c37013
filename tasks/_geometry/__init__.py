"""Gear geometry that the tasks share."""
