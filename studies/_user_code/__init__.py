"""Loads a user's function as a task, recognises it again, and sends it to the workers."""
