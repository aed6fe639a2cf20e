"""Compile the bytecode and the kernels once, in two halves at a time. Else each worker and each job would."""

import compileall
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import crosscal

from support import ROOT, quick, tidy


def cep():
    crosscal.cep_test(np.linspace(0.1, 0.9, 10), np.arange(30.0).reshape(10, 3), [0.2, 0.5, 0.8], bootstrap=9)


def the_rest():
    quick(tidy(), tests=["moments", "evalue", "evalue_recent"])


if __name__ == "__main__":
    compileall.compile_dir(ROOT / "src", quiet=1)
    with ProcessPoolExecutor(2) as pool:
        for half in [pool.submit(cep), pool.submit(the_rest)]:
            half.result()
