# Used only with --software-deployment-method conda. Otherwise jobs run in Snakemake's own Python.
# These are gmorph's dependencies; jobs import gmorph itself from where Snakemake found it.
channels:
  - conda-forge
dependencies:
  - python >=3.11,<3.14  # OR-Tools and Numba follow a new Python late
  - pip
  - pip:
      - click>=8.2
      - igraph>=0.11
      - jinja2>=3.1
      - jsonschema>=4.18
      - matplotlib>=3.8
      - networkx>=3.4
      - numba>=0.62,<0.69
      - numpy>=2.0
      - ortools>=9.12
      - psutil>=5.9
      - pyarrow>=16
      - pygraphviz>=2.0
      - python-libsbml>=5.20
      - python-sat>=1.8.dev13
      - pyyaml>=6
      - requests>=2.32
      - rich>=13
      - scipy>=1.13
      - snakemake>=9,<10
      - symengine>=0.13
