"""Runs Check programs and unittest files, three at a time, and adds up their results.

Usage: run_tests.py TEST...
"""
import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from typing import List, NamedTuple, Tuple

# The tests import the checkout's Python package, not an installed one.
PACKAGES = os.path.abspath(os.path.join(os.path.dirname(__file__), "../src/python"))


class Outcome(NamedTuple):
    passed: int
    failed: int
    output: str
    seconds: float


def command(test: str) -> List[str]:
    if not test.endswith(".py"):
        return [test]
    folder, name = os.path.split(test)
    return [sys.executable, "-B", "-m", "unittest", "discover", "-s", folder, "-p", name]


def counts(output: str) -> Tuple[int, int]:
    """The numbers of tests run and failed, from the summary of Check or of unittest."""
    check = re.search(r"Checks: (\d+), Failures: (\d+), Errors: (\d+)", output)
    if check:
        return int(check[1]), int(check[2]) + int(check[3])
    ran = re.search(r"^Ran (\d+) tests? in .*\n\n(.*)", output, re.MULTILINE)
    if not ran:
        return 0, 0
    # A skipped test has not passed.
    return int(ran[1]), sum(int(number) for number in re.findall(r"=(\d+)", ran[2]))


def run(test: str) -> Outcome:
    # Threads that spin while they wait would take the cores from the other test.
    environment = {"OMP_WAIT_POLICY": "passive", **os.environ}
    environment["PYTHONPATH"] = os.pathsep.join(filter(None, [PACKAGES, os.environ.get("PYTHONPATH")]))
    start = time.monotonic()
    process = subprocess.run(command(test), env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                             stderr=subprocess.STDOUT, encoding="utf-8", errors="replace", check=False)
    seconds = time.monotonic() - start
    total, failed = counts(process.stdout)
    passed = max(total - failed, 0)
    if not failed and (process.returncode != 0 or not total):
        ending = f"exit status {process.returncode} after {total} tests\n"
        return Outcome(passed, 1, process.stdout + ending, seconds)
    return Outcome(passed, failed, process.stdout, seconds)


def main(tests: List[str]) -> int:
    passed = failed = 0
    # One more than two cores, since runs wait for the disk.
    with ThreadPoolExecutor(max_workers=3) as pool:
        for test, outcome in zip(tests, pool.map(run, tests)):
            passed += outcome.passed
            failed += outcome.failed
            if outcome.failed:
                print(f"FAIL {test}\n{outcome.output}", flush=True)
            else:
                print(f"ok   {test} ({outcome.passed} in {outcome.seconds:.1f} s)", flush=True)
    print(f"{passed} passed, {failed} failed")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
