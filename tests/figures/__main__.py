from pathlib import Path

from tests.figures.drawings import DRAWINGS

IMAGES = Path(__file__).parents[2] / "docs/images"

for name, draw in DRAWINGS.items():
    (IMAGES / name).write_text(draw())
