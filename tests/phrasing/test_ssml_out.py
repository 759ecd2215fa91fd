"""The SSML that we write, against the content models and data types of the W3C's schema.

They are those of its SSML 1.0 core schema, with 1.1's `lang`, and its rates and volumes.
"""

import re
from xml.etree import ElementTree

import phrasing
from tests.measures import LONG_SUBJECT

IN_A_SENTENCE = {"break", "emphasis", "lang", "mark", "phoneme", "prosody", "sub", "voice"}
NUMBER = r"(\d+\.?\d*|\.\d+)"
LANGUAGE = {"lang": r"[a-zA-Z]{1,8}(-[a-zA-Z\d]{1,8})*"}
CHANGE = f"[+-]{NUMBER}%"
ELEMENTS = {
    "speak": (IN_A_SENTENCE | {"p", "s"}, LANGUAGE | {"version": "1.1"}),
    "p": (IN_A_SENTENCE | {"s"}, LANGUAGE),
    "s": (IN_A_SENTENCE, LANGUAGE),
    "lang": (IN_A_SENTENCE, LANGUAGE),
    "voice": (IN_A_SENTENCE, {"name": r"\S+( \S+)*"}),
    "emphasis": (IN_A_SENTENCE, {"level": "strong|moderate|none|reduced"}),
    "prosody": (IN_A_SENTENCE, {"pitch": CHANGE, "range": CHANGE, "rate": f"{NUMBER}%", "volume": f"[+-]{NUMBER}dB|silent"}),
    "break": (set(), {"time": r"(\d*\.)?\d+m?s", "strength": "none|x-weak|weak|medium|strong|x-strong"}),
    "sub": (set(), {"alias": ".*"}),
    "phoneme": (set(), {"alphabet": "ipa", "ph": ".+"}),
    "mark": (set(), {"name": ".*"}),
}  # fmt: skip
EVERYTHING = """<speak><break time="1s"/><mark name="a&amp;b"/><p><voice name="Amy"><emphasis>I
<prosody rate="slow" pitch="-2st" range="x-high" volume="silent">read</prosody></emphasis></voice>
<prosody volume="loud">$5</prosody><break strength="weak"/><lang xml:lang="fr">voilà</lang>
Москва ツ.</p><s>你好，世界。</s><mark name="end"/></speak>"""


def local(name):
    return name.rpartition("}")[2]


def test_every_element_is_where_it_may_be_with_values_that_it_may_have():
    utterances = phrasing.phrase(EVERYTHING, input_format="ssml"), phrasing.phrase(LONG_SUBJECT)
    seen = set()
    for utterance in utterances:
        for element in ElementTree.fromstring(phrasing.to_ssml(utterance)).iter():
            assert element.tag.startswith("{http://www.w3.org/2001/10/synthesis}")
            children, attributes = ELEMENTS[local(element.tag)]
            assert {local(child.tag) for child in element} <= children
            for name, value in element.attrib.items():
                assert re.fullmatch(attributes[local(name)], value)
            seen.add(local(element.tag))
    assert seen == ELEMENTS.keys()
