"""CPU limits, read from files laid out as each kind of host has them."""

import pytest

from gearstudy.cluster._cores import cpu_quota


def version_1(folder, quota):
    return {f"{folder}/cpu.cfs_quota_us": f"{quota}\n", f"{folder}/cpu.cfs_period_us": "100000\n"}


HOSTS = {
    "v2 container": ("0::/", {"cpu.max": "200000 100000\n"}, 2),
    "v2 unlimited": ("0::/", {"cpu.max": "max 100000\n"}, None),
    "v2 limit on a parent": ("0::/a/b", {"a/cpu.max": "150000 50000", "a/b/cpu.max": "800000 100000"}, 3),
    "v1 container": ("5:memory:/docker/1\n4:cpu,cpuacct:/docker/1", version_1("cpu,cpuacct", 150000), 1.5),
    "v1 batch job": ("3:cpu:/job:7\n0::/", version_1("cpu", -1) | version_1("cpu/job:7", 400000), 4),
    "v1 unlimited": ("3:cpu:/\n2:cpuset:/a", version_1("cpu", -1) | version_1("cpu/a", 100000), None),
}


@pytest.mark.parametrize(("groups", "files", "cores"), HOSTS.values(), ids=HOSTS)
def test_the_tightest_cgroup_limit_is_found(tmp_path, groups, files, cores):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()} | {"proc/self/cgroup": groups}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert cpu_quota(tmp_path) == cores


def test_a_system_without_cgroups_has_no_limit(tmp_path):
    assert cpu_quota(tmp_path) is None
