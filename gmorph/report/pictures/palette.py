"""The colours of every picture."""

# The Okabe-Ito colours, which readers with any common colour deficiency tell apart, lightened
# to carry dark text. They repeat when there are more merges, so each merge also has a number.
MERGED = ("#f0b94a", "#7cc4ee", "#4fc2a0", "#f3ea6b", "#dfa0c4", "#ee8f5a", "#5f9fd6")
KEPT = "#ffffff"
DELETED = "#e6e8ea"
INK = "#1f2933"
ARC = "#52606d"
DELETED_INK = "#7b848d"
DELETED_ARC = "#cdd2d6"
UNDECIDED = "#c25400"
CHANGES = {"added": MERGED[2], "removed": MERGED[5], "merged": MERGED[4], "changed": MERGED[3]}
