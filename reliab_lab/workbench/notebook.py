"""A notebook's own end of a run: it checks the parameters, shows the results and files them."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import matplotlib as mpl
import pandas as pd
from IPython.display import display

from reliab_lab.errors import ReadingWarning
from reliab_lab.plots import render, style
from reliab_lab.workbench import cells, file_names, kinds, ledger, parameters, saving
from reliab_lab.workbench.environment import RUN_FOLDER
from reliab_lab.workbench.export import write_csv
from reliab_lab.workbench.first_page import FirstPage
from reliab_lab.workbench.home import locate_files
from reliab_lab.workbench.ledger import Row
from reliab_lab.workbench.parameters import Declaration

_SMALL_PRINT = "font-size:.9em;opacity:.8"
_MOST_ROWS = 1000


class LedgerError(Exception):
    """A printed number differs from the computed one, which no other route has confirmed."""


def _show(html: str, plain: str) -> None:
    display({"text/html": html, "text/plain": plain}, raw=True)


def _is_interactive(namespace: dict[str, Any]) -> bool:
    """JupyterLab lets a cell ask for input, and papermill does not."""
    shell = namespace.get("get_ipython", lambda: None)()
    request = shell.get_parent() if hasattr(shell, "get_parent") else {}
    return bool(request.get("content", {}).get("allow_stdin"))


def _convert_injected(namespace: dict[str, Any], declaration: Declaration) -> None:
    """Plain papermill only warns of a misspelt name, and leaves a list or 1e-6 as text."""
    history = namespace.get("In", [])
    places = [place for place, source in enumerate(history) if place > 1 and source.startswith("# Parameters\n")]
    if not places or _is_interactive(namespace):
        return
    before = history[places[-1] - 1]
    defaults = cells.assignments(before)
    injected = cells.assignments(history[places[-1]])
    if defaults.keys().isdisjoint(injected) and "import " in before:  # the user's own heading, after their imports
        return
    parameters.refuse_unknown(injected, defaults)
    undeclared = {key: value for key, value in injected.items() if key not in declaration.kinds}
    as_injected = {key: value for key, value in undeclared.items() if _is_text(namespace.get(key), value)}
    incomplete = {key: value for key, value in injected.items() if kinds.needs_all_entries(declaration.kinds.get(key))}
    namespace.update(declaration.convert(as_injected | incomplete, defaults))


def _is_text(value: Any, text: Any) -> bool:
    return isinstance(value, str) and value == text


class Run:
    """A notebook's end of a run. Make it after the parameters, as ``run = Run("my_study", globals())``.

    Under ``reliab-lab run``, all that it shows also goes to the run folder; elsewhere it writes nothing.

    Parameters
    ----------
    name
        Any name. It labels the notebook's rows in the ledger.
    namespace
        The notebook's ``globals()``. Each parameter in it is checked, and replaced by the value meant.
    declaration
        What the parameters may be. Without one, a copy of a shipped notebook takes that of its original.

    Attributes
    ----------
    parameters
        The values of the declared parameters.
    folder
        Where this run's results go, or None outside ``reliab-lab run``.

    Examples
    --------
    >>> from reliab_lab.workbench import Declaration, kinds
    >>> namespace = {"level": "0.95"}
    >>> run = Run("my_study", namespace, Declaration({"level": kinds.probability}))
    >>> namespace["level"]
    0.95
    """

    def __init__(self, name: str, namespace: dict[str, Any], declaration: Declaration | None = None) -> None:
        self.name = kinds.text("The name of a run", name)
        self.folder = Path(os.environ[RUN_FOLDER]) if os.environ.get(RUN_FOLDER) else None
        self._ledger: list[Any] = []
        declaration = declaration or parameters.shipped_declaration(name)
        if not self.folder:  # the command has done this already
            _convert_injected(namespace, declaration)
        declared = {key: namespace[key] for key in declaration.kinds if key in namespace}
        self.parameters = locate_files(declaration.convert(declared, declared), "", [], [])
        namespace.update(self.parameters)
        mpl.rcParams.update(style.STYLE)
        if declaration.tells_reading:
            warnings.simplefilter("ignore", ReadingWarning)

    def arguments_of(self, function: Callable[..., Any]) -> dict[str, Any]:
        """The parameters that are also keyword arguments of ``function``.

        Parameters
        ----------
        function
            Such as ``rl.read_life_data``. Only its keyword-only arguments count.

        Returns
        -------
        dict
            To be passed on, as in ``rl.read_life_data(data_file, **run.arguments_of(rl.read_life_data))``.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> from reliab_lab.workbench import kinds
        >>> run = Run("my_study", {"sheet": "Pumps", "seed": 1}, Declaration({"sheet": kinds.text, "seed": kinds.seed}))
        >>> run.arguments_of(rl.read_life_data)
        {'sheet': 'Pumps'}
        """
        return parameters.arguments_of(function, self.parameters)

    def save_report(self, content: bytes, file_name: str, changes: dict[str, Any]) -> Path:
        """For a panel: runs this notebook on an uploaded file, in a new folder under ``runs``.

        Parameters
        ----------
        content, file_name
            The file, which takes the place of the notebook's ``…_file``.
        changes
            The parameters that the panel has changed.

        Returns
        -------
        Path
            The report.

        Examples
        --------
        >>> run.save_report(Path("pumps.csv").read_bytes(), "pumps.csv", {"level": 0.95})  # doctest: +SKIP
        """
        return saving.run_on(self.name, self.parameters | changes, content, file_name)

    def say(self, *paragraphs: str) -> None:
        """Shows plain text.

        Parameters
        ----------
        paragraphs
            They are not read as Markdown or HTML. Empty ones are left out.

        Examples
        --------
        >>> Run("my_study", {}).say("Five pumps failed.")  # doctest: +ELLIPSIS
        {...'Five pumps failed.'}
        """
        if any(paragraphs):
            _show(render.paragraphs(paragraphs), "\n".join(filter(None, paragraphs)))

    def note(self, text: str) -> None:
        """Shows plain text in small print.

        Parameters
        ----------
        text
            One paragraph.

        Examples
        --------
        >>> Run("my_study", {}).note("Times are in hours.")  # doctest: +ELLIPSIS
        {...'Times are in hours.'}
        """
        _show(render.paragraphs([text], _SMALL_PRINT), text)

    def conclude(self, *paragraphs: str, **results: Any) -> None:
        """Shows the answer. Tag the cell ``conclusion``, and the report puts it first.

        Parameters
        ----------
        paragraphs
            The answer, in plain text.
        results
            Its key figures by name. They go to ``summary.csv``, and a sweep gathers them into one table.

        Examples
        --------
        >>> Run("my_study", {}).conclude("Order 12 motors.", order=12)  # doctest: +ELLIPSIS
        {...'Order 12 motors.'}
        """
        _show(render.paragraphs(paragraphs, render.CONCLUSION), "\n".join(filter(None, paragraphs)))
        self._file_summary(results)

    def first_page(self, page: FirstPage, drawing: Any, name: str, caption: str, results: Mapping[str, Any]) -> None:
        """Shows a whole first page in place of ``conclude``. In a cell tagged ``conclusion``, it opens the report.

        Parameters
        ----------
        page
            The title, the doubts, the answer and the key figures, as a ``FirstPage``.
        drawing, name, caption
            The one plot that shows the answer, as for ``figure``.
        results
            As for ``conclude``.

        Examples
        --------
        >>> from reliab_lab import plots
        >>> page = FirstPage("Pumps", "pumps.csv", [], ["They wear out."], pd.DataFrame({"value": {"B10": "900 h"}}))
        >>> Run("my_study", {}).first_page(page, plots.figure(), "life", "The life.", {})  # doctest: +ELLIPSIS
        {...<h1>Pumps</h1>...The life...}
        """
        _show(page.above_the_plot(), str(page))
        self.figure(drawing, name, caption)
        if page.cautions:
            _show(page.below_the_plot(), "")
        self._file_summary(results)

    def _file_summary(self, results: Mapping[str, Any]) -> None:
        if self.folder and results:
            write_csv(pd.DataFrame([results]), self.folder / "summary.csv")

    def save(self, table: pd.DataFrame | pd.Series, name: str) -> None:
        """Files a table without showing it.

        Parameters
        ----------
        table, name
            It goes to ``tables/<name>.csv``.

        Examples
        --------
        >>> Run("my_study", {}).save(pd.DataFrame({"life": [120, 340]}), "lives")
        """
        if self.folder:
            write_csv(pd.DataFrame(table), self.folder / file_names.local(f"tables/{name}.csv"))

    def table(
        self,
        table: pd.DataFrame | pd.Series,
        name: str,
        digits: int = 4,
        decimals: int | None = None,
        fold: str = "",
        *,
        shown: pd.DataFrame | None = None,
    ) -> None:
        """Shows a table rounded, and files it whole.

        Parameters
        ----------
        table, name
            It goes to ``tables/<name>.csv``.
        digits, decimals
            The significant digits shown, or else a fixed number of decimals.
        fold
            A title to hide a long table behind.
        shown
            The same table in the reader's words, to show in its place. The file keeps the keys that programs use.

        Examples
        --------
        >>> Run("my_study", {}).table(pd.DataFrame({"shape": [1.7042]}), "fits", decimals=2)  # doctest: +ELLIPSIS
        {...<td>1.70</td>...}
        """
        frame = pd.DataFrame(table)
        html = render.table((frame if shown is None else shown).head(_MOST_ROWS), digits, decimals, fold)
        if len(frame) > _MOST_ROWS:
            rest = f"The first {_MOST_ROWS} of {len(frame)} rows; a run's tables/{name}.csv has all."
            html += render.paragraphs([rest])
        _show(html, f"<table {name}>")
        self.save(frame, name)

    def figure(self, drawing: Any, name: str, caption: str) -> None:
        """Shows a figure above its caption, and files it.

        Parameters
        ----------
        drawing
            A matplotlib Figure, or any of its Axes.
        name
            It goes to ``figures/<name>.png`` and ``.svg``.
        caption
            What the figure shows, in plain text.

        Examples
        --------
        >>> from reliab_lab import plots
        >>> ax = plots.lines(pd.DataFrame({"pump": [0.99, 0.95]}, index=[100, 200]), "Time, h", "Reliability")
        >>> Run("my_study", {}).figure(ax, "reliability", "The pump wears out.")  # doctest: +ELLIPSIS
        {...The pump wears out...}
        """
        from matplotlib import pyplot

        figure = render.figure_of(drawing)
        image = render.png(figure)
        pyplot.close(figure)
        display({"image/png": image, "text/plain": caption}, raw=True)
        _show(render.paragraphs([caption], _SMALL_PRINT), "")
        if self.folder:
            folder = self.folder / "figures"
            folder.mkdir(exist_ok=True)
            (folder / file_names.local(f"{name}.png")).write_bytes(image)
            figure.savefig(folder / file_names.local(f"{name}.svg"), metadata={"Date": None})

    def ledger(self, rows: Iterable[Row]) -> None:
        """Shows the verdicts, files the rows as ``ledger.csv``, and stops the run if any disagrees.

        Parameters
        ----------
        rows
            A ``Row`` for each printed number. Those of several calls are filed together.

        Examples
        --------
        >>> from reliab_lab.workbench import Row
        >>> Run("my_study", {}).ledger([Row.printed("Table 2: shape", "1.42", 1.4234)])  # doctest: +ELLIPSIS
        {...agrees...}
        """
        table = ledger.to_frame(self.name, rows)
        self._ledger += table.to_dict("records")
        if self.folder:
            write_csv(pd.DataFrame(self._ledger, columns=ledger.COLUMNS), self.folder / "ledger.csv")
        if table.empty:
            return self.say("No printed number applies to these parameters, so the ledger is empty.")
        _show(render.table(ledger.summary(table)), "<ledger>")
        differing = table[table["verdict"] != "agrees"].drop(columns="study").reset_index(drop=True)
        if len(differing):
            _show(render.table(differing, digits=5, fold="Where the source differs"), "<differences>")
        wrong = differing[differing["verdict"] == "disagrees"]
        if len(wrong):
            item, printed, computed = wrong.iloc[0][["item", "published", "computed"]]
            raise LedgerError(
                f"{len(wrong)} row(s) of the ledger disagree, first {item}: printed {printed:.7g}, computed "
                f"{computed:.7g}. If you have changed the study, change the rows in the cell that calls run.ledger, or "
                "delete that cell. If the printed number is wrong, give its row a Fault."
            )
