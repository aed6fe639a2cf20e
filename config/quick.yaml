# A quick pass of the Monte-Carlo studies: crosscal run simulations validity --configfile config/quick.yaml
simulations: {runs: 200, validity_runs: 40, chunks: 2}
