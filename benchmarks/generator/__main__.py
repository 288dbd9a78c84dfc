"""The command that writes a generated file as UTF-8 ISO 2709."""

from typing import BinaryIO

import click

from benchmarks.generator import MAX_COUNT, generate
from rubrika.marc.writing import Writer, original_of


@click.command()
@click.argument("count", type=click.IntRange(0, MAX_COUNT))
@click.option("-o", "--output", type=click.File("wb"), required=True, help="The file to write.")
@click.option("--seed", default=1, show_default=True, help="The same seed gives the same file.")
@click.option("--faults/--no-faults", default=True, help="Plant orphan links and broader loops.")
def main(count: int, output: BinaryIO, seed: int, faults: bool) -> None:
    """Write COUNT generated authority records as UTF-8 ISO 2709."""
    writer = Writer("iso2709", "utf-8")
    output.write(writer.start())
    for record in generate(count, seed, faults):
        # Passing the record as well spares the writer from parsing the original again.
        output.write(writer.record(original_of(record), record))
    output.write(writer.end())


if __name__ == "__main__":
    main()
