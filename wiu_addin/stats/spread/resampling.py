"""The SDs of samples, of their leave-one-out samples and of their resamples. A row is a sample."""

import numpy as np

from wiu_addin.stats.special import Array

# Values gathered at a time: small enough to stay in the processor's cache.
_CHUNK = 2**16


def deviations(samples: Array) -> Array:
    """From each sample's mean, and exactly 0 for a constant sample."""
    shifted = samples - samples[..., :1]
    shifted -= shifted.mean(axis=-1, keepdims=True)
    return shifted


def sample_sds(samples: Array) -> Array:
    centred = deviations(samples)
    squares = np.einsum("...i,...i->...", centred, centred)
    return np.asarray(np.sqrt(squares / (samples.shape[-1] - 1)))


def leave_one_out_changes(samples: Array) -> Array:
    """How the SD changes when each value in turn is left out, in O(n)."""
    count, n = samples.shape
    squares = deviations(samples) ** 2
    variance = squares.sum(axis=1, keepdims=True) / (n - 1)
    sd = np.sqrt(variance)
    change = (variance - n / (n - 1) * squares) / (n - 2)
    total = np.sqrt(np.maximum(variance + change, 0)) + sd
    changes = np.divide(change, total, out=np.zeros_like(change), where=total > 0)
    # Without its farthest value a sample may have almost no spread, which subtraction would lose.
    rows, farthest = np.arange(count), squares.argmax(axis=1)
    others = np.ones(samples.shape, bool)
    others[rows, farthest] = False
    direct = sample_sds(samples[others].reshape(count, n - 1)) - sd[:, 0]
    changes[rows, farthest] = np.where(direct < -0.1 * sd[:, 0], direct, changes[rows, farthest])
    return np.asarray(changes)


def resampled_sds(samples: Array, resamples: int, generator: np.random.Generator) -> Array:
    """A row of `resamples` bootstrap SDs for each sample."""
    count, n = samples.shape
    sds = np.empty(count * resamples)
    step = max(_CHUNK // n, 1)
    for start in range(0, sds.size, step):
        stop = min(start + step, sds.size)
        # A 32-bit NumPy 2.0 refuses int64 in `take`. Drawn as int64, the picks are the same there.
        picks = generator.integers(0, n, (stop - start, n)).astype(np.intp, copy=False)
        if count > 1:
            picks += (np.arange(start, stop) // resamples * n)[:, None]
        sds[start:stop] = sample_sds(samples.take(picks))
    return sds.reshape(count, resamples)
