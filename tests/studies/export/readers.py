"""Readers for the exported formats that share no code with their writers."""

import base64
import re
import zlib
from xml.etree import ElementTree

import numpy as np

SVG = "{http://www.w3.org/2000/svg}"


def dxf_pairs(path):
    lines = path.read_text(encoding="utf-8").splitlines()
    return list(zip(map(int, lines[::2]), lines[1::2], strict=True))


def dxf_entities(path):
    """Each entity of the model space as {group code: values}; its type is under 0."""
    pairs = dxf_pairs(path)
    start = pairs.index((2, "ENTITIES")) + 1
    entities = []
    for code, value in pairs[start : pairs.index((0, "ENDSEC"), start)]:
        if code == 0:
            entities.append({})
        entities[-1].setdefault(code, []).append(value)
    return [entity for entity in entities if entity.get(67) != ["1"]]


def dxf_points(entity):
    return np.array([entity[10], entity[20]], dtype=float).T


def dxf_tolerance(path):
    pairs = dxf_pairs(path)
    size, unit = pairs[pairs.index((1, "Tolerance")) + 2][1].split()
    assert unit == "mm"
    return float(size)


def svg_paths(path):
    """Each path's commands, such as "MLZ", and its points."""
    steps = [element.get("d") for element in ElementTree.parse(path).iter(f"{SVG}path")]
    return [
        ("".join(re.findall("[A-Z]", d)), np.array(re.findall(r"[-+.\de]+", d), dtype=float).reshape(-1, 2))
        for d in steps
    ]


def vtu_arrays(path):
    """The arrays of a zlib-compressed VTK XML file, by name."""
    arrays = {}
    for element in ElementTree.parse(path).iter("DataArray"):
        text = element.text.strip()
        blocks = int(np.frombuffer(base64.b64decode(text[:8])[:4], "<u4")[0])
        header = -(-4 * (3 + blocks) // 3) * 4
        sizes = np.frombuffer(base64.b64decode(text[:header]), "<u4")[3:].astype(int)
        data, ends = base64.b64decode(text[header:]), sizes.cumsum()
        raw = b"".join(zlib.decompress(data[a:b]) for a, b in zip(ends - sizes, ends, strict=True))
        values = np.frombuffer(raw, element.get("type").lower())
        width = int(element.get("NumberOfComponents", 1))
        arrays[element.get("Name")] = values.reshape(-1, width) if width > 1 else values
    return arrays


def frd_block(path, name):
    """A block of CalculiX's results, as {node: values}."""
    block = path.read_text().split(f" -4  {name}")[1].split("\n -3")[0]
    rows = [line for line in block.splitlines() if line.startswith(" -1")]
    return {int(row[3:13]): [float(row[at : at + 12]) for at in range(13, len(row), 12)] for row in rows}


def inp_set(path, name):
    members = path.read_text().split(f"*NSET, NSET={name}\n")[1].split("*")[0]
    return [int(node) for node in re.findall(r"\d+", members)]


def stl_triangles(path):
    """The corners (n × 3 × 3) and the normals of a binary STL file."""
    data = path.read_bytes()
    facets = np.frombuffer(
        data, [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")], offset=84
    )
    assert len(facets) == int.from_bytes(data[80:84], "little")
    assert not data.startswith(b"solid")
    # Adding 0 makes -0 the same bytes as 0.
    return facets["corners"].astype(float) + 0, facets["normal"]
