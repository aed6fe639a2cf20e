from crosscal.project.runner.time_left import TimeLeft

SECONDS = {"run_tests": 600.0, "write_report": 120.0}
SHARDS = [("run_tests", {"dataset": "hub", "shard": f"{k}-of-10"}) for k in range(10)]


def started(jobs):
    clock = [0.0]
    left = TimeLeft(lambda rule, wildcards: SECONDS[rule], lambda: clock[0])
    left.expect(jobs)
    return left, clock


def test_the_time_left_follows_the_pace_of_the_jobs_that_ended():
    left, clock = started([*SHARDS, ("write_report", {})])
    assert left.text() == "about 1.7 h of work for one core is left"
    clock[0] = 900  # two at a time, each half as slow again as expected
    for job in SHARDS[:2]:
        left.finish(job)
    assert left.text() == "about 62 min left in all"  # four more rounds of 15 minutes, and the report
    clock[0] += 300
    assert left.text() == "about 57 min left in all"


def test_a_short_run_gets_no_estimate():
    left, _ = started([])
    assert left.text() == ""
    left = TimeLeft(lambda rule, wildcards: 5.0)
    left.expect(SHARDS)
    assert left.text() == ""
