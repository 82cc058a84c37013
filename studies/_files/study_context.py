"""What the study around a table of designs says, as far as that decides what the columns mean."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class StudyContext:
    # For a built-in task: each symbol's input and unit, and the inputs that are new since the first release.
    symbols: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    new_inputs: Collection[str] = ()
    # For each input, those that cannot be given together with it.
    alternatives: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # The section in which the study gives an input, such as "[vary]".
    given: Mapping[str, str] = field(default_factory=dict)
    cases: Collection[str] = ()
    # Whether the study's own module is a diametral pitch.
    pitch_given: bool = False
    # The names that the study computes with, and those that it only compares with text or keeps.
    numbers: Collection[str] = ()
    texts: Collection[str] = ()
    # The columns that a study computes itself (None until its outputs are known), and of those the
    # ones whose name no label may take.
    results: Collection[str] | None = ()
    reserved: Collection[str] = ()
    # A table of a search's starts: an empty cell is the sampler's to fill, and a default is a value like any.
    gives_starts: bool = False
    # Further last words of a header above names, which need no warning if they are numbers.
    name_words: Collection[str] = ()
