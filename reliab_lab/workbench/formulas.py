"""LaTeX as MathML, which a browser shows without scripts or a network."""

import re
from html import escape, unescape
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert_to_element

_FORMULA = re.compile(
    r"\$\$(?P<block>.+?)\$\$|\\\[(?P<bracketed>.+?)\\\]|(?<!\\)\$(?P<inline>.+?)(?<!\\)\$|\\\((?P<inline_too>.+?)\\\)"
    r"|\\begin\{equation\*?\}(?P<equation>.+?)\\end\{equation\*?\}|(?P<environment>\\begin\{([\w*]+)\}.+?\\end\{\7\})",
    re.DOTALL,
)


def formula(latex: str, display: str = "inline") -> str:
    """One formula, "inline" or as a "block". One that cannot be read is shown as it was typed."""
    try:
        math = convert_to_element(latex, display=display)
        # The converter's own output would let markup inside \text{...} through.
        for element in math.iter():
            element.text = element.text and unescape(element.text)
            element.attrib = {name: unescape(value) for name, value in element.items() if name != "href"}
        return tostring(math, encoding="unicode")
    except Exception:  # the converter's errors share no narrower class
        return f'<code title="This formula could not be read">{escape(latex)}</code>'


def text_with_formulas(latex: str) -> str:
    """A cell's LaTeX output, which is text with formulas between their delimiters."""
    parts = []
    position = 0
    for found in _FORMULA.finditer(latex):
        kind = str(found.lastgroup)
        parts.append(escape(latex[position : found.start()]))
        parts.append(formula(found[kind], "inline" if kind.startswith("inline") else "block"))
        position = found.end()
    return f"<p>{''.join(parts)}{escape(latex[position:])}</p>"
