"""A button that takes a file in pieces.

ipywidgets' own sends a file as one message, and a Jupyter server drops a message over 10 MiB without a word.
"""

from collections.abc import Callable
from typing import Any

import anywidget

from reliab_lab.data.reading import limits

_SCRIPT = """
const PIECE = 2_000_000;

function render({ model, el }) {
  const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  const button = Object.assign(document.createElement("button"), { textContent: "Upload a file" });
  button.className = "jupyter-widgets jupyter-button widget-button";
  button.onclick = () => input.click();
  input.onchange = async () => {
    const file = input.files[0];
    if (!file) return;
    const size = file.size > LIMIT ? 0 : file.size;  // a file too large is refused by its size alone
    for (let start = 0; start === 0 || start < size; start += PIECE) {
      const piece = await file.slice(start, Math.min(start + PIECE, size)).arrayBuffer();
      model.send({ name: file.name, size: file.size, start, last: start + PIECE >= size }, undefined, [piece]);
    }
    input.value = "";  // so that the same file, once corrected, can be chosen again
  };
  el.append(button, input);
}

export default { render };
"""


class Upload(anywidget.AnyWidget):
    """Calls ``take`` with a file's name, its size and its content, which is empty if it is over the limit."""

    _esm = f"const LIMIT = {limits.FILE_BYTES};{_SCRIPT}"

    def __init__(self, take: Callable[[str, int, bytes], None]) -> None:
        super().__init__()
        self._take = take
        self._pieces: list[bytes] = []
        self.on_msg(self.receive)

    def receive(self, _widget: object, message: dict[str, Any], buffers: list[Any]) -> None:
        if not message["start"]:
            self._pieces = []
        self._pieces += map(bytes, buffers)
        if message["last"]:
            content = b"".join(self._pieces)
            self._pieces = []
            self._take(message["name"], message["size"], content)
