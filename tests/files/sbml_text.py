"""Small SBML documents, written as text."""

import io
import tarfile
import zipfile
from pathlib import Path

EXAMPLES = Path(__file__).parents[2] / "examples"
ENZYME = (EXAMPLES / "enzymes" / "michaelis_menten.xml").read_text()
PACKAGES = "http://www.sbml.org/sbml/level3/version1"


def sbml(body, root="", after=""):
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<sbml xmlns="{PACKAGES}/core" level="3" '
        f'version="1" {root}><model id="m">{body}</model>{after}</sbml>'
    )


def package(name, version=1):
    return f'xmlns:{name}="{PACKAGES}/{name}/version{version}" {name}:required="false"'


def species(*ids, **extra):
    """`extra` holds further attributes by id, which may go on into content after a ">"."""
    flags = 'hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"'
    endings = dict.fromkeys(ids, "/>") | {
        key: f"{text}</species>" if ">" in text else f"{text}/>" for key, text in extra.items()
    }
    items = "".join(f'<species id="{k}" compartment="c" {flags} {v}' for k, v in endings.items())
    return (
        '<listOfCompartments><compartment id="c" constant="true"/></listOfCompartments>'
        f"<listOfSpecies>{items}</listOfSpecies>"
    )


def reaction(name, inputs="", outputs="", modifiers="", reversible=False, attributes="", law=""):
    plain = '<speciesReference species="{}" stoichiometry="1" constant="true"/>'
    lists = (
        ("Reactants", plain, inputs),
        ("Products", plain, outputs),
        ("Modifiers", '<modifierSpeciesReference species="{}"/>', modifiers),
    )
    body = "".join(
        f"<listOf{kind}>{''.join(map(item.format, ids.split()))}</listOf{kind}>"
        for kind, item, ids in lists
        if ids
    )
    law = law and f"<kineticLaw>{law}</kineticLaw>"
    flags = f'reversible="{str(reversible).lower()}" fast="false" {attributes}'
    return f'<reaction id="{name}" {flags}>{body}{law}</reaction>'


def reactions(*items):
    return f"<listOfReactions>{''.join(items)}</listOfReactions>"


def math(content):
    return f'<math xmlns="http://www.w3.org/1998/Math/MathML">{content}</math>'


def submodels(*references):
    items = (
        f'<comp:submodel comp:id="p{n}" comp:modelRef="{r}"/>' for n, r in enumerate(references)
    )
    return f"<comp:listOfSubmodels>{''.join(items)}</comp:listOfSubmodels>"


def composed(body, after):
    return sbml(body, package("comp").replace("false", "true"), after)


def importing(source):
    """A model that is just one submodel, from another file."""
    return composed(
        submodels("outer"),
        "<comp:listOfExternalModelDefinitions><comp:externalModelDefinition "
        f'comp:id="outer" comp:source="{source}"/></comp:listOfExternalModelDefinitions>',
    )


DECAY = sbml(species("a") + reactions(reaction("r", "a")))


def _bytes(content):
    return content.encode() if isinstance(content, str) else content


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(members, mode="w"):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode=mode) as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            if isinstance(content, Path):
                entry.type, entry.linkname, content = tarfile.SYMTYPE, str(content), b""
            entry.size = len(_bytes(content))
            archive.addfile(entry, io.BytesIO(_bytes(content)))
    return buffer.getvalue()


def save(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(_bytes(content))
    return path
