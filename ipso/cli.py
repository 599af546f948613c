"""The `ipso` command."""

import argparse
import gc
import json
import os
import signal
import sys
import traceback
import warnings
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from numba.core import event

from . import __version__
from .auditing.verdict import audit
from .core.errors import InfeasibleDemand, InvalidFile, InvalidSystem, IpsoError, IpsoNote
from .course.handin import read_work
from .files.grids import read_bytes
from .files.listing import listing
from .files.read import build, constrained, read_dispatch, read_units
from .files.tables.headers import DISPATCH, UNITS, ZONES, known_columns
from .files.tables.units import QUADRATIC, RIPPLE
from .files.write import RESULT_TYPES, check_target, discard_drafts, replacing, save, to_dict
from .model.cases import list_cases, load_case
from .model.settings import SCHEDULES, Settings
from .model.system import System
from .proof.certify import Proof, certify
from .study import Study, best_of, run_study
from .swarm import solve

PLOT_TYPES = (".png", ".svg", ".pdf")
METHODS = ("ipso", "valve_pso", "de", "ep", "fast_ep", "ga", "mpso", "pso_sqp")
CONVENTIONS = ("quadratic", "ripple", "sheet")


def _parser() -> argparse.ArgumentParser:
    shared = argparse.ArgumentParser(add_help=False)
    add = shared.add_argument
    add("system", metavar="SYSTEM", help="a case name, a table of units or a MATPOWER case")
    add("--demand", type=float, metavar="MW", help="the load; overrides a case's own")
    add("--zones", metavar="FILE", help="prohibited zones: unit, lower, upper")
    add("--losses", metavar="FILE", help="loss coefficients B, B0 and B00")
    add = shared.add_argument_group("if a file is ambiguous").add_argument
    add(
        "--columns",
        action="append",
        default=[],
        metavar="NAMES",
        help="a table's columns in order, as a,b,c,-,pmin,pmax, where - skips one. Give it again "
        "for the zones (unit,lower,upper) or the dispatch (unit,power)",
    )
    add("--base", type=float, metavar="MVA", help="the losses are per unit, on this base")
    add("--quadratic", choices=QUADRATIC, help="the column that multiplies P^2")
    add("--ripple", choices=RIPPLE, metavar="E,F", help="the valve-point columns, or none")
    add("--decimal", choices=".,", metavar="MARK", help="the decimal mark, . or ,")
    add("--encoding", metavar="NAME", help="the encoding of text files, such as cp1251")
    add("--sheet", metavar="NAME", help="the sheet, or matrix, that holds the units")

    parser = argparse.ArgumentParser(
        prog="ipso", description="Economic dispatch with valve points."
    )
    parser.add_argument("--version", action="version", version=f"ipso {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: object, words: str, *parents: Any) -> Any:
        own = commands.add_parser(name, parents=parents, help=words)
        own.set_defaults(run=run)
        return own.add_argument

    command("cases", _cases, "list the bundled systems")
    add = command("check", _check, "check an assignment before you hand it in")
    add("notebook", metavar="NOTEBOOK")
    out_help = "save the result as .csv, .xlsx or .json"

    command("show", _show, "print a system as it was read", shared)
    shared.add_argument("--json", action="store_true", help="print the result as JSON")

    add = command("solve", _solve, "run the particle swarm", shared)
    add("--method", choices=METHODS, default="ipso", help="default ipso, the paper's method")
    add("--runs", type=int, default=1, metavar="N", help="independent runs (default 1)")
    add("--seed", type=int, metavar="N", help="by default one is drawn and reported")
    for name in "iterations", "particles":
        default = getattr(Settings, name)
        add(f"--{name}", type=int, default=default, metavar="N", help=f"default {default}")
    add("--c1", type=float, default=Settings.c1, help="the cognitive coefficient (default 2)")
    add("--c2", type=float, default=Settings.c2, help="the social coefficient (default 1)")
    inertia_help = f"a constant weight, or one of {', '.join(SCHEDULES)} (default chaotic)"
    add("--inertia", type=_weight, default=Settings.inertia, metavar="W", help=inertia_help)
    add("--workers", type=int, metavar="N", help="threads (default: one per core)")
    add("--out", metavar="FILE", help=out_help)
    add("--plot", metavar="FILE", help="draw convergence and dispatch as .png, .svg or .pdf")

    add = command("certify", _certify, "find and prove the optimum", shared)
    add("--tolerance", type=float, default=0.001, metavar="X", help="$/h (default 0.001)")
    add("--time-limit", type=float, default=60.0, metavar="S", help="seconds (default 60)")
    add("--out", metavar="FILE", help=out_help)

    add = command("audit", _audit, "check a published dispatch", shared)
    add("dispatch", metavar="DISPATCH", help="a table of unit and power, or a saved result")
    add("--method", metavar="NAME", help="the dispatch's column, if it has one for each method")
    add("--claimed", metavar="COST", help="the published cost, $/h")
    add("--decimals", type=int, metavar="N", help="decimals of the outputs (default: as shown)")
    add("--time-limit", type=float, default=10.0, metavar="S", help="for the optimum (default 10)")
    return parser


def _weight(text: str) -> float | str:
    return text if text.isalpha() else float(text)


def _columns(args: argparse.Namespace) -> dict[str, str]:
    """Each --columns, by the kind of table that its names belong to."""
    found = {}
    for names in args.columns:
        layouts = UNITS, ZONES, DISPATCH
        what = max(layouts, key=lambda own: len(known_columns(names.split(","), own))).what
        if what == UNITS.what and set(names.strip().split(",")) <= {"unit", "zones", "-"}:
            what = ZONES.what
        if what in found or (what == DISPATCH.what and "dispatch" not in args):
            raise IpsoError(f"--columns {names} names {what}, but no such table is left to read")
        found[what] = names
    return found


def _units(args: argparse.Namespace) -> dict[str, Any]:
    """The arguments of `System`. The demand may be missing."""
    columns, cases = _columns(args), list_cases().index
    options = vars(args) | {"columns": columns.get(UNITS.what)}
    if args.system in cases:
        if any(map(options.get, ("columns", *CONVENTIONS))):
            raise IpsoError(
                "--columns, --quadratic, --ripple and --sheet describe a file, not a bundled case"
            )
        units = load_case(args.system).arguments()
        if args.zones:
            del units["zones"]
    elif not Path(args.system).suffix and not os.path.exists(args.system):
        raise InvalidSystem(f"{args.system!r} is no file, and no case of {', '.join(cases)}")
    else:
        units = read_units(args.system, **options)
    return constrained(units, **options, zone_columns=columns.get(ZONES.what))


def _system(args: argparse.Namespace) -> System:
    return build(_units(args), args.demand, args.system, args.losses)


def _show(args: argparse.Namespace) -> int:
    """The units are shown even with no demand, or one that they cannot meet."""
    units = _units(args)
    if args.demand is not None or "demand" in units:
        try:
            print(listing(build(units, args.demand, args.system, args.losses)))
            return 0
        except InfeasibleDemand as error:
            _tell(error)
    try:
        build(units, sys.float_info.max, args.system, args.losses)
    except InfeasibleDemand as error:
        print(listing(build(units, error.least, args.system, args.losses), with_demand=False))
    return 0


def _check_output(args: argparse.Namespace, path: str | None, types: Sequence[str]) -> None:
    """Refuse a bad output path before any work is done."""
    if path is not None and (target := check_target(path, types)).exists():
        for source in args.system, args.zones, args.losses:
            if source and os.path.exists(source) and target.samefile(source):
                raise InvalidFile(f"cannot write {path}: it is an input of this command")


def _cases(args: argparse.Namespace) -> int:
    print(f"{'case':18} {'units':>5} {'demand, MW':>11}")
    for name, units, demand, description in list_cases().itertuples():
        print(f"{name:18} {units:5} {demand:11,}  {description}")
    return 0


def _check(args: argparse.Namespace) -> int:
    if (work := read_work(read_bytes(args.notebook), args.notebook)) is None:
        raise InvalidFile(f"{args.notebook} is none of the assignments")
    problems = list(work.problems())
    ready = "It is ready to hand in. This did not run it: its own checks test your answers."
    print(f"{work.assignment}, ID {work.student_id!r}", *problems or [ready], sep="\n")
    return int(bool(problems))


def _solve(args: argparse.Namespace) -> int:
    _check_output(args, args.out, RESULT_TYPES)
    _check_output(args, args.plot, PLOT_TYPES)
    names = "iterations", "particles", "c1", "c2", "inertia"
    settings = Settings(**{name: getattr(args, name) for name in names})
    options = {"runs": args.runs, "seed": args.seed, "workers": args.workers}
    method = solve
    if args.method != "ipso":  # the others import SciPy, which is slow
        method = getattr(import_module(".baselines", __package__), args.method)
    study = run_study(_system(args), settings, **options, method=method, progress=True)
    figures = {"cost": f"{study.best.cost:,.4f} $/h", "seed": str(study.seed)}
    if method is not solve:
        figures["method"] = study.best.method
    if args.runs > 1:
        figures["cost"] += f", the best of {args.runs:,} runs"
        figures |= {name: f"{value:,.4f} $/h" for name, value in study.summary()[1:].items()}
    _report(args, study, figures)
    if args.plot:
        _plot(study, args.plot)
    return 0


def _certify(args: argparse.Namespace) -> int:
    _check_output(args, args.out, RESULT_TYPES)
    proof = certify(_system(args), tolerance=args.tolerance, time_limit=args.time_limit)
    proven = f"yes, to {proof.tolerance:g} $/h" if proof.proven else f"no: {proof.note}"
    figures = {"cost": f"{proof.cost:,.4f} $/h", "lower bound": f"{proof.lower_bound:,.4f} $/h"}
    _report(args, proof, figures | {"proven": proven})
    return 0


def _audit(args: argparse.Namespace) -> int:
    system = _system(args)
    options = {name: getattr(args, name) for name in ("method", "decimal", "encoding")}
    columns = _columns(args).get(DISPATCH.what)
    power = read_dispatch(args.dispatch, system, columns=columns, **options)
    report = audit(system, power, args.claimed, decimals=args.decimals, time_limit=args.time_limit)
    if args.json:
        print(json.dumps(to_dict(report), indent=2))
    else:
        print(system.describe(), report.verdict, "", sep="\n")
        _print_figures(report.to_frame().iloc[:, 0].to_dict())
    return 0 if report.sound else 1


def _report(args: argparse.Namespace, result: Study | Proof, figures: dict[str, str]) -> None:
    """Print a result, then save it: a disk that fills up must not lose the answer."""
    try:
        if args.json:
            print(json.dumps(to_dict(result), indent=2))
        else:
            frame = best_of(result).to_frame().reset_index()
            frame.columns = ["unit", "power, MW", "cost, $/h"]
            table = frame.to_string(index=False, float_format="{:,.4f}".format, col_space=11)
            print(result.system.describe(), "", table, "", sep="\n")
            _print_figures(figures)
    finally:  # nor may a closed pipe lose the file
        if args.out:
            save(result, args.out)


def _print_figures(figures: dict[str, str]) -> None:
    for name, text in figures.items():
        print(f"{name:12}{text}")


def _plot(study: Study, path: str) -> None:
    from matplotlib.figure import Figure  # slow to import, and seldom needed

    from . import plots

    figure = Figure(figsize=(11, 4), layout="constrained")
    plots.convergence(study, figure.add_subplot(1, 2, 1))
    plots.dispatch(study, figure.add_subplot(1, 2, 2))
    with replacing(path, PLOT_TYPES) as draft:
        figure.savefig(draft, dpi=150)


class _CompileNotice(event.Listener):
    """Says once why the first call is slow. Numba is silent when it finds its cache."""

    said = False

    def on_start(self, _: event.Event) -> None:
        if not self.said:
            self.said = True
            _tell("compiling for this machine; this takes some seconds, once")

    def on_end(self, _: event.Event) -> None:
        pass


def _tell(message: object, *_: object) -> None:
    print(f"ipso: {message}", file=sys.stderr, flush=True)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Returns 0 on success, 1 for a fault found, 2 for bad input, or else 3."""
    words = list(sys.argv[1:] if argv is None else argv)
    for k, word in enumerate(words[1:], 1):  # argparse takes `--columns -,a,b` for two options
        if words[k - 1] == "--columns" and word.startswith("-,"):
            words[k] = f" {word}"
    args = _parser().parse_args(words)
    try:
        with warnings.catch_warnings(), event.install_listener("numba:compile", _CompileNotice()):
            warnings.simplefilter("always", IpsoNote)
            warnings.showwarning = _tell  # type: ignore[assignment]
            return args.run(args)
    except IpsoError as error:
        _tell(f"error: {error}")
        return 2
    except BrokenPipeError:
        raise
    except Exception:  # Python's own exit code, 1, would say that an audit had found a fault
        traceback.print_exc()
        _tell("error: something unexpected went wrong, as shown above")
        return 3


def launch() -> None:
    """The program: `main`, with a prompt Ctrl-C and a quiet end when a pipe closes."""

    def stop(*_: object) -> None:
        # An exception would wait for a thread that is compiling, or be swallowed by the compiler.
        os.write(2, b"\nipso: interrupted\n")
        discard_drafts()
        os._exit(130)

    gc.freeze()  # or the collector spends much of a short run on the imported modules
    signal.signal(signal.SIGINT, stop)
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        code = main()
        sys.stdout.flush()
    except BrokenPipeError:
        os._exit(141)
    except OSError as error:  # such as a full disk behind standard output
        _tell(f"error: {error}")
        os._exit(3)
    gc.freeze()
    sys.exit(code)
