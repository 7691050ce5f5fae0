import base64
import datetime
import re

import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from reliab_lab.workbench import report
from reliab_lab.workbench.first_page import FirstPage


def body(*cells):
    return report.to_html(new_notebook(cells=list(cells)), "").partition("<body>")[2]


def showing(kind, content):
    return body(new_code_cell(outputs=[new_output("display_data", {kind: content, "text/plain": "<an object>"})]))


@pytest.mark.parametrize("slip", ["x^a^b", r"\left( x", r"\frac", r"\begin{matrix} a"])
def test_a_slip_in_a_formula_is_shown_as_typed(slip):
    page = body(new_markdown_cell(f"Before ${slip}$ and $y^2$.\n\n$$\n{slip}\n$$"))
    assert page.count(f">{slip}</code>") == 2 and "<msup><mi>y</mi><mn>2</mn></msup>" in page


@pytest.mark.parametrize(
    "latex",
    [r"$\displaystyle x^2$", "$$x^2$$", r"\[x^2\]", r"So \(x^2\) <b>", r"\begin{equation}x^2\end{equation}"],
)
def test_latex_output_is_typeset(latex):
    page = showing("text/latex", latex)
    assert "<msup><mi>x</mi><mn>2</mn></msup>" in page
    assert not any(leftover in page for leftover in ("$", "\\", "<b>", "an object", "equation"))


def test_text_in_a_formula_stays_text():
    formula = r"$a < b = \text{<b>pump</b>} \href{manual.html}{c}$"
    for page in (body(new_markdown_cell(formula)), showing("text/latex", formula)):
        assert "<mo>&lt;</mo>" in page and "<mo>=</mo>" in page and "&lt;b&gt;pump" in page
        assert "<b>" not in page and "href" not in page


def test_svg_is_shown_as_a_picture_in_which_no_script_runs():
    svg = '<svg xmlns="http://www.w3.org/2000/svg"><script>1</script><text y="9">насос</text></svg>'
    page = showing("image/svg+xml", svg)
    (encoded,) = re.findall(r'<img [^>]*src="data:image/svg\+xml;base64,([^"]*)"', page)
    assert base64.b64decode(encoded).decode() == svg and "<script" not in page


def test_an_svg_written_for_a_page_gets_the_namespace_that_a_picture_needs():
    (encoded,) = re.findall(r'base64,([^"]*)"', showing("image/svg+xml", '<svg width="9"/>'))
    assert base64.b64decode(encoded) == b'<svg xmlns="http://www.w3.org/2000/svg" width="9"/>'


def test_a_first_page_opens_the_report_under_the_users_title():
    figures = pd.DataFrame({"value": {"<i>B10</i>": "900 <h>"}})
    first = FirstPage("Pumps & <b>seals</b>", "<u>.csv", ["Is <s> a state?"], ["They <q>wear."], figures)
    shown = new_output("display_data", {"text/html": first.above_the_plot()})
    cells = [
        new_markdown_cell("# Any life\n\n## Method"),
        new_code_cell(outputs=[shown], metadata={"tags": ["conclusion"]}),
    ]
    page = report.to_html(new_notebook(cells=cells), "")
    assert "<title>Pumps &amp; &lt;b&gt;seals&lt;/b&gt;</title>" in page and "Any life" not in page
    assert not re.search("<[biusqh]>", page)
    order = [".csv", str(datetime.date.today()), "Warning. Is", "wear.", "900", "Method"]
    assert sorted(order, key=page.partition("<body>")[2].index) == order


def test_a_filed_figure_is_shown_as_its_svg_unless_that_is_huge(tmp_path):
    for name, size in {"small": 1, "huge": 10**6}.items():
        (tmp_path / f"{name}.png").write_bytes(name.encode())
        (tmp_path / f"{name}.svg").write_text("<svg/>" * size)
    pages = [showing("image/png", base64.b64encode(name).decode() + "\n") for name in (b"small", b"huge")]
    assert ["image/svg" in report.sharpened(page, tmp_path) for page in pages] == [True, False]
