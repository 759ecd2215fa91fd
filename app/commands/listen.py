"""`virgule listen`."""

import json
from argparse import Namespace

from phrasing.listening import hearing, notation, parses
from synth.espeak.text import transcribe

from ..jobs import JobMaker
from ..settings import load_settings
from .reading import text_of


def run(arguments: Namespace) -> None:
    job = JobMaker(load_settings())(text_of(arguments.text, arguments.file))
    audio = arguments.audio.read_bytes()
    [heard] = filter(None, hearing.listen(audio, job.text, job.options, transcribe))
    if arguments.format == "json":
        print(json.dumps(notation.to_dict(heard), ensure_ascii=False))
    elif arguments.format == "parses":
        for sentence, line in zip(
            heard.sentences, notation.indices(heard).splitlines(), strict=True
        ):
            words, indices = [w.written.form for w in sentence], [w.break_index for w in sentence]
            survivors, rejected = parses.readings(words, indices[:-1])
            print(line)
            for reading in survivors:
                print(f"  kept      {reading.tree}")
            for reading in rejected:
                print(f"  rejected  {reading.tree}\n            {reading.reason}")
    else:
        forms = {
            "indices": notation.indices,
            "marked": notation.marked,
            "textgrid": notation.textgrid,
        }
        print(forms[arguments.format](heard).rstrip("\n"))
