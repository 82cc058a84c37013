"""The image, the compose file and the manifests, as far as they can be checked with no container engine."""

import os
import re
import shlex
import shutil
import subprocess
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement

from tests.deploy.files import DEPLOY, ROOT, needs, start_options

DOCKERFILE = (DEPLOY / "Dockerfile").read_text()
RAY_VERSION = re.search(r"^ARG RAY_VERSION=(.+)", DOCKERFILE, re.MULTILINE)[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())


def read(name):
    return yaml.safe_load((DEPLOY / name).read_text())


SERVICES = read("compose.yaml")["services"]
JOB = read("kubernetes/rayjob.yaml")["spec"]
CLUSTERS = {"raycluster": read("kubernetes/raycluster.yaml")["spec"], "rayjob": JOB["rayClusterSpec"]}
each_cluster = pytest.mark.parametrize("cluster", CLUSTERS.values(), ids=CLUSTERS)


def test_the_image_is_not_root_and_keeps_ray_private():
    assert int(re.findall(r"^USER (\d+)", DOCKERFILE, re.MULTILINE)[-1]) > 0
    settings = dict(re.findall(r"(\w+)=(\S+)", DOCKERFILE.partition("\nENV ")[2]))
    assert (settings["RAY_AUTH_MODE"], settings["RAY_USAGE_STATS_ENABLED"]) == ("token", "0")
    assert f"> {settings['HOME']}/ray_bootstrap_config.yaml" in DOCKERFILE
    assert settings["RAY_USAGE_STATS_REPORT_URL"] == "off"
    assert "RAY_AUTH_TOKEN" not in DOCKERFILE


def test_the_image_has_a_ray_that_the_package_accepts():
    (ray,) = (r for r in map(Requirement, PROJECT["project"]["dependencies"]) if r.name == "ray")
    assert RAY_VERSION in ray.specifier


def test_the_build_sees_the_package_and_nothing_else():
    rules = [line for line in (ROOT / ".dockerignore").read_text().splitlines() if not line.startswith("#")]
    package = {*PROJECT["tool"]["setuptools"]["package-dir"].values(), PROJECT["project"]["readme"]}
    assert rules[0] == "*"
    let_in = {rule[1:] for rule in rules if rule.startswith("!")}
    assert let_in == {*package, "pyproject.toml", "setup.py", "LICENSE"}


@needs("hadolint")
def test_hadolint_accepts_the_dockerfile():
    subprocess.run(["hadolint", DEPLOY / "Dockerfile"], check=True)


def test_compose_publishes_on_loopback_only_and_demands_a_token():
    assert [port for one in SERVICES.values() for port in one.get("ports", ())] == ["127.0.0.1:8265:8265"]
    assert all(s["environment"]["RAY_AUTH_TOKEN"].startswith("${RAY_AUTH_TOKEN:?") for s in SERVICES.values())


def test_compose_allows_enough_open_files_for_thousands_of_workers():
    assert all(service["ulimits"]["nofile"]["soft"] >= 65536 for service in SERVICES.values())


def test_compose_starts_workers_that_join_its_head():
    head, worker = (
        start_options(re.sub(r"\$\{\w+:-(.*?)\}", r"\1", SERVICES[name]["command"]).split())
        for name in ("head", "worker")
    )
    assert head["head"] and head["block"] and worker["block"]
    assert worker["address"] == f"head:{head['port']}"
    assert SERVICES["head"]["ports"][0].endswith(f":{head['dashboard_port']}")
    assert max(head["object_store_memory"], worker["object_store_memory"]) < 2**30  # the shm_size


def test_docker_accepts_the_compose_file_only_with_a_token():
    compose = ["docker", "compose"]
    if not shutil.which("docker") or subprocess.run([*compose, "version"], capture_output=True).returncode:
        pytest.skip("docker compose is not installed")
    for token in ("any", ""):
        command = [*compose, "-f", DEPLOY / "compose.yaml", "config", "--quiet"]
        done = subprocess.run(command, env=os.environ | {"RAY_AUTH_TOKEN": token}, capture_output=True)
        assert (done.returncode == 0) == bool(token), done.stderr


@each_cluster
def test_a_manifest_keeps_ray_private_and_matches_the_image(cluster):
    head = cluster["headGroupSpec"]
    assert cluster["authOptions"] == {"mode": "token"}
    assert cluster["rayVersion"] == RAY_VERSION
    assert head["serviceType"] == "ClusterIP" and "enableIngress" not in head
    for group in (head, *cluster["workerGroupSpecs"]):
        pod = group["template"]["spec"]
        (container,) = pod["containers"]
        assert pod["securityContext"]["runAsNonRoot"] and "hostNetwork" not in pod
        assert container["image"] == SERVICES["head"]["image"]
        assert not any("hostPort" in port for port in container.get("ports", ()))
        assert [m["name"] for m in container.get("volumeMounts", ())] == [
            volume["name"] for volume in pod.get("volumes", ())
        ]
        start_options(["ray", "start", *(f"--{k}={v}" for k, v in group["rayStartParams"].items())])


@each_cluster
def test_rays_autoscaler_reads_a_manifest_as_meant(cluster):
    from ray.autoscaler._private.kuberay.autoscaling_config import _derive_autoscaling_config_from_ray_cr

    assert cluster["enableInTreeAutoscaling"]
    resource = {"metadata": {"name": "gearstudy", "namespace": "default"}, "spec": cluster}
    config = _derive_autoscaling_config_from_ray_cr(resource)
    kinds = config["available_node_types"]
    assert kinds[config["head_node_type"]]["resources"]["CPU"] == 0
    workers = kinds["workers"]
    assert (workers["min_workers"], workers["max_workers"], workers["resources"]["CPU"]) == (0, 16, 4)


def test_the_clusters_volume_is_the_one_that_is_claimed():
    (volume,) = CLUSTERS["raycluster"]["headGroupSpec"]["template"]["spec"]["volumes"]
    assert volume["persistentVolumeClaim"]["claimName"] == read("kubernetes/volume.yaml")["metadata"]["name"]


def test_the_jobs_entrypoint_runs_the_mounted_study_into_a_bucket():
    from cyclopts import App

    from gearstudy.studies._cli.running import run

    program, command, *words = shlex.split(JOB["entrypoint"])
    assert (program, command) == ("gearstudy", "run")
    given = App(default_command=run).parse_args(words, exit_on_error=False)[1].arguments
    (mount,) = CLUSTERS["rayjob"]["headGroupSpec"]["template"]["spec"]["containers"][0]["volumeMounts"]
    assert given["study"] == f"{mount['mountPath']}/study.toml"
    assert given["address"] == "auto" and given["out"].startswith("s3://")
