"""Sends Snakemake's events to the command that started it. This module is a Snakemake logger plugin."""

import sys
from contextlib import suppress
from logging import LogRecord
from typing import Any, ClassVar, TextIO

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from crosscal.project.runner import events, slurm

READING = ("download", "parse_hub_files", "read_dataset")  # until these are done, the other jobs are not known


def event_of(record: LogRecord) -> events.Event | None:
    """Translate one of Snakemake's records, or return None if the command has no use for it."""
    fields = vars(record)
    match fields.get("event"):
        case LogEvent.RUN_INFO:
            return events.Planned({rule: count for rule, count in fields["stats"].items() if rule != "total"})
        case LogEvent.JOB_INFO:
            return events.JobStarted(fields["jobid"], fields["rule_name"], fields["wildcards"])
        case LogEvent.JOB_FINISHED:
            return events.JobFinished(fields["job_id"])
        case LogEvent.JOB_ERROR:
            return events.JobFailed(fields["jobid"], list(map(str, fields["log"])))
        case LogEvent.PROGRESS:
            return events.Counted(fields["done"], fields["total"])
        case LogEvent.ERROR:
            return events.Stopped(fields["exception"], record.getMessage())
    name = slurm.run_name_in(record.getMessage())
    return events.SlurmRunNamed(name) if name else None


class LogHandler(LogHandlerBase):
    """Write each event as a line. Snakemake goes on writing its usual text to standard error."""

    channel: ClassVar[TextIO]
    dag: ClassVar[Any] = None  # Snakemake's graph of jobs, which the Snakefile hands over. No event lists them
    _is_listed = False  # whether all jobs are known and have been sent
    writes_to_stream = writes_to_file = needs_rulegraph = False
    has_filter = has_formatter = True  # so that Snakemake's --quiet hides no event

    def emit(self, record: LogRecord) -> None:
        event = event_of(record)
        if isinstance(event, events.JobStarted) and self.dag is not None and not self._is_listed:
            with suppress(RuntimeError):  # another thread is changing the graph, so the next job will do
                self._list_jobs()
        if event:
            self._send(event)

    def _list_jobs(self) -> None:
        jobs = [(job.rule.name, dict(job.wildcards_dict or {})) for job in self.dag.needrun_jobs()]
        if not any(rule in READING for rule, _ in jobs):
            self._send(events.Remaining(jobs))
            self._is_listed = True

    def _send(self, event: events.Event) -> None:
        with suppress(OSError):  # the command has ended, and so will Snakemake in a moment
            print(events.to_line(event), file=self.channel, flush=True)


def register(channel: TextIO) -> list[str]:
    """Make the plugin known to Snakemake, and return the arguments that switch it on.

    Snakemake itself finds only plugins that are top-level packages, and none in an editable install.
    """
    LogHandler.channel = channel
    LoggerPluginRegistry().register_plugin("crosscal", sys.modules[__name__])
    return ["--logger", "crosscal"]
