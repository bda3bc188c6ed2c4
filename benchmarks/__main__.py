import argparse
import platform

from benchmarks import adversaries, app, crowd, engine, files, lemmas, maps, proof, reliability, site, worst_case
from smb_core.cli.output import print_table
from smb_core.support.parallel import thread_count

SECTIONS = {
    "engine": engine.measure,
    "adversaries": adversaries.measure,
    "maps": maps.measure,
    "files": files.measure,
    "app": app.measure,
    "site": site.measure,
    "proof": proof.measure,
    "lemmas": lemmas.measure,
    "search": worst_case.measure,
    "crowd": crowd.measure,
    "checks": reliability.measure,
}

parser = argparse.ArgumentParser(prog="python -m benchmarks")
parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; by default all but the last two")
chosen = parser.parse_args().sections or list(SECTIONS)[:-2]
if unknown := set(chosen) - SECTIONS.keys():
    parser.error(f"unknown sections: {', '.join(sorted(unknown))}")
print(f"Python {platform.python_version()} on {platform.machine()}, {thread_count()} threads")
for name in chosen:
    for rows in SECTIONS[name]():
        print()
        print_table(rows)
