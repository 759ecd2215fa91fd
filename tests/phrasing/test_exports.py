"""The names that every later release must keep."""

import inspect

import phrasing
import synth


def test_exports():
    assert set(phrasing.__all__) >= {
        "phrase", "to_dict", "to_ssml", "Utterance", "Sentence", "Word", "Boundary", "Level",
        "VirguleError", "InputError", "LimitError", "SetupError", "EngineError",
    }  # fmt: skip
    assert set(synth.__all__) >= {"speak", "Speech", "WordTiming"}


def test_arguments():
    assert set(inspect.signature(phrasing.phrase).parameters) >= {
        "text", "input_format", "language", "model", "syntax", "lexicon", "pause_scale", "pause_threshold", "parser",
    }  # fmt: skip
    assert set(inspect.signature(synth.speak).parameters) >= {
        "utterance",
        "voice",
        "speed",
        "voices_dir",
    }
