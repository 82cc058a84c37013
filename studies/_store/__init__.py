"""The study folder, on a disk or in an object store."""
