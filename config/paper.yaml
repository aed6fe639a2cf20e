# Downloaded data, with the paper's own 45 quarters and choices: crosscal update --configfile config/paper.yaml
inflation:
  rate: constant
  ar_estimator: yule_walker_aic
  cpi: {outcomes: live, bank: live, first: 2004Q1, last: 2015Q1}
  rpix: {outcomes: live, first: 1993Q1, last: 2004Q1}
