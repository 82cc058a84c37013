"""A task's notes on one design, as `gearstudy eval` would write them."""

from gearstudy.tasks._declare.notes import Values


def notes_on(task, **given):
    """Unlike `write_notes`, this fails if a note asks for a name that the task lacks."""
    values = Values({name: i.default for name, i in task.inputs.items()} | given | vars(task(**given)))
    return " ".join(filter(None, (note(values, None) for note in task.notes)))
