"""A spiral bevel pair, sized and rated by ISO 10300 method B1."""
