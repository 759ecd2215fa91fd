"""Festival's phrasing, from Debian's `festival` and `festvox-kallpc16k`."""

import re
import subprocess
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

_PROGRAM = """
(voice_kal_diphone)
(define (breaks utt)
  (Initialize utt) (Text utt) (Token_POS utt) (Token utt) (POS utt) (Phrasify utt)
  (let ((token (utt.relation.first utt 'Token)))
    (while token
      (format t "%d" (length (apply append (mapcar
        (lambda (word) (member_string (item.feat word "pbreak") '("B" "BB")))
        (item.daughters token)))))
      (format t " ")
      (set! token (item.next token))))
  (format t "\\n"))
"""


def run(texts: Sequence[str]) -> tuple[list[set[int]], float]:
    """The offsets of the word ends that Festival breaks after, and the seconds that it took."""
    plain = [re.sub(r'[^ -~]|["\\]', '"', text) for text in texts]
    escaped = (text.replace('"', '\\"') for text in plain)
    calls = "".join(f'(breaks (Utterance Text "{text}"))\n' for text in escaped)
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder) / "phrasify.scm"
        script.write_text(_PROGRAM + calls, encoding="ascii")
        started = time.perf_counter()
        done = subprocess.run(
            ["festival", "-b", script], capture_output=True, text=True, check=True
        )
        seconds = time.perf_counter() - started
    found = []
    for text, line in zip(plain, done.stdout.splitlines(), strict=True):
        ends = [m.start() + len(re.sub(r"\W+$", "", m[0])) for m in re.finditer(r"\S+", text)]
        found.append({end for end, flag in zip(ends, line.split(), strict=False) if flag != "0"})
    return found, seconds
