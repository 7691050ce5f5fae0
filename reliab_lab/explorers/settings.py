"""A column of controls, each of which sets one of a notebook's parameters."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import ipywidgets as widgets

from reliab_lab.workbench.kinds import Kind

_LOOK = {"style": {"description_width": "125px"}, "layout": {"width": "296px"}}


@dataclass(frozen=True)
class Setting:
    """A box to type in, unless there are ``choices`` for a menu or ``steps`` for a slider of percents.

    ``blank`` is the value that assumes nothing. A ``listed`` box takes several values, and a ``folded`` control
    stands behind "More settings".
    """

    label: str
    blank: Any = None
    hint: str = ""
    choices: Mapping[str, Any] = field(default_factory=dict)
    steps: Sequence[float] = ()
    listed: bool = False
    folded: bool = False

    def control(self, name: str, value: Any) -> widgets.Widget:
        look = {"description": self.label, "tooltip": f"The notebook and its messages call this {name}.", **_LOOK}
        if self.steps:
            steps = [(f"{100 * step:g}%", step) for step in sorted({*self.steps, value})]
            return widgets.SelectionSlider(options=steps, value=value, continuous_update=False, **look)
        if self.choices:
            return widgets.Dropdown(options=list(self.choices.items()), value=self.shown(value), **look)
        hint = self.hint or _typed(self.blank)
        return widgets.Text(self.shown(value), placeholder=hint, continuous_update=False, **look)

    def shown(self, value: Any) -> Any:
        if self.steps or self.choices:
            return "" if value is None else value
        return "" if value == self.blank else _typed(value)

    def meant(self, shown: Any, kind: Kind) -> Any:
        if not isinstance(shown, str):
            return kind(self.label, shown)
        text = shown.strip()
        if not text:
            return self.blank
        words = [word.rstrip(",") for word in text.replace(";", " ").split()]
        is_list = self.listed and len(words) > 1 and not text.startswith("[")
        return kind(self.label, words if is_list else text)


def _typed(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_typed, value))}]" if value else ""
    if value is None:
        return ""
    return f"{value:.15g}" if isinstance(value, float) else str(value)


class Settings(widgets.VBox):
    """The controls start at the values ``given``. ``kinds`` checks them as a run would. ``changed`` follows each."""

    def __init__(
        self,
        settings: Mapping[str, Setting],
        kinds: Mapping[str, Kind],
        given: Mapping[str, Any],
        changed: Callable[[], None],
    ) -> None:
        self.settings = settings
        self.kinds = kinds
        self.changed = changed
        self.controls = {
            name: setting.control(name, given.get(name, setting.blank)) for name, setting in settings.items()
        }
        children = [self.controls[name] for name in settings if not settings[name].folded]
        folded = [name for name in settings if settings[name].folded]
        if folded:
            more = widgets.Accordion([widgets.VBox([self.controls[name] for name in folded])], titles=["More settings"])
            more.selected_index = None if all(map(self._is_blank, folded)) else 0
            children.append(more)
        super().__init__(children)
        for control in self.controls.values():
            control.observe(self._moved, "value")

    @property
    def values(self) -> dict[str, Any]:
        return {name: self.settings[name].meant(self.controls[name].value, self.kinds[name]) for name in self.settings}

    def clear(self) -> list[str]:
        """Makes each blank, without a call to ``changed``. Returns the labels of those that were not."""
        names = [name for name in self.settings if not self._is_blank(name)]
        for name in names:
            control = self.controls[name]
            control.unobserve(self._moved, "value")
            control.value = self._blank(name)
            control.observe(self._moved, "value")
        return [self.settings[name].label for name in names]

    def _blank(self, name: str) -> Any:
        return self.settings[name].shown(self.settings[name].blank)

    def _is_blank(self, name: str) -> bool:
        return bool(self.controls[name].value == self._blank(name))

    def _moved(self, _change: object) -> None:
        self.changed()
