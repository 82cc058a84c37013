"""Searches: which design to try next, given the results so far. No files, no Ray and no task."""
