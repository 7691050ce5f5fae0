# conda env create -f environment.yml
# conda supplies Python, and pip the same pinned packages as "make setup". Some pins have no wheels for Python 3.15.
name: reliab-lab
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.15
  - pip
  - pip:
      - -c constraints.txt
      - -e .[test,dask]
