"""The languages that eSpeak NG 1.52 reads, and so Piper's and Kokoro's voices."""

NAMES = {
    "af": "Afrikaans", "am": "Amharic", "an": "Aragonese", "ar": "Arabic", "as": "Assamese",
    "az": "Azerbaijani", "ba": "Bashkir", "be": "Belarusian", "bg": "Bulgarian", "bn": "Bengali",
    "bpy": "Bishnupriya Manipuri", "bs": "Bosnian", "ca": "Catalan", "cs": "Czech",
    "cv": "Chuvash", "cy": "Welsh", "da": "Danish", "de": "German", "el": "Greek",
    "eo": "Esperanto", "es": "Spanish", "et": "Estonian", "eu": "Basque", "fa": "Persian",
    "fi": "Finnish", "fr": "French", "ga": "Irish", "gd": "Scottish Gaelic",
    "gn": "Guarani", "grc": "Ancient Greek", "gu": "Gujarati", "hak": "Hakka", "haw": "Hawaiian",
    "he": "Hebrew", "hi": "Hindi", "hr": "Croatian", "ht": "Haitian Creole", "hu": "Hungarian",
    "hy": "Armenian", "hyw": "Western Armenian", "ia": "Interlingua", "id": "Indonesian",
    "io": "Ido", "is": "Icelandic", "it": "Italian", "ja": "Japanese", "jbo": "Lojban",
    "ka": "Georgian", "kk": "Kazakh", "kl": "Greenlandic", "kn": "Kannada",
    "ko": "Korean", "kok": "Konkani", "ku": "Kurdish", "ky": "Kyrgyz", "la": "Latin",
    "lb": "Luxembourgish", "lfn": "Lingua Franca Nova", "lt": "Lithuanian", "ltg": "Latgalian",
    "lv": "Latvian", "mi": "Māori", "mk": "Macedonian", "ml": "Malayalam", "mr": "Marathi",
    "ms": "Malay", "mt": "Maltese", "mto": "Totontepec Mixe", "my": "Burmese", "nb": "Norwegian",
    "nci": "Nahuatl", "ne": "Nepali", "nl": "Dutch", "nog": "Nogai", "om": "Oromo", "or": "Oriya",
    "pa": "Punjabi", "pap": "Papiamento", "piqd": "Klingon", "pl": "Polish", "pt": "Portuguese",
    "py": "Pyash", "qdb": "Lang Belta", "qu": "Quechua", "quc": "K'iche'", "qya": "Quenya",
    "ro": "Romanian", "ru": "Russian", "sd": "Sindhi", "shn": "Shan", "si": "Sinhala",
    "sjn": "Sindarin", "sk": "Slovak", "sl": "Slovenian", "smj": "Lule Saami", "sq": "Albanian",
    "sr": "Serbian", "sv": "Swedish", "sw": "Swahili", "ta": "Tamil", "te": "Telugu", "th": "Thai",
    "ti": "Tigrinya", "tk": "Turkmen", "tn": "Setswana", "tr": "Turkish", "tt": "Tatar",
    "ug": "Uyghur", "uk": "Ukrainian", "ur": "Urdu", "uz": "Uzbek", "vi": "Vietnamese",
    "yue": "Cantonese",
}  # fmt: skip

OTHER_CODES = {
    "cmn": "zh", "zh-hk": "yue", "zh-yue": "yue", "no": "nb", "nn": "nb", "iw": "he", "in": "id",
    "kmr": "ku", "eng": "en", "deu": "de", "ger": "de", "fra": "fr", "fre": "fr", "spa": "es",
    "ita": "it", "por": "pt", "rus": "ru", "nld": "nl", "dut": "nl", "zho": "zh", "chi": "zh",
}  # fmt: skip
"""What clients and books also call them."""

SHARED_SCRIPTS = (
    "ru uk be bg mk sr kk ky tt ba cv nog",
    "ar fa ur sd ug",
    "hi mr ne kok",
    "bn as bpy",
    "el grc",
    "am ti",
    "hy hyw",
    "my shn",
    "zh ja",
    "zh yue hak",
    "en sr",
    *"gu he ka kn ko ml or pa si ta te th".split(),
)
"""The languages of each script. One that is in no group is written in English's."""
