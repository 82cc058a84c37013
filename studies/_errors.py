"""How a study ends badly when the user's input was not at fault."""


class StudyFailed(RuntimeError):
    """The study stopped, or has no answer. The message names the cause and the remedy (exit code 1)."""
