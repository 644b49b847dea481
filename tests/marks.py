"""Ways to look into the result of `check`."""


def by_id(result):
    return {check["id"]: check for check in result["checks"]}


def losses(result):
    """The checks that cost points, with the reason."""
    assert result["error"] is None, result["error"]
    return {
        c["id"]: c["diagnosis"] or c["message"]
        for c in result["checks"]
        if c["points"] < c["max_points"]
    }


def points(result):
    return {check["id"]: (check["points"], check["diagnosis"]) for check in result["checks"]}
