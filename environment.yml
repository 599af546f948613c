# Conda supplies only Python. The packages come from pyproject.toml, so the two cannot differ.
name: ipso
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -c constraints.txt
      - -e .[book,test]
