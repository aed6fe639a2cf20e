# Downloaded data, with every quarter of CPI. `crosscal update` starts from these settings.
# The Bank stopped forecasting RPIX in 2004, so that series keeps the paper's window.
inflation:
  cpi: {outcomes: live, bank: live, last: null}
  rpix: {outcomes: live}
