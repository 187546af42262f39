"""The first build, for the same amount of code, against that of the first release."""

import resource
import shutil
import subprocess
import time

from harness import ROOT, report, run, scratch

FIRST_RELEASE = "650431a"


def seconds_a_thousand_lines(commit: str) -> float:
    tree = scratch("first-build")
    shutil.rmtree(tree, ignore_errors=True)
    run(["git", "clone", "-q", "--no-checkout", ROOT, tree])
    run(["git", "-C", tree, "checkout", "-q", commit])
    lines = sum(len(path.read_bytes().splitlines())
                for folder in ("app", "core", "ui") for pattern in ("*.cpp", "*.h")
                for path in (tree / folder).rglob(pattern))
    start = time.perf_counter()
    subprocess.run([tree / "packaging" / "quickstart", "build"], check=True, capture_output=True)
    taken = time.perf_counter() - start
    shutil.rmtree(tree)
    largest = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    report(f"the first build of {commit}",
           f"{taken:.0f} s for {lines} lines; the largest process so far had {largest:.0f} MB")
    return 1000 * taken / lines


def main() -> None:
    if subprocess.run(["git", "-C", ROOT, "cat-file", "-e", FIRST_RELEASE]).returncode != 0:
        report("the first build", "skipped, because the history is not present")
        return
    before, now = (seconds_a_thousand_lines(commit) for commit in (FIRST_RELEASE, "HEAD"))
    report("a thousand lines", f"{now:.2f} s against {before:.2f} s: {now / before:.2f} times",
           now <= 2 / 3 * before)


if __name__ == "__main__":
    main()
