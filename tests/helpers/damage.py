"""Seeded mutations of sound input."""

PIECES = [
    *"0129-+*/^.,;:()[]{}~%aApmTx _\n\0\\\"'",
    "é",
    "₂",
    "²",
    "٣",
    "√",
    "\ud800",
    "−",
    "sqrt(",
    "cos(pi/",
    "9" * 30,
    "e99",
]
VALUES = [
    None,
    True,
    -1,
    0,
    1,
    2,
    61,
    0.5,
    2**15,
    2**63,
    10**40,
    1e308,
    float("nan"),
    "",
    "0",
    "all",
    "\0",
    "\ud800",
    [],
    [[]],
    {},
]


def misspelt(text, chance):
    for _ in range(chance.randint(1, 3)):
        i = chance.randint(0, len(text))
        j = i + chance.choice([0, 0, 1, 1, 4])
        text = text[:i] + chance.choice(["", chance.choice(PIECES), text[i:j] * chance.choice([2, 50])]) + text[j:]
    return text


def damaged(value, chance):
    """JSON with one part of it left out, repeated or replaced."""
    if isinstance(value, dict | list) and value and chance.random() < 0.9:
        value, key = value.copy(), chance.choice(list(value) if isinstance(value, dict) else range(len(value)))
        if chance.random() < 0.9:
            value[key] = damaged(value[key], chance)
        elif isinstance(value, list) and chance.random() < 0.5:
            value.append(value[key])
        else:
            del value[key]
        return value
    return misspelt(value, chance) if isinstance(value, str) and chance.random() < 0.6 else chance.choice(VALUES)
