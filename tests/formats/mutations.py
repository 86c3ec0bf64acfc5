"""Seeded damage to valid files."""

import json
import os
import random

from bubbles.core.errors import BubblesError

RUNS = int(os.environ.get("BUBBLES_FUZZ_RUNS", "60"))
SEED = os.environ.get("BUBBLES_FUZZ_SEED", "0")
_PIECES = [
    *(bytes([byte]) for byte in b"\t\n\r ,;:|\"'#%/\\*+-$<>[]{}=&.0\0\x1c\xff"),
    *b"-> -- // /* 1e999 -1 nan null true [] {} 0M \\ud800 &#0; 99999999999999999999".split(),
    *(text.encode() for text in ("é", "²", "٣", "\xa0", "\u2028", "\ufeff", "“", "# vertex: ")),
    b"9" * 5000,
]


def mutants(label, original, runs=RUNS):
    for run in range(runs):
        rng = random.Random(f"{SEED}:{label}:{run}")
        data = original
        for _ in range(rng.choice([1, 1, 2, 3, 6])):
            data = _mutated(rng, data)
        yield data


def _mutated(rng, data):
    start = rng.randint(0, len(data))
    end = min(len(data), start + rng.choice([0, 1, 1, 2, 5, 20]))
    lines = data.splitlines(True) or [b""]
    way = rng.randrange(8)
    if way == 0:
        return data[:start]
    if way == 1:
        return data[:start] + data[end:]
    if way == 2:
        place = rng.randint(0, len(data))
        return data[:place] + data[start:end] + data[place:]
    if way == 3:
        lines.insert(rng.randint(0, len(lines)), rng.choice(lines))
        return b"".join(lines)
    if way == 4:
        lines.pop(rng.randrange(len(lines)))
        return b"".join(lines)
    return data[:start] + rng.choice(_PIECES) + data[end:]


def survives(data, parse, *args):
    """Only the product's own error is allowed, and it must say something."""
    try:
        parse(data, *args)
    except BubblesError as error:
        assert str(error)
    except Exception as error:
        error.add_note(f"The input was {data!r}")
        raise


def damaged_texts(label, document, runs=RUNS):
    """JSON data with damage to one of its texts. Damaged bytes seldom get past the parser."""
    rng = random.Random(f"{SEED}:{label}")
    for run in range(runs):
        places = list(_texts_in(copy := json.loads(json.dumps(document))))
        owner, key = rng.choices(places, [len(owner[key]) ** 2 for owner, key in places])[0]
        [data] = mutants(f"{label}{run}", owner[key].encode(), 1)
        owner[key] = data.decode(errors="replace")
        yield json.dumps(copy).encode()


def _texts_in(part):
    for key in part if isinstance(part, dict) else range(len(part)):
        if isinstance(part[key], str):
            yield part, key
        elif isinstance(part[key], dict | list):
            yield from _texts_in(part[key])
