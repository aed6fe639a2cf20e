# For conda users, in place of `make`'s .venv:
#   conda env create -f environment.yml && conda activate crosscal && pip install --no-deps --editable .
name: crosscal
channels:
  - conda-forge
  - bioconda
  - nodefaults
dependencies:
  - python>=3.15
  - anyascii>=0.3
  - epiweeks>=2.3
  - filelock>=4.2
  - jinja2>=3.1
  - jsonschema>=4.20
  - lazy-loader>=0.4
  - matplotlib-base>=3.11.2
  - numba>=0.68,<0.69
  - numpy>=2.5.2
  - pandas>=3.0.6
  - pip
  - pillow>=12.3
  - pyarrow>=26
  - pygments>=2.17
  - python-calamine>=0.12
  - pyyaml>=6.0.4
  - referencing>=0.28.4
  - requests>=2.32.2
  - scipy>=1.18.1
  - snakemake-executor-plugin-slurm>=2.8
  - snakemake-minimal>=9.27,<10
  - statsmodels>=0.15
  - tqdm>=4.66
  - urllib3>=2.2
