"""Microseconds per material update with its tangent, from the program built of materials.c."""
import subprocess
from typing import Dict, List

from .running import EXAMPLES, Bench, Failure
from .tables import Target, at_least, row, table

COPPER = "materials.copper"
MODELS = {
    "corrector": [f"{COPPER}.model=corrector"],
    "kba": [f"{COPPER}.model=kba"],
    "elastic": [f"{COPPER}.model=elastic",
                *(f"{COPPER}.{key}=null" for key in ("lattice", "flow", "hardening"))],
}


def time_model(bench: Bench, overrides: List[str]) -> Dict[str, List[float]]:
    """The warm and the cold time under each instruction set, from the narrowest to the widest."""
    size = "small" if bench.small else "full"
    command = [str(bench.build / "bench-materials"), size, str(EXAMPLES / "texture.yaml"), *overrides]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode:
        raise Failure(result.stderr.strip())
    return {isa: [float(warm), float(cold)] for isa, warm, cold in map(str.split, result.stdout.splitlines())}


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
    return targets
