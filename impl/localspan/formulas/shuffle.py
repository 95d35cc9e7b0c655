"""Pseudorandom permutations that are evaluated, both ways, one point at a time."""

_FACTORS = (0xBF58476D1CE4E5B9, 0x94D049BB133111EB, 0x9E3779B97F4A7C15)
_INVERSES = tuple(pow(factor, -1, 2**64) for factor in _FACTORS)


class Shuffle:
    """For each 64-bit key, a permutation of `0..size-1`.

    Multiplying by an odd number and folding the high half onto the low both permute the words of
    a given width. Repeating them until the word is below `size` takes under two tries on average.
    """

    def __init__(self, size: int) -> None:
        width = max(size - 1, 1).bit_length()
        self.size = size
        self._mask = (1 << width) - 1
        self._half = (width + 1) // 2
        # Higher bits change no result, and short integers multiply faster.
        self._factors = tuple(factor & self._mask for factor in _FACTORS)
        self._inverses = tuple(inverse & self._mask for inverse in _INVERSES)

    def forward(self, x: int, key: int) -> int:
        """The image of `x` under the permutation with this key."""
        mask, half = self._mask, self._half
        first, second, third = self._factors
        while True:
            x = (x + key) * first & mask
            x = ((x ^ x >> half) + (key >> 21)) * second & mask
            x = ((x ^ x >> half) + (key >> 42)) * third & mask
            x ^= x >> half
            if x < self.size:
                return x

    def backward(self, x: int, key: int) -> int:
        """The number whose image is `x` under the permutation with this key."""
        mask, half = self._mask, self._half
        first, second, third = self._inverses
        while True:
            x = (x ^ x >> half) * third - (key >> 42) & mask
            x = (x ^ x >> half) * second - (key >> 21) & mask
            x = (x ^ x >> half) * first - key & mask
            if x < self.size:
                return x
