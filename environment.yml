# conda env create -f environment.yml
# conda supplies Python, and pip the same pinned packages as "make setup".
name: reliab-lab
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - -c constraints.txt
      - -e .[test,dask]
