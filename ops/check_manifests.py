"""Checks that the Compose and Kubernetes files parse, and agree with the Dockerfile on its port, user and folders."""
import re
from pathlib import Path
from typing import Any

import yaml


def documents(path: str) -> list[Any]:
    return list(yaml.safe_load_all(Path(path).read_text()))


def instruction(name: str) -> str:
    return str(re.findall(rf"^{name} (\S+)", Path("Dockerfile").read_text(), re.MULTILINE)[-1])


port = instruction("EXPOSE")
folders = {instruction("VOLUME"), instruction("WORKDIR") + "/pipelines"}

single = documents("ops/compose/single.yaml")[0]["services"]
cluster = documents("ops/compose/cluster.yaml")[0]["services"]
for worker in single["almanac"], cluster["first"], cluster["second"]:
    assert {volume.rsplit(":", 1)[1] for volume in worker["volumes"]} == folders
    assert re.fullmatch(rf"127\.0\.0\.1:\d+:{port}", worker["ports"][0])
assert cluster["first"]["environment"]["ALMANAC_DATABASE"].startswith("Host=database;") and "database" in cluster

claim, deployment, service = documents("ops/kubernetes/almanac.yaml")
template = deployment["spec"]["template"]
pod, container = template["spec"], template["spec"]["containers"][0]
assert template["metadata"]["labels"] == deployment["spec"]["selector"]["matchLabels"] == service["spec"]["selector"]
assert container["ports"] == [{"name": service["spec"]["ports"][0]["targetPort"], "containerPort": int(port)}]
assert str(pod["securityContext"]["runAsUser"]) == instruction("USER").split(":")[0] != "0"
assert folders < {mount["mountPath"] for mount in container["volumeMounts"]}
assert {mount["name"] for mount in container["volumeMounts"]} == {volume["name"] for volume in pod["volumes"]}
assert pod["volumes"][0]["persistentVolumeClaim"]["claimName"] == claim["metadata"]["name"]
