"""Every exception to the rule that the manual's blocks are run as they stand."""

# Blocks in these languages are not run. Any other, except sh and yaml, fails the test.
OTHER_LANGUAGES = {"", "text", "c", "fortran", "python", "matlab", "json"}

ON_RANKS = "needs the MPI build; tests/mpi/test_manual_on_ranks.py runs it"

# Command lines that are only read by `sh -n`: the page, a pattern within the line, and why.
NOT_RUN = [
    ("*", r"\bCASE\.yaml", "a placeholder"),
    ("*", r"\bsudo (?!make )|\btools/setup\.sh ", "changes the system"),
    ("*", r"^(pip |python3 -m venv |\. \S+/activate)", "installs; tests/tools/test_pip.py covers it"),
    ("*", r"^python3? examples/python/", "tests/python/test_example.py runs it"),
    ("*", r"^(sbatch|srun|module) ", "needs a cluster"),
    ("*", r"^abaqus ", "needs Abaqus"),
    ("*", r"^(paraview|tools/render\.py) ", "needs ParaView; tests/paraview covers the script"),
    ("*", r"^mpirun ", ON_RANKS),
]

# Command lines that are changed: the page, a pattern, its replacement, and why.
# Besides, `make` is `make -n`, and an example runs at its small size from tests/cases/test_examples.c.
CHANGED = [
    ("*", r"\bsudo make ", "make ", "sudo would find the real make"),
    ("docs/case.md", r"^slipfem run case\.yaml", "slipfem check case.yaml", "too large for a test"),
]

# What a page takes for granted.
DONE_BEFORE = {
    "docs/report.md": "slipfem run examples/cylinder.yaml; slipfem run examples/shear.yaml",
}

# The options that a page's cases need, with files that its commands have made by then.
CASE_OPTIONS = {
    "docs/plugins.md": "--plugin examples/plugin/laws.so",
}

# A fragment of a case with one of these keys names the reader's own files, sets or materials. It is held
# against the schema, but not given to `slipfem check`.
SCHEMA_ONLY = {"mesh", "regions"}
