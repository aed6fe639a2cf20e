"""How time and memory of the CEP test grow with the periods and the replicates."""

from measure import measure

CEP = """
import sys, time, numpy as np, crosscal
n, replicates = map(int, sys.argv[1:])
rng = np.random.default_rng(0)
pit, quantiles = rng.random(n), rng.standard_normal((2, n, 150))
crosscal.cep_test(pit, quantiles, bootstrap=1)
start = time.perf_counter()
crosscal.cep_test(pit, quantiles, bootstrap=replicates)
print(time.perf_counter() - start)
"""


def report(title: str, small: tuple[float, float], large: tuple[float, float]) -> None:
    print(
        f"{title}: time x{large[0] / small[0]:.1f} ({small[0]:.1f} to {large[0]:.1f} s), "
        f"memory x{large[1] / small[1]:.2f} ({small[1]:.0f} to {large[1]:.0f} MB)"
    )


def cep(n: int, replicates: int) -> tuple[float, float]:
    runs = [measure("-c", CEP, n, replicates) for _ in range(3)]
    return min((float(run.output), run.largest) for run in runs)


if __name__ == "__main__":
    usual = cep(42, 20_000)
    report("CEP, N from 42 to 420", usual, cep(420, 20_000))
    report("CEP, L from 20,000 to 200,000", usual, cep(42, 200_000))
