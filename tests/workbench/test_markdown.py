"""What a user writes in a Markdown cell reaches the report as JupyterLab shows it."""

import base64
import re
from pathlib import Path

import pytest

from reliab_lab.workbench import markdown

SQUARE = "<msup><mi>x</mi><mn>2</mn></msup>"


def shown(source, attachments=None, folder=Path()):
    return markdown.of_cell(source, attachments or {}, folder)


def pictures(page):
    found = re.findall(r'<img [^>]*src="data:([^;]+);base64,([^"]*)"', page)
    return [(kind, base64.b64decode(encoded)) for kind, encoded in found]


@pytest.mark.parametrize("source", ["![rig](attachment:my%20rig.png)", '<img src="attachment:my rig.png" width=90>'])
def test_a_pasted_picture_is_embedded(source):
    pasted = {"my rig.png": {"image/png": base64.b64encode(b"rig").decode()}}
    assert pictures(shown(source, pasted)) == [("image/png", b"rig")]


@pytest.mark.parametrize("source", ["![rig](фото/a%201.jpg)", "![](<фото/a 1.jpg>)", '<p><img src="фото/a 1.jpg"></p>'])
def test_a_picture_beside_the_notebook_is_embedded(source, tmp_path):
    (tmp_path / "фото").mkdir()
    (tmp_path / "фото/a 1.jpg").write_bytes(b"rig")
    assert pictures(shown(source, folder=tmp_path)) == [("image/jpeg", b"rig")]


def test_a_picture_that_cannot_be_embedded_is_named(tmp_path):
    (tmp_path / "notes.txt").write_text("private")
    page = shown("![](gone.png) ![](notes.txt) ![rig](https://example.invalid/a.png)", folder=tmp_path)
    assert "<img" not in page and "not found: gone.png" in page and "not found: notes.txt" in page
    assert '<a href="https://example.invalid/a.png">[Picture: rig]</a>' in page


@pytest.mark.parametrize(
    "source, html",
    [
        ("B<sub>10</sub><br/>life&nbsp;&lt;b&gt;", "<p>B<sub>10</sub><br>life\xa0&lt;b&gt;</p>"),
        ("a <!-- to do --> b", "<p>a  b</p>"),
        ("<!-- to do\n\nlater -->", ""),
        ("in runs/<name>/", "<p>in runs/&lt;name&gt;/</p>"),
        ("`<br>` and `$x$`", "<p><code>&lt;br&gt;</code> and <code>$x$</code></p>"),
        (r"from $5 to $6, or \$7", "<p>from $5 to $6, or $7</p>"),
        ('<span style="color:red" onclick="f()">hot', '<p><span style="color:red">hot</p>\n</span>'),
        ("</div>", ""),
        ("<script>f()</script>", "&lt;script&gt;f()&lt;/script&gt;"),
    ],
)
def test_tags(source, html):
    assert shown(source).strip() == html


def test_a_link_runs_no_script():
    assert "javascript" not in shown('<a href="javascript:f()">a</a> [b](javascript:f())')


@pytest.mark.parametrize(
    "source",
    [
        "$$x^2$$",
        "So $$x^2$$ holds.",
        "$$ 1\n- x^2\n$$",
        "1. So\n   $$x^2$$",
        "<center>$$x^2$$</center>",
        r"\begin{equation}\label{a}x^2\end{equation}",
        r"So \begin{equation}\begin{split}a&=x^2\end{split}\end{equation} holds.",
    ],
)
def test_a_displayed_formula_is_typeset(source):
    page = shown(source)
    assert SQUARE in page and 'display="block"' in page and not re.search(r"[$\\]|equation|&amp;", page)


@pytest.mark.parametrize("kind", ["align", "align*", "aligned", "eqnarray"])
def test_aligned_lines_are_a_table(kind):
    page = shown(f"Thus\n\\begin{{{kind}}}\na_1 &= x^2 \\nonumber \\\\\n- b_1 &= c\n\\end{{{kind}}}\nhold.")
    assert page.count("<mtr>") == 2 and SQUARE in page and not re.search(r"\\|&amp;|<li>|<em>", page)


def test_markdown_that_code_made_keeps_the_text_of_data_as_text(tmp_path):
    (tmp_path / "a.png").write_bytes(b"private")
    page = markdown.of_output(f"**Best:** <b>pump</b><!-- 2 --> ![]({tmp_path.as_posix()}/a.png) $x^2$")
    assert "<strong>Best:</strong> &lt;b&gt;pump&lt;/b&gt;&lt;!-- 2 --&gt;" in page
    assert SQUARE in page and not pictures(page)
