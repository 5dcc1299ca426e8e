"""A short digest of all that a fixing's calculation rests on."""

import hashlib
import json
from functools import cache
from typing import Any

from anchorcalcs.anchors.families import template_for
from anchorcalcs.basics.resources import shipped
from anchorcalcs.catalogue import products
from anchorcalcs.catalogue.tables import data_file
from anchorcalcs.project.consistency import completed
from anchorcalcs.project.models import Fixing


def _digest(data: Any) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()


@cache
def _shipped(template: str) -> str:
    """Of the template's cells and its catalogue data as parsed, so line endings do not count."""
    sheets = [products.VMZ_SHEET] if template.startswith("vmz") else [template, "cc_method"]
    cells = json.loads((shipped("templates") / f"{template}.ipynb").read_bytes())["cells"]
    return _digest([[cell["source"] for cell in cells], *map(data_file, [*sheets, "threads"])])


def fingerprint(fixing: Fixing, own_template: bytes = b"") -> str:
    """Loads count as they were read, so a change at another node of a shared table does not."""
    fixing = fixing.model_copy(update={"anchor": completed(fixing.anchor)})
    inputs = fixing.model_dump(exclude={"loads", "template"}, exclude_defaults=True)
    inputs |= {"table": fixing.table.manner()} if fixing.table else {}
    loads = hashlib.sha256(fixing.case_table().astype("<f8").tobytes()).hexdigest()
    own = hashlib.sha256(own_template.replace(b"\r\n", b"\n")).hexdigest()
    digest = _digest(
        [inputs, fixing.case_names, loads, _shipped(template_for(fixing)), own]
    ).upper()
    return f"{digest[:4]}-{digest[4:8]}-{digest[8:12]}"
