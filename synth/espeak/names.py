"""What eSpeak's voices are called, and where they are from."""

import re

MANDARIN = "cmn-latn-pinyin"
PARSED_VOICES = {
    "en-us": ("US English", "en-US"),
    "en-gb": ("UK English", "en-GB"),
    "en-gb-x-rp": ("Received Pronunciation", "en-GB"),
    "en-gb-scotland": ("Scottish English", "en-GB"),
    "en-029": ("Caribbean English", "en-029"),
    MANDARIN: ("Mandarin", "zh-CN"),
}
OTHER_NAMES = {"en": "en-us", "zh": MANDARIN, "cmn": MANDARIN, "fr-fr": "fr", "no": "nb"}
LEFT_OUT = re.compile(r"en|cmn|xex|chr|fo|kaa|.*-(?:latn|shaw).*")
"""Listed above by other names, a test, without a dictionary, or for transliterations."""
REGIONS = {
    "af": "ZA", "ar": "SA", "bg": "BG", "bn": "IN", "ca": "ES", "cs": "CZ", "cy": "GB", "da": "DK",
    "de": "DE", "el": "GR", "es": "ES", "et": "EE", "eu": "ES", "fa": "IR", "fi": "FI", "fr": "FR",
    "ga": "IE", "he": "IL", "hi": "IN", "hr": "HR", "hu": "HU", "id": "ID", "is": "IS", "it": "IT",
    "ja": "JP", "ka": "GE", "ko": "KR", "lb": "LU", "lt": "LT", "lv": "LV", "nb": "NO", "nl": "NL",
    "pl": "PL", "pt": "PT", "ro": "RO", "ru": "RU", "sk": "SK", "sl": "SI", "sr": "RS", "sv": "SE",
    "ta": "IN", "te": "IN", "th": "TH", "tr": "TR", "uk": "UA", "vi": "VN",
}  # fmt: skip
"""Where a language's plain voice is from, as clients write its locale."""
