"""`gmorph intersect`: a largest graph that two models reduce to."""

from gmorph.cli.combination import combination_command

command = combination_command("Find a largest model that both A and B reduce to.", is_union=False)
