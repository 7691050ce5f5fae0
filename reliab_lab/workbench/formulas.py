"""LaTeX as MathML, which a browser shows without scripts or a network."""

import re
from html import escape, unescape
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert_to_element

_FORMULA = re.compile(
    r"\$\$(?P<block>.+?)\$\$|\\\[(?P<bracketed>.+?)\\\]|(?<!\\)\$(?P<inline>.+?)(?<!\\)\$|\\\((?P<inline_too>.+?)\\\)"
    r"|(?P<environment>\\begin\{(?P<name>[\w*]+)\}.+?\\end\{(?P=name)\})",
    re.DOTALL,
)
# The converter sets several lines only under the name align*, and prints the commands that it does not know.
_SEVERAL_LINES = re.compile(r"\\(begin|end)\{(?:align|aligned|eqnarray|flalign|gather|gathered|multline)\*?\}")
_NUMBERING = re.compile(r"\\(?:begin|end)\{equation\*?\}|\\label\{[^{}]*\}|\\nonumber|\\notag")


def formula(latex: str, display: str = "inline") -> str:
    """One formula, "inline" or as a "block". One that cannot be read is shown as it was typed."""
    try:
        plain = _SEVERAL_LINES.sub(r"\\\1{align*}", _NUMBERING.sub("", latex))
        math = convert_to_element(plain, display=display)
        # The converter's own output would let markup inside \text{...} through.
        for element in math.iter():
            element.text = element.text and unescape(element.text)
            element.attrib = {name: unescape(value) for name, value in element.items() if name != "href"}
        return tostring(math, encoding="unicode")
    except Exception:  # the converter's errors share no narrower class
        return f'<code title="This formula could not be read">{escape(latex)}</code>'


def with_formulas(latex: str) -> str:
    """Text that has formulas between their delimiters, as HTML."""
    parts = []
    position = 0
    for found in _FORMULA.finditer(latex):
        kind = str(found.lastgroup)
        parts.append(escape(latex[position : found.start()]))
        parts.append(formula(found[kind], "inline" if kind.startswith("inline") else "block"))
        position = found.end()
    return "".join(parts) + escape(latex[position:])
