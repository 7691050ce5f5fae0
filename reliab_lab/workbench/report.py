"""An executed notebook as one HTML page that needs no network: the conclusion first, the code hidden."""

import datetime as dt
import re
from base64 import b64encode
from html import escape, unescape
from pathlib import Path
from typing import Any

from reliab_lab.workbench import first_page, markdown
from reliab_lab.workbench.formulas import with_formulas

_CSS = """
body{font:16px/1.5 system-ui,sans-serif;color:#1b1b1b;background:#fff;max-width:62em;margin:2em auto;padding:0 1em}
h1{line-height:1.2}h2{margin-top:1.8em;border-bottom:1px solid #ddd}img{max-width:100%;margin-top:1em}
table{border-collapse:collapse;font-size:.88em;margin:.8em 0}th,td{padding:.25em .7em;text-align:left}
.dataframe td,.dataframe thead th{text-align:right}tr{border-bottom:1px solid #e4e4e4}
summary{cursor:pointer;color:#0072B2}pre{overflow-x:auto;background:#f6f6f6;padding:.6em}
math{font-family:"Latin Modern Math","STIX Two Math","Cambria Math","DejaVu Math TeX Gyre",math}
math[display=block]{margin:.8em 0;break-inside:avoid}mtd{padding:.2em .3em}
mtd[columnalign=right]{text-align:-webkit-right;padding-right:0}mtd[columnalign=left]{text-align:-webkit-left}
footer{margin-top:3em;color:#666;font-size:.85em}
.first-page td:first-of-type,time{white-space:nowrap}
.first-page h1{margin-bottom:0}.first-page table{font-size:1em}.first-page tbody th{font-weight:normal}
@page{margin:14mm 16mm}
@media print{
body{font-size:10pt;line-height:1.35;max-width:none;margin:0;padding:0;print-color-adjust:exact}
h1{font-size:17pt;margin-top:0}h2{font-size:13pt;margin-top:1.2em;break-after:avoid}p{margin:.5em 0}
img{display:block;max-height:95mm;margin-top:.5em;break-after:avoid}tr,img{break-inside:avoid}
th,td{padding:.2em .45em}div{overflow:visible!important}details:not([open]){display:none}
.opening{break-after:page}.opening+h2{margin-top:0}
}
"""
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_LARGEST_SVG = 400_000  # bytes; a plot of a great many points stays a PNG


def _picture(kind: str, encoded: str, description: str) -> str:
    return f'<img alt="{escape(description)}" src="data:{kind};base64,{escape(encoded.strip())}">'


def _encoded_svg(svg: str) -> str:
    """An SVG is shown as a picture, in which a browser runs no script. As such it needs its namespace."""
    if not re.search(r"<svg[^>]*\sxmlns\s*=", svg):
        svg = svg.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1)
    return b64encode(svg.encode(errors="replace")).decode()


def sharpened(page: str, figures: Path) -> str:
    """The page with each filed figure as its SVG, which prints and zooms sharply."""
    for svg in sorted(figures.glob("*.svg")):
        png = svg.with_suffix(".png")
        if png.is_file() and svg.stat().st_size <= _LARGEST_SVG:
            blurred = f'image/png;base64,{b64encode(png.read_bytes()).decode()}"'
            page = page.replace(blurred, f'image/svg+xml;base64,{b64encode(svg.read_bytes()).decode()}"')
    return page


def _output(output: Any) -> str:
    data = output.get("data", {})
    for kind in ("image/png", "image/jpeg", "image/gif"):
        if kind in data:
            return _picture(kind, data[kind], data.get("text/plain", ""))
    if "image/svg+xml" in data:
        return _picture("image/svg+xml", _encoded_svg(data["image/svg+xml"]), data.get("text/plain", ""))
    if "text/html" in data:
        return data["text/html"]
    if "text/markdown" in data:
        return markdown.of_output(data["text/markdown"])
    if "text/latex" in data:
        return f"<p>{with_formulas(data['text/latex'])}</p>"
    text = output.get("text", "") if output.get("name") == "stdout" else data.get("text/plain", "")
    return f"<pre>{escape(text)}</pre>" if text and not any("widget" in kind for kind in data) else ""


def _cell(cell: Any, folder: Path) -> str:
    if cell.cell_type == "markdown":
        return markdown.of_cell(cell.source, cell.get("attachments", {}), folder)
    return "".join(map(_output, cell.get("outputs", [])))


def to_html(notebook: Any, footer: str, folder: Path = Path()) -> str:
    """Cells tagged ``conclusion`` move up under the title, and those tagged ``live-only`` are left out.

    A first page among them brings its own title, and is printed on a sheet of its own. ``folder`` is where the
    notebook lies, and so its pictures.
    """
    cells = [cell for cell in notebook.cells if "live-only" not in cell.metadata.get("tags", [])]
    answer = [cell for cell in cells if "conclusion" in cell.metadata.get("tags", [])]
    body = "".join(_cell(cell, folder) for cell in cells if not any(cell is other for other in answer))
    heading, found, rest = body.partition("</h1>")
    if not found:
        heading = ""
        rest = body
    titles = [cell.source for cell in cells if cell.cell_type == "markdown" and cell.source.startswith("# ")]
    title = titles[0].splitlines()[0][2:] if titles else "Report"
    opening = "".join(_cell(cell, folder) for cell in answer)
    own_title = re.search(f"{first_page.MARK}.*?<h1>(.*?)</h1>", opening, re.S)
    if own_title:
        title = unescape(own_title[1])
        dated = opening.replace(first_page.DATE, f"<time>Report of {dt.date.today()}.</time>")
        opening = f'<div class="opening">{dated}</div>'
    else:
        opening = heading + found + opening
    return (
        f'<!doctype html><html lang="en"><head><meta charset="utf-8"><title>{escape(title)}</title>'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f'<meta name="viewport" content="width=device-width,initial-scale=1"><style>{_CSS}</style></head><body>'
        f"{opening}{rest}<footer>{escape(footer)}</footer></body></html>"
    )
