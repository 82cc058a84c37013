"""The guard against designs that overwrite each other's files in a shared working folder."""
