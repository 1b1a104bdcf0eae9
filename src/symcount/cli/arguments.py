"""The command line's grammar."""

import argparse
from collections.abc import Mapping, Sequence

from symcount.cli.reporting import version
from symcount.cli.verbs import ESTIMATED_VERBS, VERBS, Verb
from symcount.scheduling.options import OPTIONS

_MINIZINC = (".mzn", ".mzn.gz", ".mzn.xz", ".mzn.bz2")
_PREFIXES = {
    "explain": "before a file or a command: say what would run, and count nothing",
    "estimate": "before a file or a command: the count to within a few percent, with an interval",
}
_EPILOG = "Exit status: 0 counted, 2 bad input, 3 a limit was hit or no method applies, 130 Ctrl-C."


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        print(version())
        parser.exit()


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """`explain` and `estimate` are prefixes to a command, and `count` may be left out."""
    words = list(arguments)
    prefix = words.pop(0) if words and words[0] in _PREFIXES else None
    parser = _estimate_parser() if prefix == "estimate" else _parser()
    commands = [*VERBS, *_PREFIXES]
    allowed = ESTIMATED_VERBS if prefix == "estimate" else VERBS
    if prefix and words[1:] and words[0] in commands and words[0] not in allowed:
        parser.error(f"{prefix} does not go with {words[0]}; choose from {', '.join(allowed)}")
    if prefix or (words and words[0] not in ("-h", "--help", "--version")):
        words[:0] = [] if words and words[0] in VERBS else ["count"]
    flags, extra = parser.parse_known_args(words)
    if hasattr(flags, "data"):
        # What is no MiniZinc model takes no data, and argparse sees only the files before a flag.
        files = [word for word in extra if not word.startswith("-")]
        if not any(name.lower().endswith(_MINIZINC) for name in [flags.file, *flags.data, *files]):
            extra, flags.data = flags.data + extra, []
        elif files == extra:
            extra, flags.data = [], flags.data + files
    if extra and flags.file in commands:
        parser.error(f"the command {flags.file} must come before the flags")
    elif extra and not extra[0].startswith("-") and flags.verb not in arguments:
        parser.error(f"there is no command {flags.file!r}; choose from {', '.join(commands)}")
    elif extra:
        command = f"estimate {flags.verb}" if prefix == "estimate" else flags.verb
        parser.error(f"{command} does not take {' '.join(extra)}")
    if flags.competition and flags.json:
        parser.error("choose one of --competition and --json")
    flags.explain, flags.estimate = prefix == "explain", prefix == "estimate"
    return flags


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "symcount", description="Count solutions exactly.", epilog=_EPILOG, allow_abbrev=False
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version")
    commands = _add_commands(parser, VERBS)
    for name, purpose in _PREFIXES.items():
        commands.add_parser(name, help=purpose)
    return parser


def _estimate_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("symcount estimate", allow_abbrev=False)
    _add_commands(parser, ESTIMATED_VERBS)
    return parser


def _add_commands(
    parser: argparse.ArgumentParser, verbs: Mapping[str, Verb]
) -> "argparse._SubParsersAction[argparse.ArgumentParser]":
    parser.set_defaults(by_length=False, competition=False, header=None, index=None)
    commands = parser.add_subparsers(dest="verb", metavar="COMMAND", required=True)
    for name, verb in verbs.items():
        command = commands.add_parser(
            name, help=verb.help, description=verb.help, epilog=_EPILOG, allow_abbrev=False
        )
        command.add_argument("file", metavar="FILE", help="may be compressed; - is standard input")
        verb.add_flags(command)
        command.add_argument("--json", action="store_true", help="answer in JSON, with details")
        for key, option in OPTIONS.items():
            command.add_argument(
                f"--{key}", metavar=option.placeholder, help=option.help.replace("%", "%%")
            )
    return commands
