"""The nbconvert exporters `anchorcalcs_html` and `anchorcalcs_pdf`."""

from collections.abc import Callable
from typing import Any

from nbconvert.exporters import Exporter
from nbformat import NotebookNode
from traitlets import default

from anchorcalcs.report.chapters import Chapter, notebook_chapter
from anchorcalcs.report.document import Document, Written
from anchorcalcs.report.html_file import html_chapter, html_file
from anchorcalcs.report.pdf_file import pdf_file, typst_chapter


class _CalculationExporter(Exporter):
    """Exports a notebook as a document of its own, or as one chapter of a project's report."""

    extension: str
    write_chapter: Callable[[Chapter], Written]
    write_file: Callable[[Document], Any]

    @default("file_extension")
    def _extension(self) -> str:
        return self.extension

    def chapter_from_notebook_node(self, nb: NotebookNode, anchor: str) -> Written:
        return self.write_chapter(notebook_chapter(nb, anchor)[0])

    def from_notebook_node(
        self, nb: NotebookNode, resources: Any = None, **kw: Any
    ) -> tuple[Any, dict[str, Any]]:
        nb, resources = super().from_notebook_node(nb, resources, **kw)
        chapter, project = notebook_chapter(nb, "f1", resources["metadata"]["name"])
        document = Document(project, [self.write_chapter(chapter)])
        return self.write_file(document), resources


class HtmlExporter(_CalculationExporter):
    """One offline HTML file, with MathML."""

    export_from_notebook = "Calculation (HTML)"
    output_mimetype = "text/html"
    extension = ".html"
    write_chapter = staticmethod(html_chapter)
    write_file = staticmethod(html_file)


class PdfExporter(_CalculationExporter):
    """A PDF that needs no TeX and no browser."""

    export_from_notebook = "Calculation (PDF)"
    output_mimetype = "application/pdf"
    extension = ".pdf"
    write_chapter = staticmethod(typst_chapter)
    write_file = staticmethod(pdf_file)
