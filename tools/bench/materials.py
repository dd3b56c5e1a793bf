"""Microseconds per material update with its tangent, from the program built of materials.c."""
import subprocess
from typing import Dict, List, Tuple

from .running import EXAMPLES, Bench, Failure
from .tables import Target, at_least, at_most, row, table

COPPER = "materials.copper"
MODELS = {
    "corrector": [f"{COPPER}.model=corrector"],
    "kba": [f"{COPPER}.model=kba"],
    "elastic": [f"{COPPER}.model=elastic",
                *(f"{COPPER}.{key}=null" for key in ("lattice", "flow", "hardening"))],
}
HEXAGONAL = ["lattice=hcp", "c_over_a=1.587",
             "elasticity={C11: 162400, C12: 92000, C13: 69000, C33: 180700, C44: 46700}"]
# With the number of slip systems. The flow and hardening laws stay those of copper.
LATTICES: Dict[str, Tuple[int, List[str]]] = {
    "fcc": (12, []),
    "bcc 110": (12, ["lattice=bcc"]),
    "bcc 110, 112": (24, ["lattice=bcc", "slip=[110, 112]"]),
    "bcc, all families": (48, ["lattice=bcc", "slip=[110, 112, 123]"]),
    "hcp, default families": (18, HEXAGONAL),
    "hcp, all families": (30, [*HEXAGONAL,
                               "slip=[basal, prismatic, pyramidal-a, pyramidal-ca, pyramidal-ca2]"]),
    "magnesium, with 12 twins": (30, []),
}


def time_model(bench: Bench, overrides: List[str]) -> Dict[str, List[float]]:
    """The warm and the cold time under each instruction set, from the narrowest to the widest."""
    size = "small" if bench.small else "full"
    command = [str(bench.build / "bench-materials"), size, str(EXAMPLES / "texture.yaml"), *overrides]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode:
        raise Failure(result.stderr.strip())
    return {isa: [float(warm), float(cold)] for isa, warm, cold in map(str.split, result.stdout.splitlines())}


def measure_lattices(bench: Bench) -> Target:
    table("Update of each lattice, with the widest instruction set", "lattice", "systems", "model",
          "warm, µs", "cold, µs")
    warm = {}
    for lattice, (systems, settings) in LATTICES.items():
        for model in ("corrector", "kba"):
            preset = [f"{COPPER}={{preset: magnesium}}"] if lattice.startswith("magnesium") else []
            overrides = [*preset, *MODELS[model], *(f"{COPPER}.{setting}" for setting in settings)]
            times = list(time_model(bench, overrides).values())[-1]
            row(lattice, str(systems), model, *times)
            warm[systems, model] = times[0]
    return at_most("corrector update, 48 systems over 12", 6, warm[48, "corrector"] / warm[12, "corrector"])


def measure(bench: Bench) -> List[Target]:
    table("Material update with tangent", "model", "instruction set", "warm, µs", "cold, µs",
          "one lane over this, warm")
    targets = []
    for model, overrides in MODELS.items():
        times = time_model(bench, overrides)
        gains = {isa: times["scalar"][0] / warm for isa, (warm, _) in times.items()}
        for isa, gain in gains.items():
            row(model, "scalar (one lane)" if isa == "scalar" else isa, *times[isa], gain)
        if model == "corrector" and "avx512" in gains:
            targets.append(at_least("corrector update, one lane over AVX-512", 3, gains["avx512"]))
    return [*targets, measure_lattices(bench)]
