# Downloaded data, cut to the paper's own 45 quarters: crosscal update --configfile config/paper.yaml
inflation:
  cpi: {outcomes: live, bank: live, first: 2004Q1, last: 2015Q1}
  rpix: {outcomes: live, first: 1993Q1, last: 2004Q1}
