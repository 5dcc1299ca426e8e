"""A papermill engine that runs our own templates without starting a kernel."""

import ast
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_notebook
from papermill.engines import Engine


class InProcessEngine(Engine):
    """Runs plain Python cells in a namespace of their own. An error is raised as it is."""

    @classmethod
    def execute_notebook(cls, nb: NotebookNode, kernel_name: str, **options: Any) -> NotebookNode:
        """The notebook and its names go into `executed`: papermill would write out one it gets."""
        options["executed"].append((nb, run_cells(nb)))
        blank: NotebookNode = new_notebook()
        return blank


def run_cells(notebook: NotebookNode) -> dict[str, Any]:
    """Fill in the notebook's outputs; gives the names that it defined."""
    namespace: dict[str, Any] = {"__name__": "__main__"}
    code_cells = (cell for cell in notebook.cells if cell.cell_type == "code")
    for count, cell in enumerate(code_cells, start=1):
        cell.execution_count = count
        shown = _run(cell.source, f"<cell {count}>", namespace)
        cell.outputs = [] if shown is None else [_output(shown, count)]
    return namespace


def _run(source: str, name: str, namespace: dict[str, Any]) -> object:
    """Run a cell, and give the value of its last line, as Jupyter would show it."""
    tree = ast.parse(source, name)
    last = tree.body[-1] if tree.body else None
    if not isinstance(last, ast.Expr):
        exec(compile(tree, name, "exec"), namespace)
        return None
    exec(compile(ast.Module(tree.body[:-1], []), name, "exec"), namespace)
    return eval(compile(ast.Expression(last.value), name, "eval"), namespace)


def _output(shown: Any, count: int) -> NotebookNode:
    rich = hasattr(shown, "_repr_mimebundle_")
    data = NotebookNode(shown._repr_mimebundle_() if rich else {"text/plain": repr(shown)})
    return NotebookNode(
        output_type="execute_result", data=data, metadata=NotebookNode(), execution_count=count
    )
