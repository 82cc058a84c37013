"""Designs for CAD and other solvers, and rows for spreadsheets."""
