# The paper's analysis, offline. These are also the defaults under every other settings file.
# README.md in this folder explains each setting.
tests: [cep, lra, moments, evalue, evalue_recent]
references: auto
bootstrap: 20000
levels: 150
seed: 1
alpha: 0.05
sra_distribution: chi2
marginal_points: 4
figures: 4
resolution: null
overview: false
stop_early: false
score_scale: natural
watch_from: null
shards: null
chunks: null

inflation:
  series: [cpi, rpix]
  horizons: [0]
  release: latest
  ar_window: 6
  # null: on the published figures the paper's choices, constant and yule_walker_aic.
  # With any other data, market and yule_walker.
  rate: null
  ar_estimator: null
  cpi: {outcomes: published, bank: published, first: 2004Q1, last: bank}
  rpix: {outcomes: published, bank: null, first: 1993Q1, last: 2004Q1}

archives: {}

update:
  store: data/store
  ons_base: null
  bank_url: null
  contact: null
  timeout: 20
  tries: 3
  accept_shorter: false
  history: false
  repeat: null

simulations:
  runs: 10000
  validity_runs: 2000
  bootstrap: 500
  seed: 1
  chunks: 20
