"""Names that would break out of a format that failed to escape them."""

TITLES = {
    "=1+1": '=HYPERLINK("x";"y")',
    "<img src=x onerror=alert(1)>": "</script><script>alert(1)</script><!--",
    'say "a" -> {b}; \\': 'ends in a backslash, "quoted" \\N \\',
    "tab_and_newline": "tab\there,\nnewline there",
    "it's (a,b):1; &amp; $x^$": "&lt; ]]> <b>bold</b> $\\frac$ {{ 7*7 }} 激酶",
}
SPECIES = '</text><i id="x">$_^$\t"\n&amp;'
