"""Pronunciations for the aligner, from IPA."""

from phrasing import ipa

VOWELS = frozenset("AA AE AH AO AW AY EH ER EY IH IY OW OY UH UW".split())
_FROM_IPA = {
    "aɪ": "AY", "aʊ": "AW", "eɪ": "EY", "oʊ": "OW", "əʊ": "OW", "ɔɪ": "OY", "ɪə": "IY AH",
    "eə": "EH", "ɛə": "EH", "ʊə": "UH", "iː": "IY", "uː": "UW", "ɑː": "AA", "ɔː": "AO", "ɜː": "ER",
    "ɪ": "IH", "i": "IY", "ɛ": "EH", "e": "EH", "æ": "AE", "a": "AA", "ɑ": "AA", "ɒ": "AA",
    "ɔ": "AO", "o": "OW", "ʊ": "UH", "u": "UW", "ʌ": "AH", "ə": "AH", "ɐ": "AH", "ɚ": "ER",
    "ɝ": "ER", "ɜ": "ER", "ᵻ": "IH", "ɨ": "IH", "y": "UW", "ø": "ER", "œ": "ER", "tʃ": "CH",
    "dʒ": "JH", "ɡ": "G", "θ": "TH", "ð": "DH", "ʃ": "SH", "ʒ": "ZH", "h": "HH", "ŋ": "NG",
    "ɹ": "R", "j": "Y", "ɾ": "T", "ʔ": "T", "x": "K", "ç": "HH", "ɲ": "N Y", "ʍ": "W", "ɬ": "L",
    "ˈ": "", "ˌ": "", " ": "",
}  # fmt: skip


def from_ipa(text: str) -> str:
    """Symbols that English lacks are left out."""
    phones = " ".join(_FROM_IPA.get(symbol, symbol.upper()) for symbol in ipa.phonemes(text))
    return " ".join(phones.split()) or "AH"
