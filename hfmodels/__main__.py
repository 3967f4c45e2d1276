"""Lets ``python -m hfmodels`` stand for the hfmodels command."""

from hfmodels.cli import main

if __name__ == "__main__":
    main()
