from gearstudy.tasks import gear_pair
from tests.tasks.gear_pair.cases import ISO_HELICAL, ISO_INTERNAL, ISO_SPUR, KISSSOFT
from tests.tasks.gear_pair.test_published import ISO_TABLE, KISSSOFT_REPORT
from tests.validation.page import percent


def _errors(inputs, printed):
    """Each value's relative error, less half a unit of its last printed digit."""
    found = vars(gear_pair(**inputs))
    for name, text in printed.items():
        values = text.split(" / ")
        names = [name] if len(values) == 1 else [f"pinion_{name}", f"gear_{name}"]
        for output, value in zip(names, values, strict=True):
            rounding = 0.5 * 10 ** -len(value.partition(".")[2])
            yield max(abs(found[output] - float(value)) - rounding, 0) / abs(float(value))


def published():
    examples = {"1, helical": ISO_HELICAL, "3, spur": ISO_SPUR, "6, internal": ISO_INTERNAL}
    sources = [
        (
            f"ISO/TR 6336-30:2022, example {name}",
            inputs,
            {output: row[n] for output, row in ISO_TABLE.items()},
        )
        for n, (name, inputs) in enumerate(examples.items())
    ]
    sources.append(
        ("KISSsoft 2026, its helical example, with its load factors given", KISSSOFT, KISSSOFT_REPORT)
    )
    yield "against", "values", "worst error beyond the printed rounding"
    for name, inputs, printed in sources:
        errors = list(_errors(inputs, printed))
        yield name, len(errors), percent(max(errors), 3)
