"""`gmorph union`: a smallest graph that reduces to each of two models."""

from gmorph.cli.combination import combination_command

command = combination_command("Find a smallest model that reduces to both A and B.", is_union=True)
