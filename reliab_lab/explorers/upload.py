"""A place to drop, choose or paste a file, which it takes in pieces.

ipywidgets' own sends a file as one message, and a Jupyter server drops a message over 10 MiB without a word.
"""

import json
from collections.abc import Callable
from typing import Any

import anywidget

from reliab_lab.data.reading import limits
from reliab_lab.errors import InputError

_SCRIPT = """
const PIECE = 2_000_000;

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

async function send(model, file) {
  const size = file.size > OPTIONS.limit ? 0 : file.size;  // a file too large is refused by its size alone
  for (let start = 0; start === 0 || start < size; start += PIECE) {
    const piece = await file.slice(start, Math.min(start + PIECE, size)).arrayBuffer();
    model.send({ name: file.name, size: file.size, start, last: start + PIECE >= size }, undefined, [piece]);
  }
}

function render({ model, el }) {
  const { several } = OPTIONS;
  const prompt = make("b", { textContent: OPTIONS.prompt });
  const input = make("input", { type: "file", hidden: true, multiple: several });
  const button = make("button", { textContent: "Choose a file", className: "jupyter-button mod-primary" });
  const paste = make("textarea", { placeholder: "or paste cells here", rows: 1, hidden: several });
  const refusal = make("span", { role: "alert" });
  el.classList.add("reliab-upload");
  el.append(prompt, button, input, paste, refusal);

  async function take(files) {
    document.activeElement?.blur();  // or what is half typed in a box would be applied to the new file
    refusal.textContent = files.length > 1 && !several ? "Nothing was taken: drop one file at a time." : "";
    for (const file of refusal.textContent ? [] : files) {
      await send(model, file).catch(() => (refusal.textContent = `${file.name} is not a file that can be opened.`));
    }
  }

  function takeText(text) {
    paste.value = "";
    if (text.trim()) take([new File([text], "pasted cells.txt")]);
  }

  button.onclick = () => input.click();
  input.onchange = async () => {
    await take([...input.files]);
    input.value = "";  // so that the same file, once corrected, can be chosen again
  };
  paste.onchange = () => takeText(paste.value);
  paste.onpaste = (event) => {
    event.preventDefault();
    takeText(event.clipboardData.getData("text/plain"));
  };

  // Heard on the window, before JupyterLab can take the file for itself. The whole panel is the target.
  function dragged(event) {
    const isOver = (el.closest(".reliab-panel") ?? el).contains(event.target);
    const isOurs = isOver && event.dataTransfer?.types.includes("Files");
    el.classList.toggle("reliab-over", Boolean(isOurs) && event.type === "dragover");
    if (!isOurs) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") take([...event.dataTransfer.files]);
  }
  const listening = new AbortController();
  for (const type of ["dragenter", "dragover", "dragleave", "drop"]) {
    window.addEventListener(type, dragged, { capture: true, signal: listening.signal });
  }
  return () => listening.abort();
}

export default { render };
"""

_STYLE = """
.reliab-upload { display: flex; flex-wrap: wrap; gap: 6px 16px; align-items: center; justify-content: center;
  padding: 14px; border: 2px dashed #0072B2; border-radius: 6px; background: rgba(0, 114, 178, .04);
  color: var(--jp-ui-font-color1) }
.reliab-upload.reliab-over { border-style: solid; background: rgba(0, 114, 178, .2) }
.reliab-upload button { height: 30px; padding: 0 20px }
.reliab-upload b { font-size: 1.25em }
.reliab-upload textarea { width: 160px; padding: 5px; font: inherit; resize: none }
.reliab-upload span { color: var(--jp-error-color1, #b3261e) }
"""


def whole(name: str, size: int, content: bytes) -> bytes:
    """The content of an upload, or the reason why it did not all come."""
    if len(content) < size:
        limits.refuse_above(size, limits.FILE_BYTES, name, "the file")
        raise InputError(f"Only part of {name} arrived. Upload it again.")
    return content


class Upload(anywidget.AnyWidget):
    """Calls ``take`` with each file's name, its size and its content, which is empty if it is over the limit."""

    _css = _STYLE

    def __init__(
        self, take: Callable[[str, int, bytes], None], prompt: str = "Drop your file here", several: bool = False
    ) -> None:
        options = json.dumps({"limit": limits.FILE_BYTES, "prompt": prompt, "several": several})
        self._esm = f"const OPTIONS = {options};{_SCRIPT}"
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
