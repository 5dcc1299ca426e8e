"""Controls, and blocks that follow them. Outside Jupyter it is a still of its first setting."""

from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as widgets

from anchorcalcs.basics.text import markup
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block
from anchorcalcs.render.html import notebook_html
from anchorcalcs.render.section import Section

_LOOK = {"style": {"description_width": "150px"}, "layout": {"width": "440px"}}


def slider(label: str, value: float, least: float, most: float, step: float) -> Any:
    shown = {"description": label, "readout_format": ".1f" if step < 1 else ".0f", **_LOOK}
    return widgets.FloatSlider(value, min=least, max=most, step=step, **shown)


def choice(label: str, value: object, options: Sequence[object]) -> Any:
    return widgets.Dropdown(options=options, value=value, description=label, **_LOOK)


def switch(label: str, value: bool) -> Any:
    return widgets.Checkbox(value, description=label, indent=False, layout=_LOOK["layout"])


class Explorer:
    def __init__(self, show: Callable[..., list[Block]], **controls: Any) -> None:
        self.controls, self._show = controls, show
        self.view = widgets.HTMLMath(notebook_html(self._blocks()))
        for control in controls.values():
            control.observe(self._follow, "value")

    def _blocks(self) -> list[Block]:
        return self._show(**{name: control.value for name, control in self.controls.items()})

    def _follow(self, _change: object) -> None:
        self.view.value = notebook_html(self._blocks())

    def _repr_mimebundle_(self, **options: object) -> dict[str, Any]:
        setting = "; ".join(
            f"{c.description}: {f'{c.value:g}' if isinstance(c.value, float) else c.value}"
            for c in self.controls.values()
        )
        still = Section([blocks.Paragraph(markup("Shown for {}.", setting)), *self._blocks()])
        live = widgets.VBox([*self.controls.values(), self.view])._repr_mimebundle_(**options)
        return dict(live) | still._repr_mimebundle_()
