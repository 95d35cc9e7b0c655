"""Pseudorandom permutations that are evaluated, both ways, one point at a time."""

_FIRST, _SECOND, _THIRD = 0xBF58476D1CE4E5B9, 0x94D049BB133111EB, 0x9E3779B97F4A7C15
_UNDO_FIRST, _UNDO_SECOND, _UNDO_THIRD = (pow(a, -1, 2**64) for a in (_FIRST, _SECOND, _THIRD))


class Shuffle:
    """For each 64-bit key, a permutation of `0..size-1`.

    Multiplying by an odd number and folding the high half onto the low both permute the words of
    a given width. Repeating them until the word is below `size` takes under two tries on average.
    """

    def __init__(self, size: int) -> None:
        width = max(size - 1, 1).bit_length()
        self.size = size
        self._mask = 2**width - 1
        self._half = (width + 1) // 2

    def forward(self, x: int, key: int) -> int:
        """Where `x` goes."""
        mask, half = self._mask, self._half
        while True:
            x = (x + key) * _FIRST & mask
            x = ((x ^ x >> half) + (key >> 21)) * _SECOND & mask
            x = ((x ^ x >> half) + (key >> 42)) * _THIRD & mask
            x ^= x >> half
            if x < self.size:
                return x

    def backward(self, x: int, key: int) -> int:
        """What goes to `x`."""
        mask, half = self._mask, self._half
        while True:
            x = (x ^ x >> half) * _UNDO_THIRD - (key >> 42) & mask
            x = (x ^ x >> half) * _UNDO_SECOND - (key >> 21) & mask
            x = (x ^ x >> half) * _UNDO_FIRST - key & mask
            if x < self.size:
                return x
