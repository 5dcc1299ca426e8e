"""Print pip constraints that hold each dependency at its lower bound."""

import re
import tomllib
from pathlib import Path

settings = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
for requirement in settings["project"]["dependencies"]:
    if not (bound := re.match(r"([\w.-]+)[>~]=([\d.]+)", requirement)):
        raise SystemExit(f"{requirement} has no lower bound")
    print(f"{bound[1]}=={bound[2]}")
