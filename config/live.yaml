# Downloaded data, with every quarter of CPI. `crosscal update` starts from these settings.
# The Bank stopped forecasting RPIX in 2004, so that series keeps the paper's window.
inflation:
  rate: market
  ar_estimator: yule_walker
  cpi: {outcomes: live, bank: live, last: null}
  rpix: {outcomes: live}
