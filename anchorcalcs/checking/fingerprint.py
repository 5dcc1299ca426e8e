"""A short digest of all that a fixing's calculation rests on."""

import hashlib
import json
from functools import cache
from typing import Any

from anchorcalcs.anchors.families import family_of
from anchorcalcs.basics.resources import shipped
from anchorcalcs.project.models import Fixing


def _digest(data: Any) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()


@cache
def _template(name: str) -> str:
    """Of its cells as parsed, so line endings do not count."""
    cells = json.loads((shipped("templates") / f"{name}.ipynb").read_bytes())["cells"]
    return _digest([cell["source"] for cell in cells])


def fingerprint(fixing: Fixing, own_template: bytes = b"") -> str:
    """Loads count as they were read, so a change at another node of a shared table does not."""
    family, fixing = family_of(fixing)
    inputs = fixing.model_dump(exclude={"loads", "template"}, exclude_defaults=True)
    inputs |= {"table": fixing.table.manner()} if fixing.table else {}
    inputs |= {"profile": profile.sizes} if (profile := fixing.fixture.profile) else {}
    inputs |= {"situations": said} if any(said := fixing.case_situations) else {}
    loads = hashlib.sha256(fixing.case_table().astype("<f8").tobytes()).hexdigest()
    own = hashlib.sha256(own_template.replace(b"\r\n", b"\n")).hexdigest()
    rests_on = _template(family.template(fixing)), family.data(fixing), own
    digest = _digest([inputs, fixing.case_names, loads, *rests_on]).upper()
    return f"{digest[:4]}-{digest[4:8]}-{digest[8:12]}"
