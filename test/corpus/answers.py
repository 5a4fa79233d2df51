"""python answers.py FOLDER: writes points/expected.json, what other programs find in each cloud of the corpus."""
import json
import math
import sys
from pathlib import Path

import numpy as np

from readers import READERS

points = Path(sys.argv[1]) / "points"
# These differ from their source only in the chunk table, without which lazrs cannot read.
SAME_POINTS = {f"laz/derived-{kind}.laz": "laz/autzen_trim.laz" for kind in ["no-chunk-table", "streamed"]}


def tally(values):
    return None if values is None else {int(value): int(n) for value, n in zip(*np.unique(values, return_counts=True))}


def exact(value):
    """JSON's numbers are doubles, so a larger integer is written as text."""
    return str(value) if isinstance(value, np.integer) and value > 2**53 else value.item()


def answers(name):
    columns, facts = READERS[name.split("/")[0]](points / SAME_POINTS.get(name, name))
    extras = facts.pop("extras", {})
    count = len(columns["z"])
    return {
        **facts,
        "pointCount": count,
        "min": [columns[axis].min() for axis in "xyz"] if count else None,
        "max": [columns[axis].max() for axis in "xyz"] if count else None,
        "sumZ": math.fsum(columns["z"]),
        "sumIntensity": math.fsum(columns["intensity"]) if "intensity" in columns else None,
        "classes": tally(columns.get("classification")),
        "returnNumbers": tally(columns.get("return_number")),
        "extraDimensions": [
            {"name": extra, "min": exact(values.min()), "max": exact(values.max())} for extra, values in extras.items() if len(values)
        ],
    }


paths = [path / "ept.json" if path.is_dir() else path for kind in READERS for path in sorted((points / kind).iterdir())]
names = [path.relative_to(points).as_posix() for path in paths]
(points / "expected.json").write_text(json.dumps({name: answers(name) for name in names}, indent=1))
