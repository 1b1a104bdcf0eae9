"""The command line's grammar."""

import argparse
from collections.abc import Sequence

from symcount.cli.reporting import version
from symcount.cli.verbs import VERBS
from symcount.scheduling.options import OPTIONS

_MINIZINC = (".mzn", ".mzn.gz", ".mzn.xz", ".mzn.bz2")
_EPILOG = "Exit status: 0 counted, 2 bad input, 3 a limit was hit or no method applies, 130 Ctrl-C."


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        print(version())
        parser.exit()


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """`explain` is a prefix to any command, and `count` may be left out."""
    words = list(arguments)
    explain = words[:1] == ["explain"]
    del words[:explain]
    if explain or (words and words[0] not in ("-h", "--help", "--version")):
        words[:0] = [] if words and words[0] in VERBS else ["count"]
    parser = _parser()
    flags, extra = parser.parse_known_args(words)
    if hasattr(flags, "data"):
        # What is no MiniZinc model takes no data, and argparse sees only the files before a flag.
        files = [word for word in extra if not word.startswith("-")]
        if not any(name.lower().endswith(_MINIZINC) for name in [flags.file, *flags.data, *files]):
            extra, flags.data = flags.data + extra, []
        elif files == extra:
            extra, flags.data = [], flags.data + files
    if extra and flags.file in VERBS:
        parser.error(f"the command {flags.file} must come before the flags")
    elif extra and not extra[0].startswith("-") and flags.verb not in arguments:
        parser.error(f"there is no command {flags.file!r}; choose from {', '.join(VERBS)}, explain")
    elif extra:
        parser.error(f"{flags.verb} does not take {' '.join(extra)}")
    if flags.competition and flags.json:
        parser.error("choose one of --competition and --json")
    flags.explain = explain
    return flags


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "symcount", description="Count solutions exactly.", epilog=_EPILOG, allow_abbrev=False
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version")
    parser.set_defaults(by_length=False, competition=False, header=None, index=None)
    commands = parser.add_subparsers(dest="verb", metavar="COMMAND", required=True)
    for name, verb in VERBS.items():
        command = commands.add_parser(
            name, help=verb.help, description=verb.help, epilog=_EPILOG, allow_abbrev=False
        )
        command.add_argument("file", metavar="FILE", help="may be compressed; - is standard input")
        verb.add_flags(command)
        command.add_argument("--json", action="store_true", help="also tell how it was counted")
        for key, option in OPTIONS.items():
            command.add_argument(
                f"--{key}", metavar=option.placeholder, help=option.help.replace("%", "%%")
            )
    commands.add_parser(
        "explain", help="before a file or a command: say what would run, and count nothing"
    )
    return parser
