"""A notebook's Markdown as HTML: formulas typeset, pictures embedded, and the author's harmless tags kept."""

import mimetypes
from base64 import b64encode
from collections.abc import Mapping
from html import escape, unescape
from html.parser import HTMLParser
from pathlib import Path
from re import Match
from typing import Any
from urllib.parse import unquote

import mistune
from mistune.util import striptags

from reliab_lab.workbench.formulas import formula, with_formulas

Attachments = Mapping[str, Mapping[str, str]]  # as in a cell: name, then media type, then base64

_EMPTY_TAGS = {"br", "hr", "img"}
_TAG_NAMES = """
    a abbr b big blockquote caption center cite code dd del details div dl dt em figcaption figure font h1 h2 h3 h4 h5
    h6 i ins kbd li mark ol p pre q s small span strike strong sub summary sup table tbody td tfoot th thead tr tt u ul
"""
_TAGS = _EMPTY_TAGS | set(_TAG_NAMES.split())
_ATTRIBUTES = {"align", "color", "colspan", "height", "href", "id", "open", "rowspan", "style", "title", "width"}

_DOLLARS = r"\$\$(?:(?!\$\$)[\s\S])+\$\$"
_ENVIRONMENT = r"\\begin\{(?P<name>\w+\*?)\}(?:(?!\\end\{(?P=name)\})[\s\S])+\\end\{(?P=name)\}"
_FORMULA_AS_BLOCK = rf"^ {{0,3}}(?:{_DOLLARS}|{_ENVIRONMENT})[ \t]*$"
_FORMULA_IN_LINE = rf"{_DOLLARS}|{_ENVIRONMENT}|\$(?!\s)(?:[^$\\]|\\.)+\$(?!\d)"


def _take_formula(parser: Any, found: Match[str], state: Any) -> int:
    state.append_token({"type": "formula", "raw": found[0].strip()})
    return found.end()


def _formulas(md: mistune.Markdown) -> None:
    """mistune's own plugin knows no environments, and its versions differ on $$…$$."""
    md.block.register("formula_as_block", _FORMULA_AS_BLOCK, _take_formula, before="list")
    md.inline.register("formula_in_line", _FORMULA_IN_LINE, _take_formula, before="escape")


class _Renderer(mistune.HTMLRenderer):
    """Shows every tag as text."""

    def formula(self, text: str) -> str:
        is_inline = text.startswith("$") and not text.startswith("$$")
        return formula(text.strip("$").strip(), "inline" if is_inline else "block")


class _AuthorsTags(HTMLParser):
    """Passes the tags that only shape text, drops comments, and shows any other tag as it was typed."""

    def __init__(self, renderer: "_CellRenderer") -> None:
        super().__init__()
        self._renderer = renderer
        self._parts: list[str] = []
        self._open: list[str] = []

    def kept(self, html: str) -> str:
        self._parts = []
        self.feed(html)
        self.close()
        self.reset()
        return "".join(self._parts)

    def left_open(self) -> str:
        """The end tags that keep a slip in one cell from reaching the next."""
        return "".join(f"</{tag}>" for tag in reversed(self._open))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        if "href" in given:
            given["href"] = unescape(self._renderer.safe_url(given["href"]))
        kept = "".join(f' {name}="{escape(value)}"' for name, value in given.items() if name in _ATTRIBUTES)
        if tag == "img":
            self._parts.append(self._renderer.picture(given.get("src", ""), given.get("alt", ""), kept))
        else:
            self._parts.append(f"<{tag}{kept}>" if tag in _TAGS else escape(self.get_starttag_text() or ""))
        if tag in _TAGS - _EMPTY_TAGS:
            self._open.append(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag in self._open:
            self._open.remove(tag)
            self._parts.append(f"</{tag}>")
        elif tag not in _TAGS:
            self._parts.append(escape(f"</{tag}>"))

    def handle_data(self, data: str) -> None:
        self._parts.append(escape(data) if {"code", "pre"} & set(self._open) else with_formulas(data))


class _CellRenderer(_Renderer):
    def __init__(self, attachments: Attachments, folder: Path) -> None:
        super().__init__()
        self._attachments = attachments
        self._folder = folder
        self.tags = _AuthorsTags(self)

    def text(self, text: str) -> str:
        return escape(unescape(text), quote=False)  # so that &nbsp; and its like are characters

    def inline_html(self, html: str) -> str:
        return self.tags.kept(html)

    def block_html(self, html: str) -> str:
        return self.tags.kept(html)

    def image(self, text: str, url: str, title: str | None = None) -> str:
        return self.picture(url, unescape(striptags(text)))

    def picture(self, url: str, description: str, attributes: str = "") -> str:
        """The page loads nothing from elsewhere, so a picture is embedded, linked to, or said to be missing."""
        if url.startswith(("http:", "https:")):
            return self.link(escape(f"[Picture: {description or url}]"), url)
        source = url if url.startswith("data:image/") else self._embedded(unquote(url))
        if not source:
            return escape(f"[Picture not found: {unquote(url)}]")
        return f'<img alt="{escape(description)}" src="{escape(source)}"{attributes}>'

    def _embedded(self, name: str) -> str:
        if name.startswith("attachment:"):
            for kind, encoded in self._attachments.get(name.removeprefix("attachment:"), {}).items():
                return f"data:{kind};base64,{encoded}"
        kind = mimetypes.guess_type(name)[0] or ""
        try:
            content = (self._folder / name).read_bytes() if kind.startswith("image/") else b""
        except (OSError, ValueError):
            return ""
        return f"data:{kind};base64,{b64encode(content).decode()}" if content else ""


def _html(source: str, renderer: _Renderer) -> str:
    return str(mistune.create_markdown(renderer=renderer, plugins=["table", "strikethrough", _formulas])(source))


def of_cell(source: str, attachments: Attachments, folder: Path) -> str:
    """A Markdown cell, which the notebook's author wrote. Its pictures are looked for from ``folder``."""
    renderer = _CellRenderer(attachments, folder)
    return _html(source, renderer) + renderer.tags.left_open()


def of_output(source: str) -> str:
    """Markdown that code has made. It may quote a data file, so its tags stay text and it reaches no file."""
    return _html(source, _Renderer())
