"""`virgule phrase`."""

import json
import sys
from argparse import Namespace

from phrasing.document import read_document
from phrasing.render import drawing, reply, ssml, svg
from phrasing.utterance import Utterance, separator

from .reading import job_of, phrased, with_progress


def run(arguments: Namespace) -> None:
    job = job_of(arguments)
    document = read_document(job.text, job.options)
    sentences = phrased(document, job)
    if not (sys.stdout.isatty() and arguments.format in ("text", "tree")):
        sentences = with_progress(sentences, job, "Phrasing")
    if arguments.format == "text":
        between = ""
        for sentence in sentences:
            print(between + sentence.annotated, end="")
            between = separator(sentence)
        print()
    elif arguments.format == "tree":
        for sentence in sentences:
            print(drawing.draw(sentence))
    else:
        utterance = Utterance(document.language, document.model, tuple(sentences))
        if arguments.format == "json":
            print(json.dumps(reply.to_dict(utterance), ensure_ascii=False))
        else:
            print(ssml.to_ssml(utterance) if arguments.format == "ssml" else svg.to_svg(utterance))
