# The one definition of the settings. It also checks the Python API's options and makes the flags of
# `crosscal evaluate`. Defaults are in config/config.yaml.
$schema: https://json-schema.org/draft/2020-12/schema
type: object
additionalProperties: false
properties:
  tests:
    description: the tests to run
    type: array
    minItems: 1
    items: {enum: [cep, lra, moments, lra_f, lra_ad, evalue, evalue_recent, sra, sra_crps, sra_dss, marginal, all]}
  references:
    description: auto, all, selection, or a list of sets such as none,A,A+B
    type: [string, array]
    minItems: 1
    items: &names {type: array, items: {type: string}}
    if: {type: string}
    then: {enum: [auto, all, selection]}
  bootstrap: {description: CEP's bootstrap replicates, type: integer, minimum: 1, maximum: 100000000}
  levels: {description: CEP's number of levels, type: integer, minimum: 3, maximum: 2000}
  seed: &seed {description: the seed of all random draws, type: integer, minimum: 0}
  alpha: {description: the significance level, type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
  sra_distribution: {description: SRA's reference distribution, enum: [chi2, f]}
  marginal_points: {description: the marginal test's grid points, type: integer, minimum: 1, maximum: 40}
  figures: {description: how many series and horizons get figures, type: integer, minimum: 0, maximum: 1000}
  resolution: {description: the step to which outcomes are rounded, type: [number, "null"], exclusiveMinimum: 0}
  overview: {description: "only the overall verdicts, the scorecard and the pooled tables", type: boolean}
  stop_early: {description: end a CEP bootstrap once its p-values are plainly large, type: boolean}
  score_scale: {description: the scale on which scores are compared, enum: [natural, log]}
  watch_from:
    description: acknowledge the alarms so far, and watch afresh from this period
    type: [string, integer, array, "null"]
    minLength: 1
    items:
      type: object
      additionalProperties: false
      required: [period]
      properties:
        period: {type: [string, integer], minLength: 1}
        series: {type: string}
        horizon: {type: integer}
        forecaster: {type: string}
  shards: {type: [integer, "null"], minimum: 1, maximum: 10000}
  chunks: {type: [integer, "null"], minimum: 1, maximum: 10000}

  inflation:
    type: object
    additionalProperties: false
    properties:
      series: {type: array, uniqueItems: true, items: {enum: [cpi, rpix]}}
      horizons: {type: array, minItems: 1, items: {type: integer, minimum: 0, maximum: 12}}
      rate: {enum: [market, constant, null]}
      release: &release {description: which release of a revised outcome counts, enum: [latest, first]}
      ar_window: &ar_window {description: the AR benchmark's window, type: integer, minimum: 4, maximum: 10000}
      ar_estimator: {enum: [yule_walker, yule_walker_aic, least_squares, maximum_likelihood, null]}
      cpi: &inflation_series
        type: object
        additionalProperties: false
        properties:
          outcomes: {type: string, minLength: 1}
          bank: {type: [string, "null"], minLength: 1}
          first: {type: [string, "null"], pattern: "^[0-9]{4}Q[1-4]$", examples: [2004Q1]}
          last: {type: [string, "null"], pattern: "^([0-9]{4}Q[1-4]|bank)$", examples: [2015Q1]}
      rpix: *inflation_series

  archives:
    type: object
    propertyNames: {pattern: "^(?!(cpi|rpix)$)[a-z0-9][a-z0-9_-]{0,59}$", examples: [my_archive]}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [path]
      properties:
        path: {type: string, minLength: 1}
        prefix: {type: string}
        correct: *names
        floor: {type: [number, string, "null"], pattern: "^(auto|none)$", examples: ["0, auto or none"]}
        quantile_levels: {type: array, items: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}}
        outcomes: {description: a separate table of outcomes, type: [string, "null"], minLength: 1}
        series: {<<: *names, description: "series to keep, by whole name or by part"}
        horizons: {description: horizons to keep, type: array, items: {type: integer}}
        forecasters: {<<: *names, description: forecasters to keep}
        first: {description: the first period to test, type: [string, integer, "null"]}
        last: {description: the last period to test, type: [string, integer, "null"]}
        columns:
          description: "the column that plays a role, as ROLE=NAME"
          type: object
          additionalProperties: {type: [string, array], items: {type: string}}
        layout: {description: the table's layout, enum: [long, probabilities, members, quantiles, histogram, null]}
        output_type: {description: the form to use where a forecast has both, enum: [quantile, sample, null]}
        one_step: {description: the horizon label that means one step ahead, type: [integer, "null"]}
        period_unit:
          description: the length of one step
          enum: [year, quarter, month, week, business_day, day, hour, integer, null]
        weeks: {description: how weeks such as 2024-W01 are numbered, enum: [iso, cdc, null]}
        row_order: {description: take rows with no date to be in time order, type: boolean}
        date_order: {description: how to read 03/04/20, enum: [dmy, mdy, ymd, null]}
        decimal: {description: the decimal mark, enum: [point, comma, ".", ",", null]}
        encoding: {description: the text encoding, type: [string, "null"]}
        sheet: {description: the workbook's sheet, type: [string, "null"]}
        release: *release
        rate: {description: the Bank's interest rate assumption, enum: [market, constant]}
        from_past: {<<: *names, description: forecasters that are fitted to past outcomes}
        benchmark: {description: add the rolling AR(1) as a rival, type: boolean}
        ar_window: *ar_window
        ar_estimator:
          description: the AR benchmark's estimator
          enum: [yule_walker, yule_walker_aic, least_squares, maximum_likelihood]

  update:
    type: object
    additionalProperties: false
    properties:
      store: {type: string, minLength: 1}
      ons_base: {type: [string, "null"], pattern: "^https?://[^/]", examples: ["https://www.ons.gov.uk"]}
      bank_url: {type: [string, "null"], minLength: 1}
      contact: {type: [string, "null"], pattern: "^[ -~]+$", examples: ["Our Institute +https://example.org"]}
      timeout: {type: number, exclusiveMinimum: 0, maximum: 3600}
      tries: {type: integer, minimum: 1, maximum: 10}
      accept_shorter: {type: boolean}
      history: {type: boolean}
      repeat: {type: [string, "null"]}

  simulations:
    type: object
    additionalProperties: false
    properties:
      runs: &runs {type: integer, minimum: 1, maximum: 10000000}
      validity_runs: *runs
      bootstrap: {type: integer, minimum: 19, maximum: 1000000}
      seed: *seed
      chunks: {type: integer, minimum: 1, maximum: 10000}
