"""`python -m gmorph`."""

from gmorph.cli.main import main

if __name__ == "__main__":
    main()
