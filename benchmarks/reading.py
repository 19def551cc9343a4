"""Time and memory to read a model, as its size grows tenfold.

Each model is read in a fresh process. Figures are net of start-up: a tiny model is read first.
"""

import argparse
import json
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import gmorph

_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model id="m">
<listOfCompartments><compartment id="c"/></listOfCompartments>
"""
_SPECIES = """<species id="s{n}" metaid="m{n}" name="species {n}" compartment="c"><annotation>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
 xmlns:bqbiol="http://biomodels.net/biology-qualifiers/"><rdf:Description rdf:about="#m{n}">
<bqbiol:is><rdf:Bag><rdf:li rdf:resource="https://identifiers.org/CHEBI:{n}"/></rdf:Bag></bqbiol:is>
</rdf:Description></rdf:RDF></annotation></species>
"""
_REACTION = """<reaction id="r{n}">
<listOfReactants><speciesReference species="s{0}"/><speciesReference species="s{1}"/>
</listOfReactants><listOfProducts><speciesReference species="s{2}"/></listOfProducts>
<kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
<apply><times/><ci>s{0}</ci><ci>s{1}</ci><ci>s{3}</ci></apply></math></kineticLaw></reaction>
"""


def write_model(path: Path, reactions: int) -> Path:
    """Annotated species, and as many reversible reactions with rate laws."""
    chance = random.Random(0)
    with path.open("w") as file:
        file.write(_HEAD + "<listOfSpecies>")
        file.writelines(_SPECIES.format(n=n) for n in range(reactions))
        file.write("</listOfSpecies><listOfReactions>")
        for n in range(reactions):
            file.write(_REACTION.format(*chance.sample(range(reactions), 4), n=n))
        file.write("</listOfReactions></model></sbml>")
    return path


def peak_mib() -> float:
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit


def measure(path: Path, modifiers: str) -> dict[str, float]:
    gmorph.read_model(write_model(path.with_name("tiny.xml"), 4))
    seconds, memory = time.process_time(), peak_mib()
    gmorph.read_model(path, modifiers=modifiers)
    return {"seconds": time.process_time() - seconds, "mib": peak_mib() - memory}


def measure_libsbml(path: Path) -> dict[str, float]:
    """What parsing alone takes."""
    import libsbml

    libsbml.readSBMLFromFile(str(write_model(path.with_name("tiny.xml"), 4)))
    seconds, memory = time.process_time(), peak_mib()
    libsbml.readSBMLFromFile(str(path))
    return {"seconds": time.process_time() - seconds, "mib": peak_mib() - memory}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--reactions", type=int, nargs="+", default=[500, 5000, 50_000])
    parser.add_argument("--modifiers", default="both")
    parser.add_argument("--repeats", type=int, default=3, help="the fastest run counts")
    parser.add_argument("--measure", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--libsbml", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.measure:
        path = options.measure
        figures = measure_libsbml(path) if options.libsbml else measure(path, options.modifiers)
        print(json.dumps(figures))
        return
    print("reactions  file MiB  CPU s  peak MiB  libSBML s  libSBML MiB  time ratio  memory ratio")
    last = None
    with tempfile.TemporaryDirectory() as folder:
        for reactions in options.reactions:
            path = write_model(Path(folder, "model.xml"), reactions)
            command = [sys.executable, "-m", "benchmarks.reading", "--measure", str(path)]
            command += ["--modifiers", options.modifiers]
            runs = [json.loads(subprocess.check_output(command)) for _ in range(options.repeats)]
            now = min(runs, key=lambda run: run["seconds"])
            row = f"{reactions:9}  {path.stat().st_size / 2**20:8.1f}"
            row += f"  {now['seconds']:5.2f}  {now['mib']:8.0f}"
            parsing = json.loads(subprocess.check_output([*command, "--libsbml"]))
            row += f"  {parsing['seconds']:9.2f}  {parsing['mib']:11.0f}"
            if last and last["mib"]:
                row += f"  {now['seconds'] / last['seconds']:10.1f}"
                row += f"  {now['mib'] / last['mib']:12.1f}"
            print(row, flush=True)
            last = now


if __name__ == "__main__":
    main()
