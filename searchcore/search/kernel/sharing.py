"""Passing the memo's costly entries to other searchers. Each touches only its own table, so nothing races."""

from .jit import Ints, entry
from .memo import recall, remember, words_of, work_of
from .regions import TAG_BITS
from .state import State

TAG_MASK = 2**TAG_BITS - 1
LEAST_WORK = 3  # Entries that took fewer than 2^3 regions are found again as quickly as they are passed on.


@entry
def publish(state: State, table: Ints, parcel: Ints) -> int:
    """Copy the costly entries that are new, as many as fit, and return their number of words."""
    memo, size = state.memo, 0
    while memo.published < memo.end:
        words = words_of(table[memo.published])
        if work_of(table[memo.published]) >= LEAST_WORK and size + words <= len(parcel):
            for i in range(words):
                parcel[size + i] = table[memo.published + i]
            size += words
        memo.published += words
    return size


@entry
def adopt(state: State, table: Ints, parcel: Ints, theirs: Ints, ours: Ints) -> None:
    """Remember the entries of another's parcel that say more than we know. They are not published again.

    Each of `theirs` is the sender's tag for what has the tag `ours` here. An entry with any other tag is left out.
    """
    memo, count, offset = state.memo, state.recalled, 0
    while offset < len(parcel):
        header, place = parcel[offset], 0
        memo.key_size, exact = header & 0xFFFF, header >> 40 != 0
        for i in range(memo.key_size):
            memo.key[i] = parcel[offset + 1 + i]
        while place < len(theirs) and theirs[place] != memo.key[0] & TAG_MASK:
            place += 1
        if place < len(theirs):
            memo.key[0] ^= theirs[place] ^ ours[place]
            if not recall(memo, table, exact, count):
                count.size = words_of(header) - 1 - memo.key_size
                for i in range(count.size):
                    count.limbs[i] = parcel[offset + 1 + memo.key_size + i]
                remember(memo, table, exact, count, 1 << work_of(header))
        offset += words_of(header)
    memo.published = memo.end
