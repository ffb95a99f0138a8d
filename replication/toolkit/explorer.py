"""A figure with sliders: live ipywidgets in JupyterLab, precomputed frames on the site."""

import base64
import html
import io
import itertools
import json
import math
import os
import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from matplotlib.figure import Figure
from PIL import Image

from replication.toolkit.notebook import _pixels, compact_png, publish
from replication.toolkit.results import ConvergenceError, readable
from replication.toolkit.style import WIDTH, book_style, image_bytes

MAX_FRAMES = 120  # the site holds one picture for every combination of slider positions

_SCRIPT = """
(root => {
  const {frames, labels} = JSON.parse(root.querySelector('[type="application/json"]').textContent);
  const form = root.querySelector("form");
  const update = () => {
    let frame = 0;
    labels.forEach((stops, k) => {
      const control = form.elements["control" + k];
      frame = frame * stops.length + Number(control.value);
      if (control.type === "range") {
        control.nextElementSibling.textContent = stops[control.value];
        control.setAttribute("aria-valuetext", stops[control.value]);
      }
    });
    root.querySelector("img").src = "data:image/webp;base64," + frames[frame];
  };
  form.addEventListener("input", update);
  form.addEventListener("submit", event => event.preventDefault());
  window.addEventListener("pageshow", update);
  update();
})(document.currentScript.parentElement);
"""


@dataclass(frozen=True)
class Slider:
    """A plain-text label, the values that the slider stops at, and the one it starts on.

    Values that are all text are categories, and get buttons. ``follows`` names the parameter
    whose value the slider starts on when the explorer is shown for a given economy.
    """

    label: str
    values: Sequence[Any]
    start: Any
    follows: str = ""

    def __post_init__(self) -> None:
        if len(self.values) < 2 or self.start not in self.values:
            raise ValueError(f"slider {self.label!r}: needs two or more values, its start included")

    @property
    def labels(self) -> list[str]:
        """The values as shown beside the slider."""
        return [readable(value) for value in self.values]

    @property
    def _categorical(self) -> bool:
        return all(isinstance(value, str) for value in self.values)

    def _for(self, parameters: Any) -> "Slider":
        start = getattr(parameters, self.follows) if self.follows else None
        if start is None:
            return self
        if start in self.values:
            return replace(self, start=start)
        values = [*self.values, start]
        return replace(self, values=values if self._categorical else sorted(values), start=start)

    def _html(self, name: str) -> str:
        label, start = html.escape(self.label), list(self.values).index(self.start)
        if not self._categorical:
            return (
                f'<label><span>{label}</span><input type="range" name="{name}" min="0" '
                f'max="{len(self.values) - 1}" value="{start}"><output></output></label>'
            )
        buttons = "".join(
            f'<label><input type="radio" name="{name}" value="{k}"{" checked" * (k == start)}>'
            f"<span>{html.escape(text)}</span></label>"
            for k, text in enumerate(self.labels)
        )
        return (
            f'<div class="choices" role="radiogroup" aria-label="{label}">'
            f"<span>{label}</span><div>{buttons}</div></div>"
        )

    def _widget(self) -> Any:
        import ipywidgets  # slow to import, and only JupyterLab needs it

        kind = ipywidgets.RadioButtons if self._categorical else ipywidgets.SelectionSlider
        return kind(
            options=list(zip(self.labels, self.values, strict=True)),
            value=self.start,
            description=self.label,
            style={"description_width": "16em"},
            layout={"width": "40em", "max_width": "100%"},
        )


def _live(widget: Any) -> dict[str, Any]:
    """A widget as a cell's output. ipywidgets 7 has no method that returns this."""
    view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
    return {"application/vnd.jupyter.widget-view+json": view}


def _drawn_or_explained(draw: Callable[..., Figure], **values: Any) -> Figure:
    """A reader's economy may clash with some positions of the sliders, and not with others."""
    try:
        return draw(**values)
    except (ValueError, ConvergenceError) as error:
        figure = Figure(figsize=(WIDTH, 3.4))
        text = textwrap.fill(f"No picture at these values. {error}", 70)
        figure.text(0.5, 0.5, text, ha="center", va="center", parse_math=False)
        return figure


@dataclass(frozen=True)
class Explorer:
    """``draw`` takes one keyword for each slider and returns a figure, with fixed axis limits.

    To follow a reader's economy, it also takes the keyword ``p``.
    """

    draw: Callable[..., Figure]
    sliders: Mapping[str, Slider]
    alt: str

    def frame(self, **values: Any) -> Figure:
        """The figure with the given sliders moved and the others at their start."""
        with book_style():
            figure = self.draw(**self._start | values)
        # Every frame borrows the first one's layout, which saves time and keeps the axes still.
        if len(figure.axes) == len(self._layout):
            with book_style():  # "none" would leave a placeholder, for which saving draws twice
                figure.set_layout_engine(None)
            for ax, position in zip(figure.axes, self._layout, strict=True):
                ax.set_position(position)
        return figure

    @property
    def _start(self) -> dict[str, Any]:
        return {name: slider.start for name, slider in self.sliders.items()}

    @cached_property
    def _layout(self) -> list[Any]:
        with book_style():
            figure = self.draw(**self._start)
            figure.draw_without_rendering()
        return [ax.get_position(original=True) for ax in figure.axes]

    def at(self, parameters: Any) -> "Explorer":
        """The same explorer around another economy."""
        sliders = {name: slider._for(parameters) for name, slider in self.sliders.items()}
        return Explorer(partial(_drawn_or_explained, self.draw, p=parameters), sliders, self.alt)

    def show(self, parameters: Any = None) -> None:
        """Display the explorer. The book's build sets ``REPLICATION_STATIC`` to get frames."""
        if parameters is not None:
            return self.at(parameters).show()
        if os.environ.get("REPLICATION_STATIC"):
            bundle = {"text/html": self.static_html()}
        else:
            bundle = _live(self.widget())
        # The PDF, and any viewer without a kernel, shows the still picture.
        publish(bundle | {"image/png": compact_png(self.frame()), "text/plain": self.alt}, self.alt)

    def widget(self) -> Any:
        """Live sliders that solve the model again at each move."""
        import ipywidgets

        picture = ipywidgets.Image(format="png", layout={"max_width": "100%", "width": "700px"})
        controls = {name: slider._widget() for name, slider in self.sliders.items()}

        def redraw(_change: Any = None) -> None:
            picture.value = image_bytes(self.frame(**{n: c.value for n, c in controls.items()}))

        for control in controls.values():
            control.observe(redraw, names="value")
        redraw()
        return ipywidgets.VBox([*controls.values(), picture])

    def static_html(self) -> str:
        """Sliders that swap precomputed pictures, with no kernel and no network."""
        sliders = list(self.sliders.values())
        if (count := math.prod(len(slider.values) for slider in sliders)) > MAX_FRAMES:
            raise ValueError(f"an explorer of {count} frames: the limit is {MAX_FRAMES}")
        frames = [
            _webp(self.frame(**dict(zip(self.sliders, values, strict=True))))
            for values in itertools.product(*(slider.values for slider in sliders))
        ]
        data = json.dumps({"frames": frames, "labels": [slider.labels for slider in sliders]})
        data = data.replace("<", r"\u003c")  # so that no label can end the script element
        controls = "".join(slider._html(f"control{k}") for k, slider in enumerate(sliders))
        return (
            f'<div class="explorer"><form>{controls}</form><img alt="{html.escape(self.alt)}">'
            f'<script type="application/json">{data}</script><script>{_SCRIPT}</script></div>'
        )


def _webp(figure: Figure) -> str:
    """A frame as base64 WebP; a small palette makes it a fifth the size of a PNG."""
    image = _pixels(figure)
    buffer = io.BytesIO()
    image.quantize(128, Image.Quantize.FASTOCTREE).save(buffer, "webp", lossless=True, method=2)
    return base64.b64encode(buffer.getvalue()).decode()
