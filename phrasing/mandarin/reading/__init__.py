"""From characters to pinyin: polyphones, neutral tones, erhua and sandhi."""
