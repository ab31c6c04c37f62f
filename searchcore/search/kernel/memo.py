"""The memo: what is known of the regions seen so far, within a fixed amount of memory.

One array holds a hash index and, behind it, the entries in the order in which they were made. An entry is a
header, the whole key and the limbs of a count, so a look-up is never wrong. When the array is full, the
entries that took least work are forgotten.
"""

from typing import Annotated, Any

import numpy as np

from .geometry import MAX_EDGES
from .jit import Ints, compiled, inlined, wrapped
from .naturals import Natural

OFFSET_BITS = 40  # A slot of the index is an entry's offset, below some bits of its hash.
OFFSET_MASK = 2**OFFSET_BITS - 1
FIRST_SLOTS = 2**10
WORK_LEVELS = 64


class Memo:
    """What the table does not say of itself: its sizes, and the key in hand."""

    slots: int  # in use, a power of two
    max_slots: int  # the entries start here
    end: int
    published: int  # the entries from here on have not been offered to other threads
    entries: int
    forgettings: int
    words_by_work: Annotated[Any, int, WORK_LEVELS]
    key: Annotated[Any, int, MAX_EDGES]  # what is being looked up or stored
    key_size: int


def make_table(memo: Memo, size: int) -> Ints:
    """An empty table of at most `size` bytes."""
    table = np.zeros(size // 8, np.int64)
    memo.max_slots = memo.end = memo.published = 1 << (len(table) // 3).bit_length() - 1
    memo.slots = min(FIRST_SLOTS, memo.max_slots)
    return table


@inlined
def _header(key_size: int, limbs: int, work: int, exact: bool) -> int:
    return key_size | limbs << 16 | work << 32 | exact << 40


@inlined
def words_of(header: int) -> int:
    """The size of an entry, its header included."""
    return 1 + (header & 0xFFFF) + (header >> 16 & 0xFFFF)


@inlined
def work_of(header: int) -> int:
    """The binary logarithm of the regions that an entry took."""
    return header >> 32 & 0xFF


@inlined
def _hash(words: Ints, start: int, size: int) -> int:
    mixed = 0
    for i in range(start, start + size):
        mixed = wrapped((mixed ^ words[i]) * 0x5851F42D4C957F2D)
        mixed ^= mixed >> 32 & 0xFFFFFFFF
    mixed = wrapped(mixed * 0x2545F4914F6CDD1D)
    return mixed ^ mixed >> 29 & 0x7FFFFFFFF


@inlined
def _find(memo: Memo, table: Ints, words: Ints, start: int, size: int) -> tuple[int, int]:
    """The slot that holds a key or else is empty, and the bits of the hash that belong into it."""
    mixed = _hash(words, start, size)
    slot, mark = mixed & memo.slots - 1, mixed & ~OFFSET_MASK
    while table[slot]:
        offset = table[slot] ^ mark
        if 0 <= offset <= OFFSET_MASK and table[offset] & 0xFFFF == size:
            i = 0
            while i < size and table[offset + 1 + i] == words[start + i]:
                i += 1
            if i == size:
                break
        slot = slot + 1 & memo.slots - 1
    return slot, mark


@compiled
def recall(memo: Memo, table: Ints, exact: bool, count: Natural) -> bool:
    """Fetch the count under the key. Unless `exact`, a lower bound that is not zero will do."""
    slot, _ = _find(memo, table, memo.key, 0, memo.key_size)
    offset = table[slot] & OFFSET_MASK
    if not offset or (exact and not table[offset] >> 40):
        return False
    count.size = table[offset] >> 16 & 0xFFFF
    for i in range(count.size):
        count.limbs[i] = table[offset + 1 + memo.key_size + i]
    return True


@compiled
def remember(memo: Memo, table: Ints, exact: bool, count: Natural, regions: int) -> None:
    """Store a count under the key, with the number of regions that it took."""
    work = 0
    while regions >> work > 1:
        work += 1
    header = _header(memo.key_size, count.size, work, exact)
    crowded = 2 * memo.entries >= memo.slots
    if memo.end + words_of(header) > len(table) or (crowded and memo.slots == memo.max_slots):
        _forget(memo, table)
        _reindex(memo, table)
        if memo.end + words_of(header) > len(table):
            return
    elif crowded:
        memo.slots = min(4 * memo.slots, memo.max_slots)
        _reindex(memo, table)
    offset = memo.end
    table[offset] = header
    for i in range(memo.key_size):
        table[offset + 1 + i] = memo.key[i]
    for i in range(count.size):
        table[offset + 1 + memo.key_size + i] = count.limbs[i]
    memo.end += words_of(header)
    _index(memo, table, offset)


@inlined
def _index(memo: Memo, table: Ints, offset: int) -> None:
    """A later entry for a key replaces an earlier one: an exact count follows a lower bound."""
    slot, mark = _find(memo, table, table, offset + 1, table[offset] & 0xFFFF)
    table[slot] = mark | offset
    memo.entries += 1


@compiled
def _reindex(memo: Memo, table: Ints) -> None:
    for slot in range(memo.slots):
        table[slot] = 0
    memo.entries = 0
    offset = memo.max_slots
    while offset < memo.end:
        _index(memo, table, offset)
        offset += words_of(table[offset])


@compiled
def _forget(memo: Memo, table: Ints) -> None:
    """Keep the costliest entries, in at most half of the words in use."""
    memo.forgettings += 1
    for work in range(WORK_LEVELS):
        memo.words_by_work[work] = 0
    offset = memo.max_slots
    while offset < memo.end:
        memo.words_by_work[work_of(table[offset])] += words_of(table[offset])
        offset += words_of(table[offset])
    room, least = (memo.end - memo.max_slots) // 2, WORK_LEVELS
    while least > 1 and memo.words_by_work[least - 1] <= room:
        least -= 1
        room -= memo.words_by_work[least]
    offset = end = memo.max_slots
    kept = 0
    while offset < memo.end:
        words = words_of(table[offset])
        if work_of(table[offset]) >= least and 3 * kept < memo.max_slots:
            for i in range(words):
                table[end + i] = table[offset + i]
            end += words
            kept += 1
        offset += words
    memo.end = memo.published = end
