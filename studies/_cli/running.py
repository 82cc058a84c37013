"""`gearstudy run` and `gearstudy resume`."""

from typing import Annotated

from cyclopts import Parameter

Workers = Annotated[
    int | None,
    Parameter(help="How many workers. Default: all cores, once that pays. 0 runs in this process."),
]
Address = Annotated[
    str | None, Parameter(help="The Ray cluster that this machine is a node of: `auto` or HOST:PORT.")
]
Trials = Annotated[int | None, Parameter(help="A search's total number of trials.")]
NoReport = Annotated[bool, Parameter(name="--no-report", help="Do not write report.html.")]
Reuse = Annotated[
    list[str] | None,
    Parameter(json_list=False, help="A study folder whose rows are copied, not computed. May be repeated."),
]
Settings = Annotated[
    list[str] | None,
    Parameter(
        name="--set",
        json_list=False,
        help="NAME=VALUE fixes an input; SECTION.KEY=VALUE sets any other key. May be repeated.",
    ),
]


def run(
    study: str,
    /,
    *,
    out: str | None = None,
    workers: Workers = None,
    address: Address = None,
    trials: Trials = None,
    settings: Settings = None,
    reuse: Reuse = None,
    no_report: NoReport = False,
) -> None:
    """Run a study, or go on with it.

    Parameters
    ----------
    study
        A study file, or the name of an example (`gearstudy init` lists them).
    out
        The study folder: a path, or a URI such as s3://bucket/name. Default: runs/NAME.
    """
    from gearstudy.studies._cli.answers import print_ending
    from gearstudy.studies._run.launch import Options, run_study

    options = Options(workers, address, trials, not no_report, reuse=reuse or ())
    print_ending(run_study(study, out, settings or (), options), options.report)


def resume(
    folder: str,
    /,
    *,
    workers: Workers = None,
    address: Address = None,
    trials: Trials = None,
    no_report: NoReport = False,
    accept_change: bool = False,
    retry_failed: bool = False,
) -> None:
    """Go on with a study from its folder.

    Parameters
    ----------
    folder
        The study folder.
    accept_change
        Go on although the task has changed, and record that.
    retry_failed
        Compute the failed rows again.
    """
    from gearstudy.studies._cli.answers import print_ending
    from gearstudy.studies._run.launch import Options, resume_study

    options = Options(workers, address, trials, not no_report)
    print_ending(resume_study(folder, None, accept_change, retry_failed, options), options.report)
