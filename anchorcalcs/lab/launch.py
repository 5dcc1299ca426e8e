"""Start JupyterLab in a project's folder, on the designer notebook."""

import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.basics.resources import shipped, write_new


def prepare(place: Path) -> Path:
    """The notebook to open for a project file or a folder. An existing one is kept as it is."""
    if not place.exists():
        raise InputError(
            Problem("does not exist; `anchorcalcs new DIR` starts a project", str(place))
        )
    project = place / "project.yaml" if place.is_dir() else place
    if not project.exists():
        found = [*place.glob("*.yaml"), *place.glob("*.yml")]
        if len(found) > 1:
            raise InputError(Problem("has several project files; name one", str(place)))
        if found:
            project = found[0]
        elif lessons := sorted(place.glob("0*.ipynb")):
            return lessons[0]
        else:
            write_new(project, (shipped("examples") / "starter.yaml").read_bytes())
    notebook = json.loads((shipped("notebooks") / "designer.ipynb").read_bytes())
    for cell in notebook["cells"]:
        if "parameters" in cell["metadata"].get("tags", ()):
            cell["source"] = [f"project_file = {project.name!r}"]
    target = project.with_name(
        "designer.ipynb" if project.stem == "project" else f"{project.stem}-designer.ipynb"
    )
    write_new(target, json.dumps(notebook, indent=1).encode())
    return target


def launch(notebook: Path, options: Sequence[str]) -> int:
    folder = notebook.resolve().parent
    command = [sys.executable, "-m", "jupyterlab", *options, str(notebook.resolve())]
    with subprocess.Popen([*command, f"--ServerApp.root_dir={folder}"]) as server:
        while True:
            try:
                return server.wait()
            except KeyboardInterrupt:
                # Jupyter shuts its kernels down on this signal, whoever else got the Ctrl-C.
                server.terminate()
