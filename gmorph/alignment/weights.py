"""How much it says about two models that they share a species."""

import re

from gmorph.alignment.identity import Identity, is_serial

WEAK = 0.25

_SYMBOL = re.compile(r"\w\d?\W?")

# Carriers, ions and placeholders, which models of all subjects have: their names, then their
# ChEBI and KEGG entries.
_UBIQUITOUS = {
    *("atp", "chebi:15422", "chebi:30616", "kegg.compound:c00002"),
    *("adp", "chebi:16761", "chebi:456216", "kegg.compound:c00008"),
    *("amp", "chebi:16027", "chebi:456215", "kegg.compound:c00020"),
    *("gtp", "chebi:15996", "kegg.compound:c00044"),
    *("gdp", "chebi:17552", "kegg.compound:c00035"),
    *("nad", "nad+", "chebi:15846", "chebi:57540", "chebi:13389", "kegg.compound:c00003"),
    *("nadh", "chebi:16908", "chebi:57945", "kegg.compound:c00004"),
    *("nadp", "nadp+", "chebi:18009", "chebi:58349", "chebi:25523", "kegg.compound:c00006"),
    *("nadph", "chebi:16474", "chebi:57783", "kegg.compound:c00005"),
    *("coa", "chebi:15346", "chebi:57287", "kegg.compound:c00010"),
    *("pi", "phosphate", "chebi:18367", "chebi:43474", "kegg.compound:c00009"),
    *("ppi", "chebi:18361", "chebi:33019", "kegg.compound:c00013"),
    *("h2o", "water", "chebi:15377", "kegg.compound:c00001"),
    *("h+", "proton", "chebi:15378", "chebi:24636", "kegg.compound:c00080"),
    *("oxygen", "chebi:15379", "kegg.compound:c00007"),
    *("co2", "chebi:16526", "kegg.compound:c00011"),
    *("emptyset", "empty", "source", "sink", "dump", "null", "nothing", "degraded"),
}


def key_weights(identity: Identity) -> dict[str, float]:
    """What each word and term of a species counts for when another model has it too.

    >>> sorted(key_weights(Identity(words=frozenset({"x", "erk"}))).items())
    [('erk', 1.0), ('x', 0.25)]
    """
    ubiquitous = not _UBIQUITOUS.isdisjoint(identity.keys)
    return {
        key: WEAK if ubiquitous or _SYMBOL.fullmatch(key) else 1.0
        for key in identity.keys
        if not is_serial(key)
    }
