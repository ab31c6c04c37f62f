"""Passing the memo's costly entries to other threads. Each thread touches only its own table, so nothing races."""

from .jit import Ints, entry
from .memo import recall, remember, words_of, work_of
from .state import State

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
def adopt(state: State, table: Ints, parcel: Ints) -> None:
    """Remember the entries of another thread's parcel that say more than we know. They are not published again."""
    memo, count, offset = state.memo, state.recalled, 0
    while offset < len(parcel):
        header = parcel[offset]
        memo.key_size, exact = header & 0xFFFF, header >> 40 != 0
        for i in range(memo.key_size):
            memo.key[i] = parcel[offset + 1 + i]
        if not recall(memo, table, exact, count):
            count.size = words_of(header) - 1 - memo.key_size
            for i in range(count.size):
                count.limbs[i] = parcel[offset + 1 + memo.key_size + i]
            remember(memo, table, exact, count, 1 << work_of(header))
        offset += words_of(header)
    memo.published = memo.end
