"""A seeded generator of realistic RUSMARC authority files, of any size up to `MAX_COUNT`.

    python -m benchmarks.generator 100000 -o authorities.mrc [--seed N] [--no-faults]

Names and topics are put together from parts and describe nothing real.
"""

from benchmarks.generator.faults import Fault, planted
from benchmarks.generator.stream import MAX_COUNT, generate

__all__ = ["MAX_COUNT", "Fault", "generate", "planted"]
