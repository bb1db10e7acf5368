"""Read a project's limits with oslo.limit, and print them with whether each would let one more be used.

Usage: limits.py CONFIG_FILE PROJECT_ID RESOURCE...
"""

import sys

from oslo_config import cfg
from oslo_limit import exception, limit, opts

IN_USE = 3


def usage(_project_id: str, resources: list[str]) -> dict[str, int]:
    return dict.fromkeys(resources, IN_USE)


def main(config_file: str, project_id: str, *resources: str) -> None:
    opts.register_opts(cfg.CONF)
    cfg.CONF(args=["--config-file", config_file])
    enforcer = limit.Enforcer(usage)
    for resource, value in enforcer.get_project_limits(project_id, list(resources)):
        try:
            enforcer.enforce(project_id, {resource: 1})
            print(resource, value, "allowed")
        except exception.ProjectOverLimit:
            print(resource, value, "refused")


if __name__ == "__main__":
    main(*sys.argv[1:])
